#include "vtkVEMFilter.h"

#include <vtkDemandDrivenPipeline.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>

#include "filters/searchable_grid.hpp"

vtkTypeBool vtkVEMFilter::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                         vtkInformationVector* outputs) {
  using vem::pipeline::SearchableGrid;
  for (int port = 0; port < this->GetNumberOfOutputPorts() &&
                     request->Has(vtkDemandDrivenPipeline::REQUEST_DATA_OBJECT()) != 0;
       ++port) {
    if (dynamic_cast<SearchableGrid*>(vtkDataObject::GetData(outputs, port)) == nullptr)
      outputs->GetInformationObject(port)->Set(vtkDataObject::DATA_OBJECT(), vtkNew<SearchableGrid>());
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

int vtkVEMFilter::FillInputPortInformation(int /*port*/, vtkInformation* information) {
  information->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}
