#pragma once

#include "vem/cut/locator.hpp"

// Where the data on new faces and vertices comes from.
namespace vem::cutting {

/// For each face, the input's faces under it, or its cells if it is a closed surface. None if a cut made it.
Overlaps face_overlaps(const Mesh& input, const CutMesh& result, const Progress& progress);

/// For each vertex, the corners of the smallest old vertex, edge, face or cell that it lies on, with weights
/// that are exact for linear data. Inside a closed surface, those of the vertices that it was cut between.
Overlaps vertex_sources(const Mesh& input, const CutMesh& result, const Progress& progress);

}  // namespace vem::cutting
