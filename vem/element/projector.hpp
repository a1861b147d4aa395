#pragma once

#include <algorithm>

#include "vem/element/basis.hpp"

namespace vem {

/// What is known of the virtual basis functions φ of an edge, a polygon or a polyhedron, through its
/// monomials m. Integrals are divided by its measure.
struct Projections {
  /// ∫ m_i m_j
  Matrix mass;
  /// ∫ m_i φ_j
  Matrix moments;
  /// DOF i of m_j
  Matrix dof_values;
  /// The coefficient of m_i in Π⁰φ_j
  Matrix l2;
};

/// The same on every edge, whose DOFs are the values at the Gauss-Lobatto nodes from one end to the other.
Projections edge_projections(int order);

/// A virtual element of any dimension. It refers to memory of whoever built it.
struct Element {
  Frame frame;
  double measure = 0;
  std::span<const Index> dofs;
  const Projections* projections = nullptr;
};

/// The place of a DOF in a rising list of them.
inline int column_of(std::span<const Index> dofs, Index dof) {
  return static_cast<int>(std::lower_bound(dofs.begin(), dofs.end(), dof) - dofs.begin());
}

/// An element on the boundary of one of the next dimension.
struct Facet {
  Element element;
  Vec3 outward_normal;
};

/// Builds the enhanced virtual element of a polygon from its edges, and of a polyhedron from its faces, by
/// the same steps. Every integral comes from the boundary. The element's own DOFs are its means against
/// orthonormal polynomials. It keeps its memory from one element to the next.
class Projector {
 public:
  explicit Projector(int order) : order_(order) {}

  /// Fills `dofs`, in rising order, and the projections. The element's own moments are numbered from
  /// `first_own`.
  void build(const Frame& frame, double measure, std::span<const Facet> facets, Index first_own,
             std::vector<Index>& dofs, Projections& result);
  /// The short way for a triangle or tetrahedron at order 1, given its corners in the order of their DOFs.
  void build_linear_simplex(const Frame& frame, std::span<const Vec3> corners, Projections& result);

  // These describe the element built last.

  /// L, with L Lᵀ = mass, so that q = L⁻¹ m is orthonormal.
  [[nodiscard]] const Matrix& mass_factor() const { return factor_; }
  /// The coefficient of m_i in Π∇φ_j.
  [[nodiscard]] const Matrix& energy() const { return energy_; }
  /// For each axis in turn, the coefficient of q_i in Π⁰ₖ₋₁ of φ_j's derivative along it.
  [[nodiscard]] const Matrix& gradient() const { return gradient_; }

 private:
  void add_facet(const Frame& frame, double measure, const Facet& facet, std::span<const Index> dofs,
                 Projections& result);
  void add_own_moments(const Frame& frame, int first_column, Projections& result);
  void project_energy(const Frame& frame, const Projections& result);
  void project_l2(const Frame& frame, Projections& result);

  int order_;
  Matrix factor_;
  Matrix energy_;
  Matrix gradient_;
  /// The mean of each φ and each m that fixes the constant in Π∇, both times `anchor_of_monomials_[0][0]`.
  Matrix anchor_of_functions_;
  Matrix anchor_of_monomials_;
  Matrix restriction_;
  Matrix product_;
  Matrix stiffness_;
  std::vector<int> columns_;
};

}  // namespace vem
