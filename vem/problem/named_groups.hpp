#pragma once

#include <map>
#include <string>
#include <vector>

#include <array>
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// The names that group("...") knows, and what bears them. An item may bear several, so it refers to a set of
/// names by its number, or to none. The members by cell, face or vertex may be empty.
struct NamedGroups {
  struct Name {
    std::string text;
    /// Whether a cell of any rank bears it.
    bool is_volume = false;
    bool operator==(const Name&) const = default;
  };

  /// The same on every rank.
  std::vector<Name> names;
  /// For each set, places in `names`.
  Lists sets;
  std::vector<Index> cell_sets;
  /// For each face, the sets of all boundary cells on it.
  Lists face_sets;
  /// For each vertex, the node sets that hold it.
  std::vector<Index> vertex_sets;
  /// For each face between two ranks or at a contact, the set of the cell on its other side.
  std::map<Index, Index> sets_across_cuts;
  /// Where faces have been split: for each, the vertices of the whole, by which a node set takes it.
  Lists whole_faces;

  /// A named point, with both ends alike, or a piece of a named curve. It need not lie on this rank's cells.
  struct Mark {
    std::array<Vec3, 2> ends;
    Index set = none;
    bool operator==(const Mark&) const = default;
  };
  std::vector<Mark> marks;

  bool operator==(const NamedGroups&) const = default;
};

}  // namespace vem
