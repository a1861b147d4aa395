#include "plugin/proxies/legends.hpp"

#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMStringVectorProperty.h>
#include <cstddef>
#include <map>
#include "vem/problem/expression_text.hpp"

namespace vem::client {
namespace {

std::string title_in(std::string_view array, bool is_celsius) {
  if (array == "u" || array == "uMean" || array == "uMax")
    return std::string(array == "u"       ? "Temperature"
                       : array == "uMean" ? "Mean temperature"
                                          : "Peak") +
           (is_celsius ? " (°C)" : " (K)");
  static const std::map<std::string_view, const char*> titles{{"Flux", "Heat flux (W/m²)"},
                                                              {"HeatFlux", "Heat flux in (W/m²)"},
                                                              {"NetRadiation", "Radiation in (W/m²)"},
                                                              {"AmbientView", "View of the ambient"},
                                                              {"Row", "Boundary condition"},
                                                              {"PartId", "Part"},
                                                              {"ErrorIndicator", "Error in the heat flux"},
                                                              {"CellOrder", "Order"}};
  const auto found = titles.find(array);
  return found == titles.end() ? "" : found->second;
}

std::string text_in(vtkSMProxy& proxy, const char* property) {
  const char* text = vtkSMPropertyHelper(&proxy, property).GetAsString();
  return text == nullptr ? "" : text;
}

std::string array_of(vtkSMProxy& legend) {
  vtkSMProxy* map = vtkSMPropertyHelper(&legend, "LookupTable").GetAsProxy();
  const char* found =
      map == nullptr ? nullptr : legend.GetSessionProxyManager()->GetProxyName("lookup_tables", map);
  const std::string name = found == nullptr ? "" : found;
  return name.substr(0, name.rfind('.'));
}

/// Whether it has the title with which ParaView makes all legends.
bool is_new(vtkSMProxy& legend) { return legend.GetProperty("Title")->IsValueDefault(); }

void set_title(vtkSMProxy& legend, const std::string& title) {
  if (is_new(legend)) vtkSMPropertyHelper(&legend, "ComponentTitle").Set("");
  vtkSMPropertyHelper(&legend, "Title").Set(title.c_str());
  legend.UpdateVTKObjects();
}

/// The names in a Where that has nothing else.
std::string in_plain_words(const std::string& where) {
  if (trimmed(where) == "1") return "all other faces";
  std::string names;
  std::string rebuilt;
  for (const GroupPattern& pattern : groups_in(where)) {
    names += (names.empty() ? "" : ", ") + pattern.written();
    rebuilt += (rebuilt.empty() ? "group(\"" : " || group(\"") + pattern.written() + "\")";
  }
  return rebuilt == trimmed(where) ? names : where;
}

}  // namespace

std::string title_of(std::string_view array, vtkSMProxy& solve) {
  return title_in(array, vtkSMPropertyHelper(&solve, "TemperatureUnit").GetAsInt() != 0);
}

void suit_legend_of_groups(vtkSMProxy& legend) {
  if (array_of(legend) != "GroupKey" || !is_new(legend)) return;
  constexpr unsigned most_names = 16;
  const bool is_crowded =
      vtkSMPropertyHelper(vtkSMPropertyHelper(&legend, "LookupTable").GetAsProxy(), "Annotations")
          .GetNumberOfElements() > 2 * most_names;

  vtkSMPropertyHelper(&legend, "DrawAnnotations").Set(is_crowded ? 0 : 1);
  set_title(legend, "Parts and faces");
}

void title_legend(vtkSMProxy& legend, vtkSMProxy& solve) {
  const std::string array = array_of(legend);
  const std::string title = title_of(array, solve);
  const std::string old = text_in(legend, "Title");
  if (title.empty() || old == title) return;
  if (is_new(legend)) {
    // ParaView's own format writes 87.3 as 8.7e+01. Its syntax changed with version 6.
    const bool has_braces = text_in(legend, "RangeLabelFormat").starts_with('{');
    vtkSMPropertyHelper(&legend, "RangeLabelFormat").Set(has_braces ? "{:.4g}" : "%.4g");
  } else if (old != title_in(array, true) && old != title_in(array, false)) {
    return;
  }
  set_title(legend, title);
}

std::vector<std::string> labels_of_rows(vtkSMProxy& solve) {
  constexpr std::size_t longest = 44;
  const std::vector<std::string>& entries =
      vtkSMStringVectorProperty::SafeDownCast(solve.GetProperty("BoundaryConditions"))->GetElements();
  std::vector<std::string> labels;
  for (std::size_t first = 0; first + 4 <= entries.size(); first += 4) {
    const std::string label = entries[first + 1] + " on " + in_plain_words(entries[first]);
    labels.push_back(label.size() <= longest ? label : entries[first + 1]);
  }
  return labels;
}

}  // namespace vem::client
