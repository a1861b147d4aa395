#pragma once

#include <span>
#include <vector>

#include "vem/element/dof_map.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Searches the vertices, and the edges, faces and cells that might hold more. `left_out` is by cell, or
/// empty. All ranks must call it.
Extremes find_extremes(const DofMap& dofs, std::span<const double> u, const std::vector<bool>& left_out);

/// Some of a rank's cells or faces.
struct Region {
  struct Patch {
    Index face;
    /// None mean the whole face.
    std::span<const Simplex> simplices;
    /// That of u, which shows where to search first.
    double mean;
  };

  std::vector<Index> cells;
  std::vector<Patch> patches;
};

/// The same for each region, none of which may have a cell that is left out.
std::vector<Extremes> find_extremes(const DofMap& dofs, std::span<const double> u,
                                    std::span<const Region> regions);

}  // namespace vem
