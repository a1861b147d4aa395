#pragma once

#include "vem/base/threads.hpp"
#include "vem/element/element_builder.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/problem/boundary.hpp"
#include "vem/problem/integrator.hpp"

namespace vem {

/// Finds the DOFs of an expression, on one thread.
class Interpolator {
 public:
  Interpolator(const DofMap& dofs, const SolveOptions& options);

  /// The entity must belong to the cell or face that the sampler has entered.
  std::span<const double> dofs_of(Index entity, Sampler& sampler);

 private:
  const Entities& entities_;
  const Mesh& mesh_;
  ElementBuilder builder_;
  Integrator integrator_;
  std::vector<double> nodes_;
  std::vector<double> values_;
  Matrix factor_;
  Matrix column_;
};

/// Sets the fixed DOFs. Where two Dirichlet rows meet, the earlier one holds.
class DirichletData {
 public:
  DirichletData(const DofMap& dofs, const DofSharing& sharing, const Problem& problem,
                const Boundary& boundary, const SolveOptions& options);

  [[nodiscard]] bool depends_on_time();
  void evaluate(double time, std::span<double> u, const Progress& progress);

 private:
  struct Worker {
    Worker(const DofMap* dofs, const Problem* problem, const Boundary* boundary, const SolveOptions* options)
        : interpolator(*dofs, *options), rows(dofs->mesh(), *problem, *boundary) {}
    Interpolator interpolator;
    RowSamplers rows;
  };

  const DofMap& dofs_;
  const DofSharing& sharing_;
  const Boundary& boundary_;
  std::span<const Index> fixed_entities_;
  PerThread<Worker> workers_;
};

/// All DOFs of the initial value. Where it comes from cell arrays, shared DOFs get the mean over their cells.
std::vector<double> initial_dofs(const DofMap& dofs, const DofSharing& sharing, const Problem& problem,
                                 const SolveOptions& options, const Progress& progress);

}  // namespace vem
