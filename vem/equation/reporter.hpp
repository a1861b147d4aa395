#pragma once

#include <span>
#include <vector>
#include "vem/equation/boundary_meter.hpp"
#include "vem/results/extremes.hpp"

namespace vem {

/// Sums up a solution for the whole model, and for each part, material, named surface and boundary row. All
/// ranks must make the same calls.
class Reporter {
 public:
  explicit Reporter(const Discretization& task);

  /// The solution must be complete but for its report.
  [[nodiscard]] std::vector<Reading> read(const Accounts& accounts, const PartReadings& parts,
                                          std::span<const double> u, const Solution& solution) const;

 private:
  struct Subject {
    Reading::Kind kind;
    Index which;
    /// Its cells, or its faces.
    std::vector<Index> items;
  };

  void add_named_groups();

  Discretization task_;
  std::vector<double> volumes_;
  std::vector<Subject> subjects_;
};

}  // namespace vem
