#include "vem/input/error_array.hpp"

#include <vtkCellData.h>
#include <vtkDataArray.h>

namespace vem::pipeline {

std::optional<std::vector<double>> read_error_array(const Input& input, const std::string& name) {
  vtkDataArray* array = input.grid->GetCellData()->GetArray(name.c_str());
  const Communicator& communicator = input.mesh.communicator();
  // The panel's list starts with "None".
  if (name.empty() || (name == "None" && !communicator.any(array != nullptr))) return {};
  std::vector<double> errors(input.mesh.cell_count());
  std::string fault;
  if (!errors.empty() && (array == nullptr || array->GetNumberOfComponents() != 1)) {
    fault = message("ErrorArray names \"", name,
                    "\", but the input has no cell array of single numbers by that "
                    "name. VEMSolve adds ErrorIndicator while Estimate Error is on.");
  }
  for (Index cell = 0; cell < count(errors) && fault.empty(); ++cell) {
    errors[cell] = std::abs(array->GetComponent(input.cell_origins[cell], 0));
    if (!std::isfinite(errors[cell]))
      fault =
          message("ErrorArray \"", name, "\" is ", errors[cell], " in cell ", input.cell_origins[cell], ".");
  }
  fault = communicator.first_text(fault);
  if (!fault.empty()) fail(fault);
  return errors;
}

}  // namespace vem::pipeline
