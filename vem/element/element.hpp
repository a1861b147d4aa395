#pragma once

#include <algorithm>

#include "vem/element/basis.hpp"

namespace vem {

/// What is known of the basis functions φ of an edge, a polygon or a polyhedron, through its monomials m.
/// Integrals are divided by its measure. The first three go up to the highest order of any cell at the
/// element, and the others up to its own.
struct Projections {
  /// ∫ m_i m_j
  Matrix mass;
  /// ∫ m_i φ_j
  Matrix moments;
  /// DOF i of m_j
  Matrix dof_values;
  /// The coefficient of m_i in Π⁰φ_j
  Matrix l2;
  /// The coefficient of m_i in Π∇φ_j
  Matrix energy;
  /// L, with L Lᵀ = mass, so that q = L⁻¹ m is orthonormal
  Matrix mass_factor;
  /// For each axis in turn, the coefficient of q_i in Π⁰ₖ₋₁ of that axis's share in ∇φ_j
  Matrix gradient;
  /// Only if every φ is a polynomial: for each pair of coordinates b ≤ a, ∫ ∂_a φ_i ∂_b φ_j, plus its
  /// transpose if they differ.
  std::vector<Matrix> stiffness;
  /// In their place on a curved simplex: for each axis in turn, its share in ∇φ_j at each point of a rule,
  /// times the root of the point's weight.
  Matrix slopes;
  /// The places of the facets' DOFs among the element's, one facet after another.
  std::vector<int> facet_columns;
};

struct Facet;

/// An element of any dimension. It refers to memory of whoever built it.
struct Element {
  Frame frame;
  double measure = 0;
  int order = 0;
  std::span<const Index> dofs;
  const Projections* projections = nullptr;
  /// None if it is polynomial.
  const Facet* facets = nullptr;
  int facet_count = 0;
  /// Room to keep its stiffness matrix for K = 1, which both cells of a face need. Empty until then.
  Matrix* unit_stiffness = nullptr;

  [[nodiscard]] bool is_polynomial() const { return facet_count == 0; }
  [[nodiscard]] int monomial_count() const { return projections->l2.rows(); }
};

/// An element on the boundary of one of the next dimension.
struct Facet {
  Element element;
  Vec3 outward_normal;
  /// If it is curved. The element and the normal are then those of its flat twin.
  const CurvedSimplex* bend = nullptr;
  /// How many of its last DOFs are moments. It is set only with a bend.
  int moment_count = 0;
};

/// The place of a DOF in a list of them.
inline int column_of(std::span<const Index> dofs, Index dof) {
  return static_cast<int>(std::find(dofs.begin(), dofs.end(), dof) - dofs.begin());
}

}  // namespace vem
