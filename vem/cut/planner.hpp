#pragma once

#include <functional>

#include "vem/cut/shape_rules.hpp"
#include "vem/cut/singular_edges.hpp"

namespace vem::cutting {

/// Decides where to cut a skeleton, in passes over all its rooms.
class Planner {
 public:
  /// Later attempts halve in other places, and from the third on they follow no walls.
  Planner(Skeleton& skeleton, const CutOptions& options, int attempt);

  void run(const Progress& progress);
  /// Halves some rooms once more, and returns whether it could.
  bool halve_rooms(std::span<const Index> rooms);

 private:
  using Rule = std::function<bool(const Subject&)>;

  /// Refreshes the room.
  const RoomShape& shape_of(Index room);
  /// Applies a rule to each whole room, and to the parts that it makes.
  void apply(const Rule& rule, const Progress& progress);
  /// Halves a room that is much larger than a singular line on it.
  bool zoom(const Subject& subject);
  bool cut_for_shape(const Subject& subject);
  /// Where facets make most of the unknowns, smaller cells cost little. This halves the largest until the
  /// cuts have made a third of the vertices.
  void match_the_facets(const Progress& progress);

  Complex& complex_;
  const CutOptions& options_;
  int attempt_;
  double model_size_;
  SingularEdges singular_;
  /// By room, each with the number of corners that its sides had.
  std::unordered_map<Index, std::pair<std::size_t, RoomShape>> shapes_;
};

}  // namespace vem::cutting
