#pragma once

#include "vem/problem/problem.hpp"

namespace vem {

/// The settings that each stage of a solve depends on, as texts that are equal just if that stage still
/// holds. It assumes the same mesh, arrays and groups.
struct Fingerprint {
  Fingerprint(const Problem& problem, const SolveOptions& options);

  std::vector<std::string> matrix;
  std::vector<std::string> source;
  /// The values of rows, and the initial value.
  std::vector<std::string> values;
};

}  // namespace vem
