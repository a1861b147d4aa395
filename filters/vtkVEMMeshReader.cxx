#include "vtkVEMMeshReader.h"

#include <vtkObjectFactory.h>
#include <vtkUnstructuredGrid.h>

#include <fstream>

#include "vem/base/threads.hpp"
#include "vem/import/grid.hpp"
#include "vem/io/mesh_files.hpp"
#include "vem/output/gmsh_grid.hpp"
#include "vem/steps/run.hpp"

vtkStandardNewMacro(vtkVEMMeshReader);

vtkVEMMeshReader::vtkVEMMeshReader() { this->SetNumberOfInputPorts(0); }

int vtkVEMMeshReader::CanReadFile(const char* path) {
  if (path == nullptr) return 0;
  char first = 0;
  std::ifstream(path) >> first;
  return first == '(' && vem::is_gmsh_file(path) ? 0 : 1;
}

void vtkVEMMeshReader::Execute(vem::pipeline::Run& run) {
  if (run.piece > 0) return;
  if (this->FileName.empty()) vem::fail("FileName is empty. Choose a file.");
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  vem::with_heartbeat(run.progress, [&] {
    if (vem::is_gmsh_file(this->FileName)) {
      const vem::GmshMesh mesh = vem::read_gmsh_file(this->FileName);
      run.warn(mesh.warnings);
      grid = vem::pipeline::make_gmsh_grid(mesh);
    } else {
      grid = vem::write_grid(vem::read_mesh_file(this->FileName));
    }
  });
  run.outputs[0]->ShallowCopy(grid);
}
