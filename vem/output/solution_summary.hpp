#pragma once

#include "vem/results/solution.hpp"

namespace vem::pipeline {

/// The text in the panel.
std::string summarize_solution(const Solution& solution, bool is_transient);
std::string summarize_preview(const BoundaryFaces& faces);

}  // namespace vem::pipeline
