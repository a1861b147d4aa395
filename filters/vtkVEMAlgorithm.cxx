#include "vtkVEMAlgorithm.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkStringArray.h>
#include <vtkUnstructuredGrid.h>

#include <vtkTable.h>
#include "filters/paraview_ranks.hpp"
#include "filters/searchable_grid.hpp"
#include "vem/base/rank_share.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/base/threads.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"
#include "vem/steps/run.hpp"

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

bool is_table(vtkAlgorithm& algorithm, int port) {
  return std::string_view(algorithm.GetOutputPortInformation(port)->Get(vtkDataObject::DATA_TYPE_NAME())) ==
         "vtkTable";
}

vem::Progress progress_of(vtkAlgorithm* algorithm) {
  return vem::Progress([algorithm, shown = 0.0, clock = vem::Stopwatch()](double fraction) mutable {
    constexpr double least_step = 0.01;
    constexpr double longest_silence = 0.1;
    if (fraction > shown + least_step || clock.seconds() > longest_silence) {
      shown = std::max(shown, fraction);
      algorithm->UpdateProgress(shown);
      clock = {};
    }
    return algorithm->GetAbortExecute() == 0;
  });
}

}  // namespace

const char* vtkVEMAlgorithm::Answer(const std::function<std::string(vem::pipeline::Run&)>& question) {
  vem::pipeline::Run run;
  if (this->GetNumberOfInputPorts() > 0 && this->GetNumberOfInputConnections(0) > 0)
    run.input = this->GetInputDataObject(0, 0);
  run.communicator = vem::pipeline::communicator_for(nullptr);
  try {
    run.communicator.together([&] { this->LastAnswer = question(run); });
  } catch (...) {
    // The next Apply says what is wrong with the input.
    this->LastAnswer.clear();
  }
  return this->LastAnswer.c_str();
}

const char* vtkVEMAlgorithm::GetGroupNames() { return this->ListLines(0, vem::pipeline::group_names_field); }

const char* vtkVEMAlgorithm::ListLines(int port, const char* name) {
  this->LastAnswer.clear();
  vtkDataObject* output = port < this->GetNumberOfOutputPorts() ? this->GetOutputDataObject(port) : nullptr;
  auto* lines = output == nullptr
                    ? nullptr
                    : vtkStringArray::SafeDownCast(output->GetFieldData()->GetAbstractArray(name));
  for (vtkIdType i = 0; lines != nullptr && i < lines->GetNumberOfValues(); ++i)
    this->LastAnswer.append(lines->GetValue(i)).append("\n");
  return this->LastAnswer.c_str();
}

vtkTypeBool vtkVEMAlgorithm::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                            vtkInformationVector* outputs) {
  using vem::pipeline::SearchableGrid;
  for (int port = 0;
       port < this->GetNumberOfOutputPorts() && request->Has(Pipeline::REQUEST_DATA_OBJECT()) != 0; ++port) {
    if (!is_table(*this, port) &&
        dynamic_cast<SearchableGrid*>(vtkDataObject::GetData(outputs, port)) == nullptr)
      outputs->GetInformationObject(port)->Set(vtkDataObject::DATA_OBJECT(), vtkNew<SearchableGrid>());
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

int vtkVEMAlgorithm::RequestInformation(vtkInformation* /*request*/, vtkInformationVector** /*inputs*/,
                                        vtkInformationVector* outputs) {
  // Without this a source would run on the first rank alone, and wait there for the others.
  if (this->GetNumberOfInputPorts() == 0)
    outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

int vtkVEMAlgorithm::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                 vtkInformationVector* outputs) {
  vem::pipeline::Run run;
  run.input = this->GetNumberOfInputPorts() > 0 ? vtkDataObject::GetData(inputs[0]) : nullptr;
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    if (is_table(*this, port)) {
      run.report = vtkTable::GetData(outputs, port);
    } else {
      run.outputs.push_back(vtkUnstructuredGrid::GetData(outputs, port));
    }
  }
  const int asking_port = std::max(0, request->Get(Pipeline::FROM_OUTPUT_PORT()));
  vtkInformation* wanted = run.outputs.empty() ? nullptr : outputs->GetInformationObject(asking_port);
  if (wanted != nullptr) {
    run.piece = wanted->Get(Pipeline::UPDATE_PIECE_NUMBER());
    if (wanted->Has(Pipeline::UPDATE_TIME_STEP()) != 0) run.time = wanted->Get(Pipeline::UPDATE_TIME_STEP());
  }
  run.communicator = vem::pipeline::communicator_for(wanted);
  run.progress = progress_of(this);

  try {
    run.communicator.together([&] {
      const vem::ThreadLimit fair_share(vem::cores_for_rank(run.communicator));
      run.progress.report(0);
      this->Execute(run);
    });
    this->Summary = run.summary;
    if (!run.summary.empty()) vem::pipeline::set_field(*run.outputs[0], "Summary", run.summary);
    for (const std::string& warning : run.warnings) {
      if (run.communicator.rank() == 0) vtkWarningMacro(<< warning);
    }
  } catch (const std::bad_alloc&) {
    this->Fail(
        run,
        "There is not enough memory. Use a smaller mesh or a lower Order, or run ParaView on more machines.");
  } catch (const std::exception& error) {
    this->Fail(run, error.what());
  } catch (...) {
    this->Fail(run, "A library failed without saying why. Check the input, and try other settings.");
  }
  // VTK leaves the flag set, which would abort the next run as well.
  this->AbortExecute = 0;
  // Returning 0 would add a second error, from the executive.
  return 1;
}

void vtkVEMAlgorithm::Fail(const vem::pipeline::Run& run, const std::string& text) {
  std::vector<vtkDataObject*> outputs(run.outputs.begin(), run.outputs.end());
  if (run.report != nullptr) outputs.push_back(run.report);
  for (vtkDataObject* output : outputs) {
    output->Initialize();
    vem::pipeline::set_field(*output->GetFieldData(), "Error", text);
  }
  this->Summary = text;
  if (run.communicator.rank() == 0) vtkErrorMacro(<< text);
}
