#include "vtkVEMMeshWriter.h"

#include <vtkObjectFactory.h>

#include "vem/input/input.hpp"
#include "vem/io/mesh_files.hpp"
#include "vem/steps/read_input.hpp"

vtkStandardNewMacro(vtkVEMMeshWriter);

vtkVEMMeshWriter::vtkVEMMeshWriter() { this->SetNumberOfOutputPorts(0); }

void vtkVEMMeshWriter::Write() {
  this->Modified();
  this->Update();
}

void vtkVEMMeshWriter::Execute(vem::pipeline::Run& run) {
  if (run.communicator.distributed())
    vem::fail(
        "OFF and OVM files are written from one rank only. Save the mesh as .pvtu, and convert it there.");
  const vem::pipeline::Input input =
      vem::pipeline::read_input(run, {.weld_points = this->GetWeldPoints(), .share = 0.5});
  vem::write_mesh_file(input.mesh, this->FileName);
}
