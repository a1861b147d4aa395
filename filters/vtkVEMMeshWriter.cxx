#include "vtkVEMMeshWriter.h"

#include <vtkObjectFactory.h>

#include "filters/input/input.hpp"
#include "vem/io/mesh_files.hpp"

vtkStandardNewMacro(vtkVEMMeshWriter);

vtkVEMMeshWriter::vtkVEMMeshWriter() { this->SetNumberOfOutputPorts(0); }

void vtkVEMMeshWriter::Write() {
  this->Modified();
  this->Update();
}

void vtkVEMMeshWriter::Execute(vem::filters::Run& run) {
  if (run.communicator.distributed())
    vem::fail(
        "OFF and OVM files are written from one rank only. Save the mesh as .pvtu, and convert it there.");
  vem::filters::Input input;
  this->ReadInput(run, 0.5, false, input);
  vem::write_mesh_file(input.mesh, this->FileName);
}
