#pragma once

#include "vem/base/communicator.hpp"

// One rank's part of what the job was given on its machine.
namespace vem {

/// The bytes that each of so many ranks on this machine can still take.
double memory_for_rank(int ranks_on_node);

/// At least 1. A core counts in equal parts for the ranks that may run on it. Every rank must call this.
int cores_for_rank(const Communicator& communicator);

}  // namespace vem
