#pragma once

#include "vem/io/mesh_builder.hpp"

namespace vem {

/// Adds the cell that these faces close, as one of VTK's own shapes if it is one. In 2D they are edges.
/// Returns none if the edges make no single loop.
Index add_cell_of_faces(Lists& faces, int dimension, MeshBuilder& builder);

}  // namespace vem
