#pragma once

#include "vem/mesh/interior.hpp"
#include "vem/quality/mesh_quality.hpp"

class vtkUnstructuredGrid;

namespace vem::pipeline {

/// Says in a summary what interior_dofs counts.
inline constexpr const char* dof_note =
    "(unknowns of Space \"Full\", with the whole boundary held at a temperature)";

/// The interior DOFs at orders 1 to 4.
std::array<GlobalIndex, 4> interior_dofs(const Mesh& mesh);
std::array<GlobalIndex, 4> interior_dofs(const InteriorCounts& counts);

/// Sets the field arrays that VEMQuality and AgglomerateMesh share, and returns two lines on the quality.
std::string set_quality_fields(vtkUnstructuredGrid& grid, const QualitySummary& summary,
                               std::span<const GlobalIndex> dofs);

}  // namespace vem::pipeline
