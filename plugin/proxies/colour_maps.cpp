#include "plugin/proxies/colour_maps.hpp"

#include <vtkMath.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMSettings.h>
#include <vtkSMStringVectorProperty.h>

#include <vector>

#include "vem/base/error.hpp"

namespace vem::client {
namespace {

constexpr std::array grey{0.72, 0.72, 0.72};

void set_values(vtkSMProxy& map, const char* property, const std::vector<double>& values) {
  vtkSMPropertyHelper(&map, property).Set(values.data(), static_cast<unsigned>(values.size()));
}

/// VTK takes text between dollar signs for a formula, and a bar for the start of a column. It shows the
/// backslash of an escaped bar, so a broken bar stands in.
std::string without_markup(const std::string& label) {
  std::string plain;
  for (const char letter : label) {
    if (letter == '|') {
      plain += "¦";
      continue;
    }
    if (letter == '$') plain += '\\';
    plain += letter;
  }
  return plain;
}

void append_category(vtkSMProxy& map, const std::string& value, const std::string& label,
                     const std::array<double, 3>& colour) {
  auto* annotations = vtkSMStringVectorProperty::SafeDownCast(map.GetProperty("Annotations"));
  std::vector<std::string> pairs = annotations->GetElements();
  std::vector<double> colours = vtkSMPropertyHelper(&map, "IndexedColors").GetDoubleArray();
  colours.resize(pairs.size() / 2 * 3);
  pairs.insert(pairs.end(), {value, without_markup(label)});
  annotations->SetElements(pairs);
  colours.insert(colours.end(), colour.begin(), colour.end());
  set_values(map, "IndexedColors", colours);
}

}  // namespace

std::array<double, 3> category_colour(int place) {
  // The golden angle keeps each hue far from the last few.
  constexpr double turn = 0.381966;
  const std::array hsv{std::fmod(0.03 + place * turn, 1), place % 2 == 0 ? 0.75 : 0.6,
                       place % 5 < 3 ? 0.92 : 0.75};
  std::array<double, 3> rgb{};
  vtkMath::HSVToRGB(hsv.data(), rgb.data());
  return rgb;
}

void style_colour_map(vtkSMProxy& map, std::string_view array) {
  if (vtkSMSettings::GetInstance()->HasSetting(message(".array_lookup_tables.", array).c_str())) return;
  if (array == "Quality" || array == "KernelRatio" || array == "SizeRatio" || array == "CountRatio" ||
      array == "AlignmentRatio") {
    set_values(map, "RGBPoints",
               {0, 0.8, 0.1, 0.1, 0.35, 0.98, 0.8, 0.4, 0.65, 0.65, 0.82, 0.9, 1, 0.2, 0.4, 0.72});
    vtkSMPropertyHelper(&map, "ColorSpace").Set("Lab");
    // So that the data can only widen the range, and the worst cell of a good mesh is not red.
    vtkSMPropertyHelper(&map, "ScalarRangeInitialized").Set(1);
  } else if (array == "AgglomerateId" || array == "tag") {
    // Stripes suit any values, where categories would need an entry for each.
    const int stripes = array == "tag" ? 10 : 512;
    std::vector<double> points;
    for (int stripe = 0; stripe < stripes; ++stripe) {
      const auto [red, green, blue] = category_colour(stripe);
      points.insert(points.end(), {stripe / (stripes - 1.0), red, green, blue});
    }
    set_values(map, "RGBPoints", points);
    vtkSMPropertyHelper(&map, "ColorSpace").Set("Lab");
    vtkSMPropertyHelper(&map, "Discretize").Set(0);
  } else if (array == "Row" || array == "GroupKey" || array == "PartId") {
    // Each of our proxies hears of the new map.
    if (vtkSMPropertyHelper(&map, "IndexedLookup").GetAsInt() != 0) return;
    vtkSMPropertyHelper(&map, "IndexedLookup").Set(1);
    append_category(map, array == "GroupKey" ? "-1" : "0", array == "Row" ? "The rest" : "No name", grey);
  } else {
    return;
  }
  set_values(map, "NanColor", {grey.begin(), grey.end()});
  map.UpdateVTKObjects();
}

void add_category(vtkSMProxy& map, const std::string& value, const std::string& label) {
  if (vtkSMPropertyHelper(&map, "IndexedLookup").GetAsInt() == 0) return;
  const vtkSMPropertyHelper annotations(&map, "Annotations");
  const unsigned size = annotations.GetNumberOfElements();
  for (unsigned i = 0; i < size; i += 2) {
    if (annotations.GetAsString(i) != nullptr && annotations.GetAsString(i) == value) return;
  }
  append_category(map, value, label, category_colour(size < 2 ? 0 : static_cast<int>(size / 2 - 1)));
  map.UpdateVTKObjects();
}

void number_categories(vtkSMProxy& map, std::span<const std::string> labels) {
  if (vtkSMPropertyHelper(&map, "IndexedLookup").GetAsInt() == 0) return;
  for (std::size_t place = 0; place < labels.size(); ++place)
    add_category(map, std::to_string(place + 1), "");
  auto* annotations = vtkSMStringVectorProperty::SafeDownCast(map.GetProperty("Annotations"));
  std::vector<std::string> pairs = annotations->GetElements();
  for (std::size_t place = 0; place < labels.size(); ++place) {
    const std::string value = std::to_string(place + 1);
    for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
      std::string& label = pairs[i + 1];
      if (pairs[i] == value && (label.empty() || label == "Row " + value || label.starts_with(value + ": ")))
        label = value + ": " + without_markup(labels[place]);
    }
  }
  annotations->SetElements(pairs);
  map.UpdateVTKObjects();
}

}  // namespace vem::client
