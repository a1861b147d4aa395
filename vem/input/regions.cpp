#include "vem/input/regions.hpp"

#include <vtkPointData.h>

#include <algorithm>

#include "vem/input/array_kinds.hpp"
#include "vem/input/group_table.hpp"
#include "vem/input/patches.hpp"

namespace vem::pipeline {
namespace {

// An array with fractions is a tag only if it has at most this many values.
constexpr Index most_fractional_tags = 16;

std::string list_names(vtkFieldData& data) {
  std::string names;
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    if (data.GetArrayName(index) != nullptr)
      names += message(names.empty() ? "" : ", ", data.GetArrayName(index));
  }
  return names;
}

ArrayValues cell_values(const Input& input, const std::string& name) {
  return {input.grid->GetCellData()->GetAbstractArray(name.c_str()), input.cell_origins};
}

bool holds_face_tags(const ArrayValues& values) {
  constexpr Index least_faces_of_a_tag = 4;
  const Index limit = std::min(most_fractional_tags, values.size() / least_faces_of_a_tag);
  return values.is_whole() || values.distinct(limit + 1) <= limit;
}

/// The faces on the boundary, with their corners numbered among themselves.
struct Surface {
  explicit Surface(const Input& input) {
    const Mesh& mesh = input.mesh;
    std::vector<Index> places(mesh.vertex_count(), none);
    for (Index face = 0; face < mesh.face_count(); ++face) {
      if (!mesh.is_boundary(face)) continue;
      for (const Index vertex : mesh.face_vertices[face]) {
        if (places[vertex] == none) {
          places[vertex] = count(vertices);
          vertices.push_back(vertex);
          const auto [from, to, fraction] = input.point_origins[vertex];
          rows.push_back(fraction < 0.5 ? from : to);
        }
        faces.values.push_back(places[vertex]);
      }
      faces.close_list();
    }
  }

  Lists faces;
  /// For each corner, the mesh's vertex and the grid's point.
  std::vector<Index> vertices;
  std::vector<Index> rows;
};

bool is_mask(const ArrayValues& values, const Surface& surface, const Communicator& communicator) {
  constexpr Index always_a_mask = 3;
  const bool is_whole = !communicator.any(!values.is_whole());
  // Ids have a value for every point.
  const Index limit = is_whole ? communicator.max(values.size()) / 3 : most_fractional_tags;
  const Index distinct = communicator.max(values.distinct(std::max(limit, always_a_mask) + 1));
  if (distinct <= always_a_mask) return distinct > 1;
  if (distinct > limit) return false;
  GlobalIndex rim = 0;
  for (Index face = 0; face < surface.faces.size(); ++face) {
    const auto loop = surface.faces[face];
    rim +=
        std::all_of(loop.begin(), loop.end(), [&](Index i) { return values.are_alike(i, loop[0]); }) ? 0 : 1;
  }
  // A smooth field on a grid has few values too, but changes on most faces.
  return is_whole || 2 * communicator.sum(rim) <= communicator.sum<GlobalIndex>(surface.faces.size());
}

}  // namespace

std::vector<std::string> find_material_arrays(const Input& input) {
  const Communicator& communicator = input.mesh.communicator();
  std::vector<std::pair<GlobalIndex, std::string>> found;
  for (const std::string& name : users_arrays(*input.grid->GetCellData(), communicator)) {
    if (name == "BlockId" || name == cell_keys_array) continue;
    const ArrayValues values = cell_values(input, name);
    if (!communicator.any(!values.is_constant())) continue;
    Patches patches(input.mesh);
    patches.split(values);
    if (patches.borders() > 0 && patches.are_materials(values)) found.emplace_back(patches.borders(), name);
  }
  std::sort(found.begin(), found.end());
  std::vector<std::string> names;
  for (const auto& [borders, name] : found) names.push_back(name);
  return names;
}

Regions find_regions(const Input& input, const std::vector<std::string>& chosen,
                     const std::vector<std::string>& detected) {
  const Communicator& communicator = input.mesh.communicator();
  vtkCellData& data = *input.grid->GetCellData();
  const auto exists = [&](const std::string& name) {
    return communicator.any(data.HasArray(name.c_str()) != 0);
  };
  for (const std::string& name : chosen) {
    if (exists(name)) continue;
    const std::string known = communicator.first_text(list_names(data));
    fail("RegionArrays names \"", name, "\", which is not a cell array of the input. ",
         known.empty() ? "The input has none." : "Choose among " + known + ".");
  }
  Regions regions{{}, chosen};
  if (exists("BlockId") && std::find(chosen.begin(), chosen.end(), "BlockId") == chosen.end())
    regions.names.emplace_back("BlockId");
  const bool has_groups = exists(cell_keys_array);
  if (regions.names.empty() && detected.empty() && !has_groups) return regions;
  Patches patches(input.mesh);
  for (const std::string& name : regions.names) patches.split(cell_values(input, name));
  if (chosen.empty() && patches.borders() == 0) regions.names.clear();
  if (has_groups) {
    const GlobalIndex borders = patches.borders();
    patches.split(cell_values(input, cell_keys_array));
    if (patches.borders() > borders) regions.names.emplace_back(cell_keys_array);
  }
  for (const std::string& name : detected) {
    // The indices i, j and k of a grid are each layers, but together single cells.
    Patches finer = patches;
    finer.split(cell_values(input, name));
    if (!finer.are_large() && finer.borders() > patches.borders()) continue;
    patches = std::move(finer);
    regions.names.push_back(name);
  }
  regions.numbers = patches.leaders();
  return regions;
}

std::vector<Index> number_face_tags(const BoundaryCells& boundary, const std::vector<std::string>& names) {
  Combinations combinations;
  for (int index = 0; index < boundary.data->GetNumberOfArrays(); ++index) {
    vtkAbstractArray* array = boundary.data->GetAbstractArray(index);
    if (describes_old_mesh(*boundary.data, index)) continue;
    if (std::find(names.begin(), names.end(), array->GetName()) != names.end() ||
        holds_face_tags({array, boundary.of_faces.values})) {
      combinations.arrays.push_back(array);
    }
  }
  std::vector<Index> tags(boundary.of_faces.size(), none);
  for (Index face = 0; face < count(tags); ++face) {
    if (!boundary.of_faces[face].empty()) tags[face] = combinations.number(boundary.of_faces[face]);
  }
  return tags;
}

std::vector<Index> number_vertex_tags(const Input& input) {
  const Communicator& communicator = input.mesh.communicator();
  vtkPointData& data = *input.grid->GetPointData();
  const std::set<std::string> names = users_arrays(data, communicator);
  if (names.empty()) return {};
  const Surface surface(input);
  Combinations combinations;
  for (const std::string& name : names) {
    vtkAbstractArray* array = data.GetAbstractArray(name.c_str());
    if ((name == point_keys_array || is_mask({array, surface.rows}, surface, communicator)) &&
        array != nullptr)
      combinations.arrays.push_back(array);
  }
  if (combinations.arrays.empty()) return {};
  std::vector<Index> tags(input.mesh.vertex_count(), none);
  for (std::size_t i = 0; i < surface.rows.size(); ++i)
    tags[surface.vertices[i]] = combinations.number({&surface.rows[i], 1});
  return tags;
}

}  // namespace vem::pipeline
