#pragma once

class vtkAlgorithm;

namespace vem::client {

/// From 5.13, ParaView forgets to name an array when it triangulates poly data for a display. It then warns
/// at every update, and draws the triangles' edges. This names it for one geometry representation.
void name_wireframe_ids(vtkAlgorithm& representation);

}  // namespace vem::client
