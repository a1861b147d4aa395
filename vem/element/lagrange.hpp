#pragma once

#include <map>

#include "vem/element/element.hpp"

namespace vem {

/// The corners of a tetrahedron's edges and faces, in the order of their DOFs. A triangle has the first three
/// edges.
inline constexpr std::array<std::array<int, 2>, 6> simplex_edges{
    {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}}};
inline constexpr std::array<std::array<int, 3>, 4> simplex_faces{
    {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}}};

/// The moments inside a triangle or tetrahedron that a polynomial of this order needs beside its boundary.
constexpr int lagrange_moments(int dimension, int order) {
  return polynomial_count(dimension, order - dimension - 1);
}

/// An edge's DOFs are the values at the Gauss-Lobatto nodes, from one end to the other, in its edge_frame.
const Projections& edge_projections(int order);

int key_of_orders(std::span<const int> edge_orders);

/// The polynomial elements on triangles and tetrahedra. In a simplex_frame they depend on the orders of the
/// edges alone, so each is computed once. A face or cell has the highest order of its edges. The DOFs are
/// those of the corners, the edges, the faces and the inside, in turn.
class LagrangeElements {
 public:
  /// Takes three orders or six. The result lasts until forget_if_many().
  const Projections& find(std::span<const int> edge_orders);
  /// Returns whether it forgot.
  bool forget_if_many();

 private:
  std::map<int, Projections> known_;
  double entries_ = 0;
};

}  // namespace vem
