#pragma once

#include <memory>
#include <utility>
#include <vector>
#include "vem/element/dof_map.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// A solution with all its DOFs, from which another run can start. Copies share it. The mesh that it was
/// solved on must outlive it.
class SolutionField {
 public:
  SolutionField(std::shared_ptr<const DofMap> dofs, std::vector<double> u)
      : dofs_(std::move(dofs)), u_(std::make_shared<const std::vector<double>>(std::move(u))) {}

  [[nodiscard]] double bytes() const { return 8.0 * static_cast<double>(u_->size()); }
  [[nodiscard]] int order() const { return dofs_->entities().order(); }
  /// Gives a point array of a mesh the tracer of this solution. Returns false, and changes nothing, unless
  /// the mesh has its cells, and the array its values at those of each cell's vertices that the array knows
  /// it to have.
  bool attach_to(const Mesh& mesh, const std::function<bool(Index cell, Index vertex)>& is_a_point,
                 NamedArray& array) const;

 private:
  std::shared_ptr<const DofMap> dofs_;
  std::shared_ptr<const std::vector<double>> u_;
};

}  // namespace vem
