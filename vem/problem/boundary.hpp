#pragma once

#include <optional>

#include "vem/element/dof_map.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// Which condition holds where. Rows count from 0, and one past the problem's last stands for its
/// boundary_value.
struct Boundary {
  Boundary(const Entities& entities, const Problem& problem);

  /// The problem's rows and the one for everywhere else.
  std::vector<BoundaryCondition> rows;
  /// For each face, its row, or none inside.
  std::vector<Index> face_rows;
  /// For each entity, the first Dirichlet row of any face at it on any rank, or none.
  std::vector<Index> entity_rows;
  /// For each entity, a face of this rank that has that row, or none.
  std::vector<Index> entity_faces;
  std::vector<std::string> warnings;

  /// Whether the face has a Neumann or a Robin row.
  [[nodiscard]] bool is_natural(Index face) const {
    return face_rows[face] != none && rows[face_rows[face]].type != BoundaryType::dirichlet;
  }
  [[nodiscard]] std::vector<bool> fixed_entities() const;
};

/// The expressions of each row, for one thread.
struct RowSamplers {
  RowSamplers(const Mesh& mesh, const Problem& problem, const Boundary& boundary);
  void set_time(double time);

  std::vector<Sampler> values;
  /// Robin rows only.
  std::vector<std::optional<Sampler>> coefficients;
};

}  // namespace vem
