#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>
#include "vem/element/dof_map.hpp"
#include "vem/mesh/cell_parts.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

class ElementBuilder;

/// A solution with all its DOFs, from which another run can start. Copies share it. The mesh that it was
/// solved on must outlive it.
class SolutionField {
 public:
  SolutionField(std::shared_ptr<const DofMap> dofs, std::vector<double> u)
      : dofs_(std::move(dofs)), u_(std::make_shared<const std::vector<double>>(std::move(u))) {}

  [[nodiscard]] double bytes() const { return 8.0 * static_cast<double>(u_->size()); }
  [[nodiscard]] int order() const { return dofs_->entities().order(); }

  /// Gives u at a node of a cell that is no vertex, on one thread. On an edge that is the edge's own value,
  /// and elsewhere that of the cell's polynomial. This object must outlive it.
  [[nodiscard]] std::function<double(Index cell, const Vec3& node)> node_reader() const;
  /// The same, for runs on a mesh of whose cells its own are parts. That mesh must outlive it too.
  [[nodiscard]] SolutionField on_whole_cells(const Mesh& whole, std::shared_ptr<const CellParts> parts) const;
  /// Gives a point array of a mesh the tracer of this solution. Returns false, and changes nothing, unless
  /// the mesh has its cells, and the array its values at those of each cell's vertices that the array knows
  /// it to have.
  bool attach_to(const Mesh& mesh, const std::function<bool(Index cell, Index vertex)>& is_a_point,
                 NamedArray& array) const;

 private:
  /// One of a whole cell's parts that has a vertex at a point, and that vertex. None if there is none.
  [[nodiscard]] std::array<Index, 2> corner_at(Index cell, const Vec3& point) const;
  [[nodiscard]] std::optional<double> at_node_of_edge(Index cell, const Vec3& point) const;
  [[nodiscard]] std::function<double(const Vec3&)> trace(ElementBuilder& builder, Index cell,
                                                         std::span<const Vec3> corners) const;

  /// Both are null unless cells were split.
  const Mesh* whole_ = nullptr;
  std::shared_ptr<const CellParts> parts_;
  std::shared_ptr<const DofMap> dofs_;
  std::shared_ptr<const std::vector<double>> u_;
};

}  // namespace vem
