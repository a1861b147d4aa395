#include "vem/input/named_arrays.hpp"

#include <vtkDataArray.h>
#include <vtkPointData.h>

#include <vtkIdList.h>
#include <algorithm>
#include <map>
#include <memory>

namespace vem::pipeline {
namespace {

/// The numeric arrays of all ranks, with their numbers of components.
std::map<std::string, int> agree_on_arrays(vtkFieldData& data, const Communicator& communicator) {
  std::vector<char> listing;
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    vtkDataArray* array = data.GetArray(index);
    if (array == nullptr || array->GetName() == nullptr) continue;
    const std::string entry = message(array->GetNumberOfComponents(), ' ', array->GetName(), '\0');
    listing.insert(listing.end(), entry.begin(), entry.end());
  }
  std::map<std::string, int> arrays;
  for (const std::vector<char>& parcel : communicator.exchange(std::vector(communicator.size(), listing))) {
    for (std::size_t at = 0; at < parcel.size();) {
      const std::string entry(&parcel[at]);
      arrays.try_emplace(entry.substr(entry.find(' ') + 1), std::stoi(entry));
      at += entry.size() + 1;
    }
  }
  return arrays;
}

NamedArray::Reader row_reader(vtkFieldData& data, const std::string& name, int components) {
  const vtkSmartPointer<vtkDataArray> array = data.GetArray(name.c_str());
  if (array == nullptr || array->GetNumberOfComponents() != components)
    return [](Index /*row*/, int /*component*/) { return NAN; };
  return [array](Index row, int component) { return array->GetComponent(row, component); };
}

/// Whether the array has unlike values at points that were welded, as u has on the two sides of a contact.
bool jumps_at_welds(const Input& input, const NamedArray::Reader& read, int components) {
  for (Index point = 0; point < count(input.point_vertices); ++point) {
    const Index vertex = input.point_vertices[point];
    if (vertex == none || input.point_origins[vertex].from == point) continue;
    for (int component = 0; component < components; ++component) {
      const double own = read(point, component);
      if (!std::isnan(own) && own != read(input.point_origins[vertex].from, component)) return true;
    }
  }
  return false;
}

/// For each cell of the mesh, those of its points in the grid that were welded to others.
Lists welded_points(const Input& input) {
  Lists welded;
  vtkNew<vtkIdList> points;
  for (const Index origin : input.cell_origins) {
    input.grid->GetCellPoints(origin, points);
    for (const vtkIdType point : *points) {
      const Index vertex = input.point_vertices[point];
      if (vertex != none && input.point_origins[vertex].from != point)
        welded.values.push_back(static_cast<Index>(point));
    }
    welded.close_list();
  }
  return welded;
}

}  // namespace

std::vector<NamedArray> named_arrays(const Input& input, const BoundaryCells& boundary) {
  std::vector<NamedArray> arrays;
  for (const auto& [name, components] : agree_on_arrays(*boundary.data, input.mesh.communicator())) {
    const NamedArray::Reader read = row_reader(*boundary.data, name, components);
    arrays.push_back({name, components, false, [read, &input](Index cell, int component) {
                        return read(input.cell_origins[cell], component);
                      }});
    if (!boundary.any) continue;
    arrays.back().face_value = [read, &boundary](Index face, int layer, int component) {
      return read(boundary.of_faces[face][layer], component);
    };
  }
  vtkPointData& point_data = *input.grid->GetPointData();
  std::shared_ptr<const Lists> welded;
  for (const auto& [name, components] : agree_on_arrays(point_data, input.mesh.communicator())) {
    arrays.push_back({name, components, true,
                      [read = row_reader(point_data, name, components), &input](Index vertex, int component) {
                        const auto [from, to, fraction] = input.point_origins[vertex];
                        return fraction == 0
                                   ? read(from, component)
                                   : std::lerp(read(from, component), read(to, component), fraction);
                      }});
    const NamedArray::Reader read = row_reader(point_data, name, components);
    if (!jumps_at_welds(input, read, components)) continue;
    if (!welded) welded = std::make_shared<const Lists>(welded_points(input));
    arrays.back().corner_value = [read, common = arrays.back().value, welded, &input](
                                     Index cell, Index vertex, int component) {
      for (const Index point : (*welded)[cell]) {
        if (input.point_vertices[point] == vertex && !std::isnan(read(point, component)))
          return read(point, component);
      }
      return common(vertex, component);
    };
  }
  return arrays;
}

}  // namespace vem::pipeline
