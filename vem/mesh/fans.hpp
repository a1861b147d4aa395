#pragma once

#include <array>
#include <map>
#include <vector>

#include "vem/base/disjoint_sets.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// Names the fans of cells round some vertices, alike on all ranks. A fan hangs together by faces that are no
/// barriers. All ranks must make it.
class Fans {
 public:
  /// A vertex is open if any rank says so. Both ranks at a cut must agree on whether it is a barrier.
  Fans(const Mesh& mesh, std::vector<int> open_vertices, std::vector<bool> barriers);

  [[nodiscard]] bool is_open(Index vertex) const { return is_open_[vertex] != 0; }
  /// No vertex has this id.
  GlobalIndex name(Index vertex, Index cell) { return names_[sets_.root(corner(vertex, cell))]; }
  /// The fan on the second side of a barrier.
  GlobalIndex name_behind(Index vertex, Index face) {
    return mesh_.is_cut(face) ? behind_cuts_.at({vertex, face}) : name(vertex, mesh_.face_cells[face][1]);
  }
  /// For each vertex, whether it is open and has several fans. All ranks must call it.
  std::vector<int> split_vertices();

 private:
  [[nodiscard]] Index corner(Index vertex, Index cell) const;
  void join_across_cuts();

  const Mesh& mesh_;
  std::vector<int> is_open_;
  std::vector<bool> is_barrier_;
  /// Vertex and cell, sorted.
  std::vector<std::array<Index, 2>> corners_;
  DisjointSets sets_;
  std::vector<GlobalIndex> names_;
  /// By vertex and face.
  std::map<std::array<Index, 2>, GlobalIndex> behind_cuts_;
};

/// For each vertex, whether cells touch there that share no face round it, as two blocks do along an edge.
/// Empty if there is no such vertex on any rank. All ranks must call it.
std::vector<int> find_pinches(const Mesh& mesh);

}  // namespace vem
