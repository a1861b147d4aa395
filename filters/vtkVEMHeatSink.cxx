#include "vtkVEMHeatSink.h"

#include <vtkObjectFactory.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include "vem/steps/run.hpp"

// The assembler includes the file as it is. As a C++ array it would take a minute to compile.
asm(".pushsection .rodata\n"
    "paravem_heat_sink_begin: .incbin \"" PARAVEM_HEAT_SINK_FILE
    "\"\n"
    "paravem_heat_sink_end:\n"
    ".popsection");
extern "C" [[gnu::visibility("hidden")]] const char paravem_heat_sink_begin[];
extern "C" [[gnu::visibility("hidden")]] const char paravem_heat_sink_end[];

vtkStandardNewMacro(vtkVEMHeatSink);

vtkVEMHeatSink::vtkVEMHeatSink() { this->SetNumberOfInputPorts(0); }

void vtkVEMHeatSink::Execute(vem::pipeline::Run& run) {
  if (run.piece > 0) return;
  vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->ReadFromInputStringOn();
  reader->SetInputString(std::string(&paravem_heat_sink_begin[0], &paravem_heat_sink_end[0]));
  reader->Update();
  run.outputs[0]->ShallowCopy(reader->GetOutput());
}
