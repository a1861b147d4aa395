#pragma once

#include "vem/base/threads.hpp"
#include "vem/linear/sparse_matrix.hpp"
#include "vem/results/solution.hpp"
#include "vem/solver/cell_assembler.hpp"

namespace vem {

/// This rank's part of the discrete problem at one time.
struct System {
  System(const Pattern& pattern, Index free_size) : stiffness(pattern, free_size), mass(pattern, free_size) {}

  /// Diffusion, reaction and Robin terms.
  SparseMatrix stiffness;
  /// For the heat equation only.
  SparseMatrix mass;
  std::vector<double> source;
  std::vector<double> boundary_load;

  // The rest gathers the like-named members of CellTerms.
  std::vector<double> reaction;
  std::vector<LinearDof> linear;
  std::vector<double> row_supplies;
  std::vector<RowWeight> row_weights;
  std::vector<char> anchored_cells;
  /// For each cell its DOFs, and their shares in its mean and flux.
  Lists cell_dofs;
  std::vector<std::array<double, 4>> summaries;
  double worst_projection_error = 0;
  Index worst_cell = none;
};

/// Assembles on all threads, with sums in the same order however many there are.
class Assembler {
 public:
  Assembler(const DofMap& dofs, const Problem& problem, const Boundary& boundary,
            const SolveOptions& options);

  [[nodiscard]] Parts parts_that_depend_on_time() { return workers_[0].parts_that_depend_on_time(); }
  /// Replaces the given parts of the system.
  void assemble(double time, const Parts& parts, System& system, const Progress& progress);

 private:
  void clear(const Parts& parts, System& system) const;
  void add_batch(std::span<const Index> cells, const Parts& parts, System& system);

  const DofMap& dofs_;
  const Boundary& boundary_;
  bool has_mass_;
  PerThread<CellAssembler> workers_;
  std::vector<CellTerms> batch_;
};

/// Fills the vertex values, means and fluxes.
void summarize_cells(const DofMap& dofs, const System& system, std::span<const double> u, Solution& solution);

}  // namespace vem
