#pragma once

class vtkGenericCell;

namespace vem::pipeline {

/// Makes the generic cell hold a cell of this type in a class of ours, where VTK's is wrong. That takes a
/// polyhedron for its bounding box, interpolates wrongly where a cell is concave, and fills the holes of a
/// slice.
void use_exact_cells(vtkGenericCell& cell, int type, bool has_solids);

}  // namespace vem::pipeline
