#pragma once

#include "filters/input/input.hpp"
#include "vem/results/solution.hpp"

namespace vem::filters {

/// The cells cut into simplices of the solution's order, with Π⁰u as the point array u and each one's cell as
/// SourceCellId. Simplices share no points, since Π⁰u jumps a little between cells.
vtkSmartPointer<vtkUnstructuredGrid> make_field_grid(const Input& input, const CellPolynomials& polynomials,
                                                     const Progress& progress);

}  // namespace vem::filters
