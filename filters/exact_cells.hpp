#pragma once

class vtkGenericCell;

namespace vem::pipeline {

/// Makes the generic cell hold a cell of this type in a class of ours, where VTK's is wrong. That takes a
/// polyhedron for its bounding box, interpolates wrongly where a cell is concave, and fills the holes of a
/// slice. A boundary cell is one of a lower dimension than its grid.
void use_exact_cells(vtkGenericCell& cell, int type, bool is_boundary);

/// Whether only our class for this type gives the right tetrahedra.
bool is_cut_wrongly(int type);

}  // namespace vem::pipeline
