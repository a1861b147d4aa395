#pragma once

#include "vem/mesh/edges.hpp"
#include "vem/mesh/interior.hpp"

namespace vem {

/// The vertices, edges, faces and cells that carry DOFs at some order, numbered in one sequence.
class Entities {
 public:
  Entities(const Mesh& mesh, int order);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] int order() const { return order_; }
  /// Empty at order 1.
  [[nodiscard]] const Edges& edges() const { return edges_; }

  [[nodiscard]] Index size() const { return starts_[4]; }
  /// The entity of the index-th vertex, edge, polygon or polyhedron.
  [[nodiscard]] Index at(int dimension, Index index) const { return starts_[dimension] + index; }
  [[nodiscard]] int dimension(Index entity) const {
    return static_cast<int>(entity >= starts_[1]) + static_cast<int>(entity >= starts_[2]) +
           static_cast<int>(entity >= starts_[3]);
  }
  [[nodiscard]] int dof_count(Index entity) const { return dof_counts_[dimension(entity)]; }
  [[nodiscard]] std::span<const Index> vertices(Index entity) const;
  /// Whether another rank may have the entity too.
  [[nodiscard]] bool may_be_shared(Index entity) const;

  /// Appends the entities of a face and of its boundary.
  void append_face(Index face, std::vector<Index>& entities) const;
  /// For each cell, its entities in rising order.
  [[nodiscard]] const Lists& of_cells() const { return of_cells_; }

 private:
  const Mesh& mesh_;
  int order_;
  Edges edges_;
  std::array<Index, 5> starts_{};
  std::array<int, 4> dof_counts_{};
  std::vector<Index> vertex_numbers_;
  Lists of_cells_;
};

/// Numbers this rank's DOFs: the free ones first, then those that Dirichlet data fixes. Among each, cells
/// come before faces, edges and vertices. An incomplete factorisation then condenses the cells' moments out
/// exactly, and needs a third of the iterations on tetrahedra.
class DofMap {
 public:
  DofMap(const Entities& entities, const std::vector<bool>& fixed_entities);

  [[nodiscard]] const Entities& entities() const { return entities_; }
  [[nodiscard]] const Mesh& mesh() const { return entities_.mesh(); }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index free_size() const { return free_size_; }
  /// An entity's DOFs follow one another. On an edge they run from its first end to its second.
  [[nodiscard]] Index first(Index entity) const { return first_[entity]; }
  [[nodiscard]] bool is_free(Index entity) const { return first_[entity] < free_size_; }
  /// The entities in the order of their DOFs.
  [[nodiscard]] const std::vector<Index>& ordered_entities() const { return ordered_entities_; }
  /// The cells in an order that keeps neighbours together.
  [[nodiscard]] const std::vector<Index>& ordered_cells() const { return ordered_cells_; }
  [[nodiscard]] Index cell_dof_count(Index cell) const;

 private:
  const Entities& entities_;
  Index size_ = 0;
  Index free_size_ = 0;
  std::vector<Index> first_;
  std::vector<Index> ordered_entities_;
  std::vector<Index> ordered_cells_;
};

}  // namespace vem
