#include "filters/paraview_ranks.hpp"

#ifdef PARAVEM_HAS_MPI
#include <vtkInformation.h>
#include <vtkMPI.h>
#include <vtkMPICommunicator.h>
#include <vtkMultiProcessController.h>
#include <vtkStreamingDemandDrivenPipeline.h>

namespace vem::pipeline {

Communicator communicator_for(vtkInformation* request) {
  vtkMultiProcessController* controller = vtkMultiProcessController::GetGlobalController();
  if (controller == nullptr || controller->GetNumberOfProcesses() < 2) return {};
  if (request != nullptr && request->Get(vtkStreamingDemandDrivenPipeline::UPDATE_NUMBER_OF_PIECES()) < 2)
    return {};
  auto* ranks = vtkMPICommunicator::SafeDownCast(controller->GetCommunicator());
  return ranks == nullptr ? Communicator()
                          : Communicator::from_handle(MPI_Comm_c2f(*ranks->GetMPIComm()->GetHandle()));
}

}  // namespace vem::pipeline

#else

vem::Communicator vem::pipeline::communicator_for(vtkInformation* /*request*/) { return {}; }

#endif
