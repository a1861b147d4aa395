#pragma once

#include "vem/mesh/mesh.hpp"
#include "vem/problem/group_pattern.hpp"
#include "vem/problem/named_groups.hpp"

namespace vem {

/// The cells and faces that one group("...") stands for.
class Group {
 public:
  /// Throws if no name matches. The mesh and the groups must outlive it.
  Group(const Mesh& mesh, const NamedGroups& groups, const GroupPattern& pattern,
        const std::string& property);

  /// Whether it has a cell on any rank.
  [[nodiscard]] bool has_cells() const { return has_cells_; }
  [[nodiscard]] bool holds_in_cell(Index cell) const;
  /// Whether it holds in a cell on either side of a face, be that another rank's.
  [[nodiscard]] bool holds_beside(Index face) const;
  /// The same, but a name that a surface has too means that surface.
  [[nodiscard]] bool holds_as_skin(Index face) const;
  /// Whether a boundary cell on the face bears the name. A volume's name passes to the patches listed under
  /// it, but does not count for the inner ones.
  [[nodiscard]] bool tags(Index face) const;
  /// Whether the face is an outer one, with all its corners in one node set of that name.
  [[nodiscard]] bool holds_at_corners(Index face) const;
  /// Whether it is one of a set of names.
  [[nodiscard]] bool has(Index set) const { return set != none && !matches_[set].empty(); }

 private:
  [[nodiscard]] bool is_corner(std::span<const Index> loop, std::size_t place) const;

  const Mesh* mesh_;
  const NamedGroups* groups_;
  /// For each set, those of its names that match.
  Lists matches_;
  /// For each name, whether a volume and a surface both have it.
  std::vector<bool> is_twin_;
  bool has_cells_ = false;
};

}  // namespace vem
