#include "vem/input/place_choices.hpp"

#include <iomanip>

#include "vem/input/array_values.hpp"
#include "vem/input/group_table.hpp"
#include "vem/input/named_groups.hpp"
#include "vem/problem/expression.hpp"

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
  std::array<std::set<std::string>, 2> surfaces_and_volumes;
  for (const NamedGroups::Name& name : named_groups(input, boundary).names)
    surfaces_and_volumes[name.is_volume ? 1 : 0].insert("group(" + quoted_name(name.text) + ")\n");
  const bool has_names = !surfaces_and_volumes[0].empty() || !surfaces_and_volumes[1].empty();
  std::string text;
  for (const auto& lines : std::span(surfaces_and_volumes).subspan(of_faces ? 0 : 1)) {
    for (const std::string& line : lines) text += line;
  }
  for (const std::string& name : users_arrays(*boundary.data, communicator)) {
    // The names say the same.
    if (name == cell_keys_array || (has_names && (name == "BlockId" || name.starts_with("gmsh:")))) continue;
    text += list_tags(*boundary.data, name, of_faces ? boundary.of_faces.values : input.cell_origins,
                      communicator);
  }
  for (int axis = 0; of_faces && axis < 3; ++axis)
    text += message('n', "xyz"[axis], " < -0.9\nn", "xyz"[axis], " > 0.9\n");
  return text + "1\n";
}

}  // namespace vem::pipeline
