#pragma once

#include "vem/problem/problem.hpp"
#include "vem/results/solution.hpp"

namespace vem::pipeline {

/// The units and the time in a summary.
struct Wording {
  Wording() = default;
  /// A plane model has its results for a metre of depth.
  Wording(const Problem& problem, int dimension);

  bool is_transient = false;
  const char* degrees = " K";
  const char* units = "";
};

/// The text in the panel. Scripts read its lines, so the units have a line of their own.
std::string summarize_solution(const Solution& solution, const Wording& wording);
std::string summarize_preview(const BoundaryFaces& faces);

}  // namespace vem::pipeline
