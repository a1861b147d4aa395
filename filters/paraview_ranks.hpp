#pragma once

#include "vem/base/communicator.hpp"

class vtkInformation;

namespace vem::pipeline {

/// All of ParaView's ranks if the request, which may be null, is for one piece of each. Else this one alone.
Communicator communicator_for(vtkInformation* request);

}  // namespace vem::pipeline
