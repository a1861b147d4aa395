#pragma once

#include <optional>
#include <vector>
#include "vem/base/range.hpp"
#include "vem/cut/split_cells.hpp"
#include "vem/results/estimator.hpp"
#include "vem/solver/hinges.hpp"

namespace vem {

/// Where to split a cell so that its error falls most.
class CutPlan {
 public:
  CutPlan(const Mesh& mesh, const Hinges& hinges, const ErrorMap& errors, Index cell);

  /// Whether most of its error lies along one singular edge, or at one such vertex in 2D.
  [[nodiscard]] bool is_at_hinge() const { return wedge_.has_value(); }
  /// Appends ever thinner layers toward that hinge, or else one cut across the direction of the error.
  void append_cuts(int layers, std::vector<CellCut>& cuts) const;

 private:
  [[nodiscard]] double share_of(Index face) const;
  [[nodiscard]] Range span_along(const Vec3& direction) const;
  [[nodiscard]] std::optional<Hinges::Wedge> worst_wedge(const Hinges& hinges) const;
  void append_layers(const Hinges::Wedge& wedge, int layers, std::vector<CellCut>& cuts) const;
  [[nodiscard]] HalfSpace plane_across_error() const;

  const Mesh& mesh_;
  const ErrorMap& errors_;
  Index cell_;
  std::optional<Hinges::Wedge> wedge_;
};

}  // namespace vem
