#pragma once

#include "vem/problem/problem.hpp"

namespace vem {

/// All that a solve is asked for.
struct Settings {
  Problem problem;
  SolveOptions options;

  bool operator==(const Settings&) const = default;
};

// Each result that a Solver keeps holds for as long as its part of the settings stays equal. A part is the
// whole with some settings reset, so a new setting counts for every result until it is listed here.

/// Without the outputs that are asked for.
Settings what_the_solution_depends_on(Settings settings);
/// Without those, the values of rows, and the initial value.
Settings what_the_source_depends_on(Settings settings);
/// Without the sources too, unless the loads shape the matrix through T(), radiation or a tolerance.
Settings what_the_matrix_depends_on(Settings settings);
/// The places of materials and rows, the DOFs, and which of them are coupled.
Settings what_the_pattern_depends_on(Settings settings);

}  // namespace vem
