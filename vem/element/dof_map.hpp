#pragma once

#include <memory>
#include "vem/base/part_tree.hpp"
#include "vem/element/entities.hpp"

namespace vem {

class ElementStore;

/// Numbers this rank's DOFs: the free ones, then the cell moments that are condensed out, then those that
/// Dirichlet data fixes. The free ones go by the parts of a tree, and in each part cells come before faces,
/// edges and vertices. An incomplete factorisation then eliminates any free cell moments exactly, and needs a
/// third of the iterations on tetrahedra.
class DofMap {
 public:
  DofMap(const Entities& entities, const std::vector<bool>& fixed_entities,
         std::weak_ptr<ElementStore> store = {});

  [[nodiscard]] const Entities& entities() const { return entities_; }
  [[nodiscard]] const Mesh& mesh() const { return entities_.mesh(); }
  /// Where its elements are kept, or null.
  [[nodiscard]] std::shared_ptr<ElementStore> store() const { return store_.lock(); }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index free_size() const { return free_size_; }
  [[nodiscard]] Index first_fixed() const { return first_fixed_; }
  /// An entity's DOFs follow one another. On an edge they run from its first end to its second.
  [[nodiscard]] Index first(Index entity) const { return first_[entity]; }
  [[nodiscard]] bool is_free(Index entity) const { return first_[entity] < free_size_; }
  /// The entities that have DOFs, in the order of these.
  [[nodiscard]] const std::vector<Index>& ordered_entities() const { return ordered_entities_; }
  [[nodiscard]] std::span<const Index> fixed_entities() const;
  /// A node is a place in ordered_entities(). These are the first DOF of each, and the end of the last.
  [[nodiscard]] const std::vector<Index>& node_starts() const { return node_starts_; }
  /// The nodes of each of the ordered_cells(), as Entities::of_cells lists them, and then those of each
  /// coupling and each joint.
  [[nodiscard]] const Lists& cell_nodes() const { return cell_nodes_; }
  [[nodiscard]] std::span<const Index> nodes_of(Index cell) const { return cell_nodes_[cell_places_[cell]]; }
  /// The cells in an order that keeps neighbours together.
  [[nodiscard]] const std::vector<Index>& ordered_cells() const { return ordered_cells_; }
  [[nodiscard]] Index cell_dof_count(Index cell) const { return cell_sizes_[cell]; }
  /// Of the free DOFs.
  [[nodiscard]] const PartTree& tree() const { return tree_; }
  /// The places of the ordered cells, by the highest part that each has a DOF in, and that tree of them.
  [[nodiscard]] const std::vector<Index>& places_by_part() const { return places_by_part_; }
  [[nodiscard]] const PartTree& cell_tree() const { return cell_tree_; }

 private:
  /// The first and the last leaf with a clique that has an entity.
  struct Reach {
    std::uint8_t first = 255;
    std::uint8_t last = 0;
  };

  /// Fills `cell_nodes_` with entities, and returns the leaf of each list after the cells'.
  std::vector<Index> list_cliques();
  /// Returns the entities in the order in which the cliques have them.
  std::vector<Index> find_reaches(std::span<const Index> other_leaves, std::vector<Reach>& reaches) const;
  void number(std::span<const Index> met, std::span<const Reach> reaches,
              const std::vector<bool>& fixed_entities, std::vector<Index>& nodes);
  void turn_into_nodes(std::span<const Index> nodes, std::span<const Reach> reaches);
  [[nodiscard]] Index first_place(Index leaf) const;
  [[nodiscard]] Index leaf_of(Index cell) const;

  const Entities& entities_;
  std::weak_ptr<ElementStore> store_;
  Index size_ = 0;
  Index free_size_ = 0;
  Index first_fixed_ = 0;
  PartTree tree_;
  PartTree cell_tree_;
  std::vector<Index> places_by_part_;
  std::vector<Index> first_;
  std::vector<Index> ordered_entities_;
  std::vector<Index> ordered_cells_;
  std::vector<Index> cell_places_;
  std::vector<Index> cell_sizes_;
  std::vector<Index> node_starts_;
  Lists cell_nodes_;
};

}  // namespace vem
