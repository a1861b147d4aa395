#include "vem/results/left_out.hpp"

#include "vem/mesh/interior.hpp"

namespace vem {

void blank_left_out_cells(const Mesh& mesh, Solution& solution) {
  CellPolynomials& polynomials = solution.polynomials;
  const std::size_t size = polynomial_count(mesh.dimension, polynomials.order);
  for (Index cell = 0; cell < count(solution.left_out_cells); ++cell) {
    if (!solution.leaves_out(cell)) continue;
    for (const Index vertex : mesh.cell_vertices[cell]) solution.vertex_values[vertex] = NAN;
    solution.cell_means[cell] = NAN;
    solution.cell_fluxes[cell] = {};
    if (!polynomials.coefficients.empty()) polynomials.coefficients[cell * size] = NAN;
  }
}

}  // namespace vem
