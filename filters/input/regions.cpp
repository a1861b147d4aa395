#include "filters/input/regions.hpp"

#include <vtkDataArray.h>

#include <algorithm>
#include <unordered_map>

#include "filters/arrays.hpp"
#include "filters/output/transfer.hpp"

namespace vem::filters {
namespace {

/// Numbers the distinct combinations of values that rows have in some arrays.
class Combinations {
 public:
  std::vector<vtkAbstractArray*> arrays;

  Index number(std::span<const Index> rows) {
    key_.clear();
    for (const Index row : rows) {
      for (vtkAbstractArray* array : arrays) append_value(*array, row, key_);
    }
    return numbers_.try_emplace(key_, count(numbers_)).first->second;
  }

 private:
  std::string key_;
  std::unordered_map<std::string, Index> numbers_;
};

bool holds_whole_numbers(vtkDataArray& array, std::span<const Index> rows) {
  return array.GetNumberOfComponents() == 1 && std::none_of(rows.begin(), rows.end(), [&](Index row) {
           return std::abs(std::remainder(array.GetComponent(row, 0), 1)) > 0;
         });
}

std::string list_names(vtkFieldData& data) {
  std::string names;
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    if (data.GetArrayName(index) != nullptr)
      names += message(names.empty() ? "" : ", ", data.GetArrayName(index));
  }
  return names;
}

}  // namespace

std::vector<Index> number_regions(const Input& input, const std::vector<std::string>& names) {
  const Communicator& communicator = input.mesh.communicator();
  vtkCellData& data = *input.grid->GetCellData();
  Combinations combinations;
  for (const std::string& name : names) {
    vtkAbstractArray* array = data.GetAbstractArray(name.c_str());
    if (array != nullptr) combinations.arrays.push_back(array);
    if (communicator.any(array != nullptr)) continue;
    const std::string known = communicator.first_text(list_names(data));
    fail("RegionArrays names \"", name, "\", which is not a cell array of the input. ",
         known.empty() ? "The input has none." : "Choose among " + known + ".");
  }
  if (vtkAbstractArray* blocks = data.GetAbstractArray("BlockId")) combinations.arrays.push_back(blocks);
  std::vector<Index> regions;
  if (combinations.arrays.empty()) return regions;
  for (const Index& cell : input.cell_origins) regions.push_back(combinations.number({&cell, 1}));
  return regions;
}

std::vector<Index> number_face_tags(const BoundaryCells& boundary, const std::vector<std::string>& names) {
  Combinations combinations;
  for (int index = 0; index < boundary.data->GetNumberOfArrays(); ++index) {
    vtkAbstractArray* array = boundary.data->GetAbstractArray(index);
    if (describes_old_mesh(*boundary.data, index)) continue;
    if (!is_floating(*array) || std::find(names.begin(), names.end(), array->GetName()) != names.end() ||
        holds_whole_numbers(*vtkDataArray::SafeDownCast(array), boundary.of_faces.values)) {
      combinations.arrays.push_back(array);
    }
  }
  std::vector<Index> tags(boundary.of_faces.size(), none);
  for (Index face = 0; face < count(tags); ++face) {
    if (!boundary.of_faces[face].empty()) tags[face] = combinations.number(boundary.of_faces[face]);
  }
  return tags;
}

}  // namespace vem::filters
