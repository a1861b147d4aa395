#pragma once

#include <optional>

#include "vem/problem/heat_input.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

/// Which Dirichlet row fixes the DOFs of each entity.
struct FixedEntities {
  FixedEntities(const Entities& entities, const RowSelection& selection);

  /// For each entity, the first Dirichlet row of any face at it on any rank, or none.
  std::vector<Index> rows;
  /// For each entity, a face of this rank that has that row, or none.
  std::vector<Index> faces;

  [[nodiscard]] std::vector<bool> flags() const;
};

/// The expressions of each row, for one thread.
struct RowSamplers {
  RowSamplers(const Mesh& mesh, const Problem& problem, const RowSelection& selection);
  /// Takes the rows as they are now.
  void reread(const Mesh& mesh);
  void set_time(double time);
  /// Whether the row is radiation or uses T().
  [[nodiscard]] bool is_nonlinear(Index row) const;
  [[nodiscard]] bool may_jump(Index row) const;
  void enter_face(Index row, Index face);
  /// The heat flux of a natural row, or its tangent at T(). Only a checked one throws if the data is bad.
  HeatInput input(Index row, const Vec3& point, bool is_checked = true);

  std::vector<Sampler> values;
  /// Robin, radiation and contact rows only.
  std::vector<std::optional<Sampler>> coefficients;

 private:
  const Problem& problem_;
  const RowSelection& selection_;
};

}  // namespace vem
