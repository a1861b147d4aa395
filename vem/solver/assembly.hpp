#pragma once

#include "vem/base/threads.hpp"
#include "vem/linear/sparse_matrix.hpp"
#include "vem/results/solution.hpp"
#include "vem/solver/cell_assembler.hpp"

namespace vem {

inline constexpr double doubtful_jump = 2;

/// This rank's part of the discrete problem at one time.
struct System {
  System(const Pattern& pattern, Index free_size) : stiffness(pattern, free_size), mass(pattern, free_size) {}

  /// Diffusion, reaction and Robin terms, and σ times the mass matrix. Where the moments m of a cell are
  /// condensed, the other DOFs o have the Schur complement, the block mm holds A_mm⁻¹, and the block mo
  /// A_mm⁻¹ A_mo.
  SparseMatrix stiffness;
  /// For the heat equation only.
  SparseMatrix mass;
  std::vector<double> source;
  std::vector<double> boundary_load;

  // The rest gathers the like-named members of CellTerms.
  std::vector<double> reaction;
  std::vector<LinearDof> linear;
  Supply total_source;
  std::vector<Supply> row_supplies;
  std::vector<RowSupply> face_supplies;
  std::vector<RowWeight> row_weights;
  std::vector<RowWeight> gap_weights;
  std::vector<char> anchored_cells;
  std::vector<char> cracks;
  /// For each of the ordered cells that keeps a summary, its DOFs, and their shares in its mean and flux.
  Lists cell_dofs;
  std::vector<std::array<double, 4>> summaries;
  double worst_projection_error = 0;
  Index worst_cell = none;
  /// The cells in which the conductivity jumps by more than doubtful_jump, and the worst of them.
  Index cells_with_jumps = 0;
  double worst_jump = 1;
  Index worst_jump_cell = none;
};

/// Assembles on all threads, with sums in the same order however many there are.
class Assembler {
 public:
  explicit Assembler(const Discretization& task);

  [[nodiscard]] Parts parts_that_depend_on_time() { return workers_[0].parts_that_depend_on_time(); }
  [[nodiscard]] Parts parts_that_depend_on_temperature() {
    return workers_[0].parts_that_depend_on_temperature();
  }
  /// See CellAssembler.
  void reread(const Parts& parts);
  /// Replaces the given parts of the system.
  void assemble(double time, const Parts& parts, System& system, const Progress& progress);
  /// Fills the vertex values, means and fluxes.
  void summarize_cells(const System& system, std::span<const double> u, Solution& solution);
  /// Of all that it has assembled.
  DataBounds bounds();

 private:
  void clear(const Parts& parts, System& system);
  /// Takes places among the ordered cells.
  void add_batch(std::span<const Index> places, const Parts& parts, const DataScales& scales, System& system);

  const DofMap& dofs_;
  const RowSelection& selection_;
  bool has_mass_;
  PerThread<CellAssembler> workers_;
  std::vector<CellTerms> batch_;
  PerThread<std::vector<Index>> columns_;
};

}  // namespace vem
