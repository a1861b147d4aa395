#pragma once

#include "vem/results/solution.hpp"

namespace vem::filters {

/// The text in the panel.
std::string summarize_solution(const Solution& solution, bool is_transient, const Communicator& communicator);

}  // namespace vem::filters
