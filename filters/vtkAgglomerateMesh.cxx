#include "vtkAgglomerateMesh.h"

#include <vtkObjectFactory.h>

#include "vem/steps/agglomerate_grid.hpp"

vtkStandardNewMacro(vtkAgglomerateMesh);

vtkAgglomerateMesh::vtkAgglomerateMesh() { this->SetNumberOfOutputPorts(2); }

void vtkAgglomerateMesh::AddRegionArray(const char* name) {
  if (name != nullptr && *name != '\0') this->RegionArrays.emplace_back(name);
  this->Modified();
}

void vtkAgglomerateMesh::ClearRegionArrays() {
  this->RegionArrays.clear();
  this->Modified();
}

void vtkAgglomerateMesh::Execute(vem::pipeline::Run& run) {
  const vem::AgglomerateOptions options{
      .method = vem::pipeline::choice("Method", this->Method, vem::AgglomerationMethod::cut),
      .target_percent = this->TargetPercent,
      .quality_weights = this->QualityWeights,
      .repair_below = this->RepairBelow,
      .simplify = this->Simplify,
      .seed = this->Seed};
  vem::pipeline::agglomerate_grid(
      run, {options, this->GetWeldPoints(), this->RegionArrays, this->DetectRegions, this->ErrorArray,
            this->CutSize, this->CutLayers});
}
