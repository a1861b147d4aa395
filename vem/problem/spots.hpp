#pragma once

#include <span>
#include <string>
#include <vector>
#include "vem/mesh/tracing.hpp"
#include "vem/problem/model.hpp"

namespace vem {

/// A place on a named point or curve, where a Temperature or a Power row acts.
struct Spot : TracedPoint {
  Index row = none;
};

struct Spots {
  /// Those of this rank, by cell.
  std::vector<Spot> own;
  /// For each row on all ranks, the length of its curves, or else the number of its points.
  std::vector<double> measures;
  /// For each row, whether the exact solution is infinite where heat passes through its spots.
  std::vector<bool> are_singular;
};

/// Gives each Temperature and Power row that holds on no face the points and curves that it names. `areas`
/// are by row. All ranks must call it.
Spots find_spots(const Model& model, std::span<const double> areas, std::vector<std::string>& warnings);

/// Marks the small cells round the spots where u is infinite, whose error no mesh can bring down. All ranks
/// must call it.
std::vector<bool> cells_at_singular_spots(const Spots& spots, const Mesh& mesh);

/// Whether such a row names a group that has a curve on this rank.
bool names_curves(const Problem& problem);

}  // namespace vem
