#include "vtkVEMTestMesh.h"

#include <vtkObjectFactory.h>
#include <vtkUnstructuredGrid.h>

#include "vem/base/threads.hpp"
#include "vem/generators/test_mesh.hpp"
#include "vem/import/grid.hpp"
#include "vem/steps/run.hpp"

vtkStandardNewMacro(vtkVEMTestMesh);

vtkVEMTestMesh::vtkVEMTestMesh() { this->SetNumberOfInputPorts(0); }

void vtkVEMTestMesh::Execute(vem::pipeline::Run& run) {
  if (run.piece > 0) return;
  const vem::MeshFamily family = vem::pipeline::choice("Type", this->Type, vem::MeshFamily::voronoi);
  const vem::CellSoup soup =
      vem::make_test_mesh({family, this->Resolution, this->Seed, run.progress.part(0, 0.9)});
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  vem::with_heartbeat(run.progress.part(0.9, 1), [&] { grid = vem::write_grid(soup); });
  run.outputs[0]->ShallowCopy(grid);
}
