#pragma once

#include "vem/mesh/edges.hpp"
#include "vem/mesh/interior.hpp"

namespace vem {

enum class Space {
  /// Every moment of every face and cell is a DOF.
  full,
  /// Faces keep only the moments that their edges do not determine, and those of cells are condensed out.
  serendipity,
};

/// The parts of a triangle or tetrahedron in the order of a Lagrange element's DOFs. Its corners go by their
/// ids, and so run along each edge and face as that one's own DOFs do.
struct SimplexParts {
  std::array<Index, 4> corners{none, none, none, none};
  std::array<Index, 6> edges{};
  std::array<Index, 4> faces{};
};

/// The vertices, edges, faces and cells of a mesh, numbered in one sequence, with the order and the number of
/// DOFs of each. A face or cell has the highest order of its edges.
class Entities {
 public:
  Entities(const Mesh& mesh, int order, Space space = Space::full);
  /// Takes an order for each of the edges, on which all ranks must agree.
  Entities(const Mesh& mesh, Edges edges, std::span<const std::uint8_t> edge_orders, Space space);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] Space space() const { return space_; }
  /// The highest and lowest of any edge on any rank.
  [[nodiscard]] int order() const { return order_; }
  [[nodiscard]] int lowest_order() const { return lowest_order_; }
  /// Empty if the first constructor was given order 1. Then the vertices are the only entities.
  [[nodiscard]] const Edges& edges() const { return edges_; }

  [[nodiscard]] Index size() const { return starts_[4]; }
  /// The entity of the index-th vertex, edge, polygon or polyhedron.
  [[nodiscard]] Index at(int dimension, Index index) const { return starts_[dimension] + index; }
  [[nodiscard]] int dimension(Index entity) const {
    return static_cast<int>(entity >= starts_[1]) + static_cast<int>(entity >= starts_[2]) +
           static_cast<int>(entity >= starts_[3]);
  }
  [[nodiscard]] int order(int dimension, Index index) const {
    return order_ == lowest_order_ ? order_ : orders_[at(dimension, index)];
  }
  [[nodiscard]] int dof_count(Index entity) const { return dof_counts_[entity]; }
  /// Whether the index-th polygon or polyhedron has a polynomial element.
  [[nodiscard]] bool is_lagrange(int dimension, Index index) const;
  [[nodiscard]] std::span<const Index> vertices(Index entity) const;
  /// Whether another rank may have the entity too.
  [[nodiscard]] bool may_be_shared(Index entity) const;

  /// Appends the entities of a face and of its boundary that have DOFs.
  void append_face(Index face, std::vector<Index>& entities) const;
  /// The edge between two vertices of a cell, or none at order 1.
  [[nodiscard]] Index edge_between(Index cell, const std::array<Index, 2>& ends) const;
  /// Of the index-th triangle or tetrahedron.
  [[nodiscard]] SimplexParts simplex_parts(int dimension, Index index) const;
  /// Appends those of them, and itself, that have DOFs.
  void append_simplex(int dimension, Index index, const SimplexParts& parts,
                      std::vector<Index>& entities) const;
  /// For each cell, its entities that have DOFs. A Lagrange cell's are as append_simplex lists them.
  [[nodiscard]] const Lists& of_cells() const { return of_cells_; }

 private:
  void number(std::span<const std::uint8_t> edge_orders);
  void count_moments();
  void list_cells();

  const Mesh& mesh_;
  Space space_;
  int order_ = 1;
  int lowest_order_ = 1;
  Edges edges_;
  std::array<Index, 5> starts_{};
  std::vector<std::uint8_t> orders_;
  std::vector<std::uint8_t> dof_counts_;
  std::vector<Index> vertex_numbers_;
  Lists of_cells_;
};

/// A face's loop from its lowest vertex towards the lower neighbour, which is the same on every rank.
/// `places` gets the place in the mesh's loop of the edge that leaves each vertex.
void standard_loop(const Mesh& mesh, Index face, std::vector<Index>& loop, std::vector<Index>& places);

}  // namespace vem
