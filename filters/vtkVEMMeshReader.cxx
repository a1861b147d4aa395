#include "vtkVEMMeshReader.h"

#include <vtkObjectFactory.h>

#include "vem/steps/open_file.hpp"

vtkStandardNewMacro(vtkVEMMeshReader);

vtkVEMMeshReader::vtkVEMMeshReader() { this->SetNumberOfInputPorts(0); }

int vtkVEMMeshReader::CanReadFile(const char* path) {
  return path != nullptr && vem::pipeline::is_for_our_readers(path) ? 1 : 0;
}

void vtkVEMMeshReader::Execute(vem::pipeline::Run& run) {
  if (run.piece > 0) return;
  if (this->FileName.empty()) vem::fail("FileName is empty. Choose a file.");
  vem::pipeline::open_file(this->FileName, {this->MeshSize, this->Curved}, run);
}
