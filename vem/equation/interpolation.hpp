#pragma once

#include <map>
#include "vem/base/threads.hpp"
#include "vem/element/element_builder.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/problem/boundary.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/problem/integrator.hpp"

namespace vem {

/// Finds the DOFs of an expression, on one thread.
class Interpolator {
 public:
  Interpolator(const DofMap& dofs, const SolveOptions& options);

  /// The entity must belong to the cell or face that the sampler has entered.
  /// Where the data jumps at a vertex or an edge, it is taken from the side of `towards`, if that is given.
  std::span<const double> dofs_of(Index entity, Sampler& sampler, const Vec3* towards = nullptr);

 private:
  const Entities& entities_;
  const Mesh& mesh_;
  ElementBuilder builder_;
  Integrator integrator_;
  /// By order.
  std::vector<std::vector<double>> nodes_;
  std::vector<double> values_;
  Matrix column_;
};

/// Sets the fixed DOFs. Where two Dirichlet rows meet, the earlier one holds.
class DirichletData {
 public:
  DirichletData(const Discretization& task, const DofSharing& sharing, const FixedEntities& fixed);

  [[nodiscard]] bool depends_on_time();
  /// Takes the rows as they are now.
  void reread();
  void evaluate(double time, std::span<double> u, const Progress& progress);
  /// The values so far.
  Range range();

 private:
  struct Worker {
    explicit Worker(const Discretization& task) : interpolator(task.dofs, task.options) { read(task); }
    void read(const Discretization& task);

    Interpolator interpolator;
    /// By row.
    std::map<Index, Sampler> values;
  };

  Discretization task_;
  const DofMap& dofs_;
  const DofSharing& sharing_;
  const FixedEntities& fixed_;
  PerThread<Worker> workers_;
};

}  // namespace vem
