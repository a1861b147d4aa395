#include "vem/input/place_choices.hpp"

#include <iomanip>

#include <tuple>
#include "vem/input/array_values.hpp"
#include "vem/input/box_sides.hpp"
#include "vem/input/group_table.hpp"
#include "vem/input/named_groups.hpp"
#include "vem/problem/expression.hpp"
#include "vem/problem/part_names.hpp"

namespace vem::pipeline {
namespace {

/// Nothing unless the rows of all ranks hold a few whole numbers.
std::string list_tags(vtkCellData& data, const std::string& name, std::span<const Index> rows,
                      const Communicator& communicator) {
  constexpr std::size_t most_tags = 30;
  vtkDataArray* array = data.GetArray(name.c_str());
  bool are_tags = array == nullptr || array->GetNumberOfComponents() == 1;
  std::set<double> tags;
  for (std::size_t i = 0; array != nullptr && are_tags && i < rows.size(); ++i) {
    const double value = array->GetComponent(rows[i], 0);
    if (std::isnan(value)) continue;
    tags.insert(value);
    are_tags = value == std::round(value) && tags.size() <= most_tags;
  }
  if (communicator.any(!are_tags)) return "";
  const std::vector<double> own(tags.begin(), tags.end());
  for (const std::vector<double>& parcel : communicator.exchange(std::vector(communicator.size(), own)))
    tags.insert(parcel.begin(), parcel.end());
  std::string text;
  for (const double tag : tags) text += message(identifier(name), " == ", std::setprecision(17), tag, '\n');
  return text;
}

}  // namespace

std::string list_places(const Input& input, const BoundaryCells& boundary, bool of_faces) {
  const Communicator& communicator = input.mesh.communicator();
  const NamedGroups groups = named_groups(input, boundary);
  std::set<std::pair<bool, std::string>> surfaces_then_parts;
  // The length puts "Face 9" before "Face 10".
  std::set<std::tuple<bool, std::size_t, std::string>> solids_then_faces;
  for (const auto& [name, is_volume] : groups.names) {
    if (!of_faces && !is_volume) continue;
    if (is_numbered_name(name, "Face") || is_numbered_name(name, "Solid")) {
      solids_then_faces.emplace(!is_volume, name.size(), name);
    } else {
      surfaces_then_parts.emplace(is_volume, name);
    }
  }
  std::string text = "1\n";
  const auto list = [&](const std::string& name) { text += "group(" + quoted_name(name) + ")\n"; };
  for (const auto& [is_volume, name] : surfaces_then_parts) list(name);
  for (const std::string& name : users_arrays(*boundary.data, communicator)) {
    // The names say the same.
    if (name == cell_keys_array ||
        (!groups.names.empty() && (name == "BlockId" || name.starts_with("gmsh:"))))
      continue;
    text += list_tags(*boundary.data, name, of_faces ? boundary.of_faces.values : input.cell_origins,
                      communicator);
  }
  if (of_faces) {
    for (const std::string& name : list_box_sides(input.mesh)) list(name);
    for (const char axis : {'x', 'y', 'z'}) text += message('n', axis, " < -0.9\nn", axis, " > 0.9\n");
  }
  for (const auto& [is_face, length, name] : solids_then_faces) list(name);
  return text;
}

}  // namespace vem::pipeline
