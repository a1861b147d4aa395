#include "vtkSMVEMRegionArraysDomain.h"

#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMStringVectorProperty.h>

#include <algorithm>

#include "vem/input/group_table.hpp"
#include "vem/input/own_arrays.hpp"
#include "vem/io/scanner.hpp"

vtkStandardNewMacro(vtkSMVEMRegionArraysDomain);

namespace {

/// The lower, the more it looks like a material. The client knows only an array's name, type and range.
int rank_as_material(const std::string& name, vtkPVArrayInformation* array) {
  if (array == nullptr) return 4;
  const std::string lower = vem::lower_case(name);
  const std::array words{"mat",    "region", "physical", "block", "zone",
                         "domain", "part",   "layer",    "tag",   "conduct"};
  const bool is_named = std::any_of(words.begin(), words.end(),
                                    [&](const char* word) { return lower.find(word) != std::string::npos; });
  constexpr double widest_range = 1000;
  const bool has_few_values =
      array->GetDataType() == VTK_STRING ||
      (array->GetDataType() != VTK_FLOAT && array->GetDataType() != VTK_DOUBLE &&
       array->GetComponentRange(0)[1] - array->GetComponentRange(0)[0] <= widest_range);
  return (is_named ? 0 : 2) + (has_few_values ? 0 : 1);
}

}  // namespace

void vtkSMVEMRegionArraysDomain::SetStrings(const std::vector<std::string>& strings) {
  const auto has = [](const std::vector<std::string>& names, const std::string& name) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  auto* ticked = vtkSMStringVectorProperty::SafeDownCast(this->GetProperty());
  std::vector<std::string> names = strings;
  std::erase_if(names, [&](const std::string& name) {
    return (vem::pipeline::is_own_cell_array(name, has(strings, "uMean")) ||
            name == vem::pipeline::cell_keys_array) &&
           (ticked == nullptr || !has(ticked->GetElements(), name));
  });
  if (vtkPVDataInformation* data = this->GetInputDataInformation("Input")) {
    const auto rank = [&](const std::string& name) {
      return rank_as_material(name, data->GetArrayInformation(name.c_str(), vtkDataObject::CELL));
    };
    std::stable_sort(names.begin(), names.end(),
                     [&](const std::string& a, const std::string& b) { return rank(a) < rank(b); });
  }
  this->Superclass::SetStrings(names);
}
