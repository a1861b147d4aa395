#pragma once

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// The input's grid, in which a point that lies on a contact is there once for each side. Where Clip needs
/// it, solids among polyhedra are polyhedra too.
struct OpenedGrid {
  /// Takes Solution::cell_vertices. Points and cells keep their numbers, and the copies come last.
  OpenedGrid(const Input& input, const Lists& cell_vertices);

  vtkSmartPointer<vtkUnstructuredGrid> grid;
  /// For each point, its place in Solution::vertex_values, or none.
  std::vector<Index> point_vertices;
};

/// Calls visit(grid cell, mesh cell) for the cells of the mesh and their parts, and for the boundary cells
/// with the cell behind.
template <class Visit>
void for_each_host(const Input& input, const Visit& visit) {
  for (Index cell = 0; cell < input.mesh.cell_count(); ++cell) visit(input.cell_origins[cell], cell);
  for (const auto& [cell, host] : input.absorbed_cells) visit(cell, host);
  for (const auto& [cell, face] : input.face_cells) visit(cell, input.mesh.face_cells[face][0]);
}

}  // namespace vem::pipeline
