#pragma once

#include "vem/element/bent_facet.hpp"
#include "vem/element/element.hpp"

namespace vem {

/// The DOFs inside an element: its means against the first orthonormal polynomials.
struct OwnMoments {
  Index first = none;
  /// A polygon with fewer than its order calls for is a serendipity one.
  int size = 0;
};

/// Builds the enhanced virtual element of a polygon from its edges, and of a polyhedron from its faces, by
/// the same steps. Every integral comes from the boundary. Facets may be of lower order. It keeps its memory
/// from one element to the next.
class Projector {
 public:
  /// Reads the element's frame, measure, order and facets. Fills `dofs`, in the order in which the
  /// facets have them, and the projections, for use by cells of orders up to `degree`.
  void build(Element& element, int degree, const OwnMoments& own, std::vector<Index>& dofs,
             Projections& result);

  /// The first step of that, which fills `dofs` and the facets' columns.
  void list_dofs(const Element& element, const OwnMoments& own, std::vector<Index>& dofs,
                 Projections& result);
  /// The rest.
  void project(Element& element, int degree, const OwnMoments& own, Projections& result);

 private:
  void add_facet(const Element& element, const Facet& facet, const int* columns, int degree,
                 Projections& result);
  void add_bent_facet(const Element& element, const Facet& facet, const int* columns, int degree,
                      Projections& result);
  void fit_moments(const Element& element, int kept, const Projections& result);
  void add_own_moments(const Element& element, int first_column, int kept, Projections& result);
  void project_energy(const Element& element, Projections& result);
  void project_l2(const Element& element, Projections& result);

  /// The mean of each φ and each m that fixes the constant in Π∇, both times `anchor_of_monomials_[0][0]`.
  Matrix anchor_of_functions_;
  Matrix anchor_of_monomials_;
  /// The mean of each φ against each orthonormal polynomial of degree up to the order less two.
  Matrix own_moments_;
  Matrix fit_;
  Matrix restriction_;
  Matrix product_;
  Matrix stiffness_;
  BentFacet bent_;
  /// For each DOF of the mesh, its column in the present element, or none.
  std::vector<int> columns_;
};

}  // namespace vem
