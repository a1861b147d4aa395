#include "vtkVEMQuality.h"

#include <vtkObjectFactory.h>

#include "vem/steps/score_grid.hpp"

vtkStandardNewMacro(vtkVEMQuality);

void vtkVEMQuality::Execute(vem::pipeline::Run& run) {
  vem::pipeline::score_grid(run, this->GetWeldPoints());
}
