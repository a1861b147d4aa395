#pragma once

#include "vem/import/grid.hpp"
#include "vem/import/grid_cells.hpp"

namespace vem {

/// Finds the faces that a grid's cells of one dimension less lie on: by their points where that works, and
/// else by position. `point_vertices` gives each point's vertex or none, and gains those that only these
/// cells have.
std::vector<FaceCell> find_face_cells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
                                      std::vector<Index>& point_vertices);

}  // namespace vem
