#pragma once

#include "vem/results/estimator.hpp"
#include "vem/solver/boundary_meter.hpp"
#include "vem/solver/checked_solver.hpp"
#include "vem/solver/doubts.hpp"
#include "vem/solver/interpolation.hpp"
#include "vem/solver/loose_bodies.hpp"

namespace vem {

/// The DOFs at one time, and how they were found.
struct State {
  std::vector<double> u;
  HeatBalance balance;
  double residual = 0;
  /// The DOFs of ∂u/∂t.
  std::vector<double> rate;
  /// This rank's part of the heat that holds each fixed DOF.
  std::vector<double> reactions;
  /// Those for T() and radiation.
  int iterations = 0;
  /// Tells the results of those iterations apart. It is 0 for any other state.
  std::int64_t serial = 0;
};

/// Solves (K + σM) u = F + σM h for any time and any history h. With σ = 0 that is the steady problem, and
/// every time scheme here is a sequence of these. Only what depends on time is assembled or factorised again.
/// With T() or radiation each solve is an iteration.
class DiscreteProblem {
 public:
  /// All but the entities must outlive it.
  DiscreteProblem(Entities entities, const Problem& problem, const RowSelection& selection,
                  const SolveOptions& options, double sigma, const Progress& progress);

  /// Takes the rows' values as they are now, and the sources too if so asked. The matrix and its solver stay.
  void change_loads(bool has_new_source);
  /// Makes the next describe() give the warnings so far again.
  void repeat_warnings() { doubts_.repeat(); }

  State initial_state(const Progress& progress);
  /// Starts from the history, or without one from the guess if that is not empty.
  State solve(double time, std::span<const double> history, const Progress& progress,
              std::span<const double> guess = {});
  /// Overwrites the fixed DOFs with their data.
  void impose_dirichlet(double time, std::span<double> u);
  ErrorMap estimate(double time, const State& state, const Progress& progress);
  [[nodiscard]] Extremes extremes(const State& state) const;
  /// All but the estimate.
  Solution describe(double time, const State& state, const Progress& progress);

  [[nodiscard]] const DofMap& dofs() const { return dofs_; }
  [[nodiscard]] GlobalIndex unknowns() const { return solver_.size() - idle_unknowns_; }
  [[nodiscard]] double solve_seconds() const { return solve_seconds_; }

 private:
  void assemble(double time, const Parts& parts, const Progress& progress);
  void move_to(double time, const Progress& progress);
  State solve_linear(double time, std::span<const double> history, std::span<const double> guess,
                     const Progress& progress);
  State iterate(double time, std::span<const double> history, std::vector<double> u,
                const Progress& progress);
  /// Makes T() stand for u.
  void follow(std::span<const double> u);
  /// Makes T() and the system those of a state.
  void return_to(double time, const State& state);
  /// Sets `right_` to F + σM h on this rank, with the condensed moments eliminated. They get A_mm⁻¹ times
  /// theirs.
  void make_right_side(std::span<const double> history);
  /// Needs the stiffness times u, but for its condensed moments, in the fixed rows of `scratch_`.
  void find_balance(State& state, std::span<const double> history);

  const Mesh& mesh_;
  const Problem& problem_;
  const SolveOptions& options_;
  Entities entities_;
  FixedEntities fixed_;
  DofMap dofs_;
  Discretization task_;
  DofSharing sharing_;
  Assembler assembler_;
  DirichletData dirichlet_;
  Parts changing_;
  Parts with_temperature_;
  Pattern pattern_;
  System system_;
  CheckedSolver solver_;
  std::optional<BoundaryMeter> meter_;
  /// Of a steady problem only.
  std::optional<LooseBodies> loose_;

  double assembled_time_;
  /// What must be assembled whatever the time.
  Parts outdated_{true, true, true};
  bool is_prepared_ = false;
  bool has_new_loads_ = false;
  bool has_new_temperature_ = false;
  /// The serials of the last state, and of the one that T() stands for.
  std::int64_t last_serial_ = 0;
  std::int64_t followed_ = 0;
  /// The moments of gaps in the system.
  GlobalIndex idle_unknowns_ = 0;
  /// The heat in and out of the faces that no row matches, in the last balance.
  double unmatched_traffic_ = 0;
  /// Zero on the free DOFs.
  std::vector<double> dirichlet_values_;
  /// What they add to the free rows.
  std::vector<double> lifting_;
  /// M times the DOFs of the function 1.
  std::vector<double> capacities_;
  Range initial_range_;
  std::vector<double> right_;
  std::vector<double> scratch_;
  std::optional<double> condition_;
  double assembly_seconds_ = 0;
  double solve_seconds_ = 0;
  Doubts doubts_;
};

}  // namespace vem
