#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include "vem/element/entities.hpp"
#include "vem/mesh/cell_parts.hpp"
#include "vem/problem/placed_problem.hpp"
#include "vem/results/estimator.hpp"

namespace vem {

/// The cells and orders of one round on the way to a tolerance, and how the next round's follow from its
/// errors. The problem must outlive it, and all ranks must make the same calls.
class Refinement {
 public:
  Refinement(const PlacedProblem& whole, const SolveOptions& options);

  [[nodiscard]] const PlacedProblem& placed() const { return split_ ? *split_ : whole_; }
  [[nodiscard]] Entities entities() const;
  /// Empty while no cell is split.
  [[nodiscard]] const std::optional<CellParts>& parts() const { return parts_; }
  /// Why cells are not split, or nothing.
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }
  /// Passes on what has changed in the whole problem without bearing on the solution.
  void follow_outputs();

  enum class Change { nothing, orders, cells };
  /// Raises orders and splits cells, as far as should reach the tolerance. If it has changed the cells, what
  /// refers to the last placed() must not be used again.
  Change refine(const ErrorMap& errors);

 private:
  /// What a cell had when its order last rose.
  struct Record {
    double error = 0;
    double order = 0;
    /// The power of the order by which its squared error fell then. A smooth solution gives an ever higher
    /// one.
    double rate = HUGE_VAL;
  };

  void update_records(const ErrorMap& errors);
  /// Whether a higher order does not pay in a cell.
  [[nodiscard]] bool is_rough(Index cell, bool is_at_hinge) const;
  /// Returns whether any rank has made a cut.
  bool split(std::span<const CellCut> cuts);

  const PlacedProblem& whole_;
  const SolveOptions& options_;
  std::string obstacle_;
  std::unique_ptr<PlacedProblem> split_;
  std::optional<CellParts> parts_;
  /// For each cell, that of the whole mesh.
  std::vector<Index> wholes_;
  Edges edges_;
  std::vector<std::uint8_t> orders_;
  std::vector<Record> records_;
};

}  // namespace vem
