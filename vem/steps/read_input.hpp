#pragma once

#include "vem/input/input.hpp"
#include "vem/steps/run.hpp"

namespace vem::pipeline {

struct ReadOptions {
  bool weld_points = true;
  bool tolerate_defects = false;
  /// The part of the progress bar that reading takes up.
  double share = 1;
  /// Off for work that one rank does anyway.
  bool needs_spreading = true;
  /// See ImportOptions.
  bool allows_slits = false;
};

/// Makes one tidy mesh of the run's input, which may be any data set, and keeps its names as groups.
Input read_input(Run& run, const ReadOptions& options);

}  // namespace vem::pipeline
