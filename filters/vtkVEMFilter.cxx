#include "vtkVEMFilter.h"

#include <vtkInformation.h>

int vtkVEMFilter::FillInputPortInformation(int /*port*/, vtkInformation* information) {
  information->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}
