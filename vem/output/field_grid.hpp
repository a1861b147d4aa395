#pragma once

#include "vem/input/input.hpp"
#include "vem/output/field_mesh.hpp"
#include "vem/problem/named_groups.hpp"
#include "vem/results/split_solution.hpp"

namespace vem::pipeline {

/// Makes the Field output for the solutions of one Solver, which share its points and cells.
class FieldGrid {
 public:
  /// Needs the solution's polynomials with their fluxes, as does make().
  FieldGrid(const Input& input, const NamedGroups& groups, const Solution& solution,
            const Progress& progress);

  /// False if the conductivity has come to jump elsewhere.
  [[nodiscard]] bool fits(const Solution& solution) const {
    return in_detail(solution).polynomials.interfaces == interfaces_;
  }
  /// With the point arrays u and Flux, and each simplex's cell as SourceCellId. A vertex has its own value,
  /// and any other point the mean of the polynomials that meet there.
  [[nodiscard]] vtkSmartPointer<vtkUnstructuredGrid> make(const Solution& whole,
                                                          const Progress& progress) const;

 private:
  /// At order 1, the value at a cell's centre that gives it the integral of its polynomial.
  [[nodiscard]] double balancing_value(Index cell, const CellPolynomials& polynomials,
                                       std::span<const double> values) const;

  int dimension_;
  std::vector<char> interfaces_;
  FieldMesh field_;
  vtkSmartPointer<vtkUnstructuredGrid> bare_;
};

}  // namespace vem::pipeline
