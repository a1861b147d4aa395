#include "vem/input/named_arrays.hpp"

#include <vtkDataArray.h>
#include <vtkPointData.h>

#include <map>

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
  for (const auto& [name, components] : agree_on_arrays(point_data, input.mesh.communicator())) {
    arrays.push_back({name, components, true,
                      [read = row_reader(point_data, name, components), &input](Index vertex, int component) {
                        const auto [from, to, fraction] = input.point_origins[vertex];
                        return fraction == 0
                                   ? read(from, component)
                                   : std::lerp(read(from, component), read(to, component), fraction);
                      }});
  }
  return arrays;
}

}  // namespace vem::pipeline
