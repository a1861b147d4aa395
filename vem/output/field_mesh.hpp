#pragma once

#include "vem/base/progress.hpp"
#include "vem/results/solution.hpp"

namespace vem::pipeline {

/// The cells cut into Lagrange simplices of the solution's order. These share their points, so that a search
/// can walk from one to the next, except across contacts and interfaces and in cells that are not
/// star-shaped.
struct FieldMesh {
  /// Needs the solution's polynomials with their fluxes.
  FieldMesh(const Mesh& mesh, const Solution& solution, const Progress& progress);

  std::vector<Vec3> points;
  /// For each point, its place in Solution::vertex_values, or none.
  std::vector<Index> point_vertices;
  /// For each point, the cells that have it.
  Lists point_cells;
  /// The points of each simplex in VTK's order, and as many for each.
  std::vector<Index> connectivity;
  int points_each = 0;
  /// That of the solution, or of the curved cells if that is higher.
  int order = 1;
  /// Cell c has the simplices from starts[c] up to starts[c + 1].
  std::vector<std::int64_t> starts{0};
  /// For each cell, the point inside it that is the first corner of all its simplices, or none.
  std::vector<Index> centres;

 private:
  void follow_bends(const Mesh& mesh);
};

}  // namespace vem::pipeline
