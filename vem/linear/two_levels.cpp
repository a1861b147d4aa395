#ifdef PARAVEM_HAS_PETSC
#include "vem/linear/two_levels.hpp"

namespace vem::petsc {
namespace {

/// No exception may pass through PETSc.
template <class Work>
PetscErrorCode guarded(const Work& work) {
  try {
    work();
  } catch (const std::bad_alloc&) {
    return PETSC_ERR_MEM;
  } catch (const std::exception&) {
    return PETSC_ERR_LIB;
  }
  return {};
}

/// Pᵀ A P for this rank's part of A, with rows and columns numbered as the DOFs.
SparseRows coarse_rows(const CoarseSpace& space, const SparseMatrix& matrix) {
  const SparseRows lower = space.prolongation.coarsen(LowerRows::of(matrix));
  SparseRows rows = symmetric_rows(lower.pattern, lower.values, lower.pattern.rows());
  for (Index& column : rows.pattern.columns) column = space.dofs[column];
  std::vector<Index> starts;
  for (Index place = 0; place < count(space.dofs); ++place)
    starts.resize(space.dofs[place] + 1, rows.pattern.starts[place]);
  starts.resize(matrix.free_size() + 1, rows.pattern.starts.back());
  rows.pattern.starts = std::move(starts);
  return rows;
}

template <class Callback>
PetscErrorCode set_product(Mat shell, PetscErrorCode (*set)(Mat, MatOperation, Callback),
                           PetscErrorCode (*multiply)(Mat, Vec, Vec)) {
  // The type that stands for any callback differs between versions.
  return set(shell, MATOP_MULT, reinterpret_cast<Callback>(reinterpret_cast<void (*)()>(multiply)));
}

}  // namespace

TwoLevels::TwoLevels(MPI_Comm comm, const DofSharing& sharing, const DofSharing::Numbering& numbering,
                     const SparseMatrix& matrix, CoarseSpace extension, const Progress& progress)
    : matrix_(matrix), coarse_space_(std::move(extension)), coarse_values_(coarse_space_.dofs.size()) {
  std::vector<bool> is_vertex(matrix.free_size(), false);
  for (const Index dof : coarse_space_.dofs) is_vertex[dof] = true;
  const DofSharing::Numbering vertices = sharing.number(is_vertex);
  if (vertices.total > 0) {
    coarse_matrix_.emplace(comm, sharing, coarse_rows(coarse_space_, matrix), vertices);
    progress.report(0.2);
    sharing.communicator().check();
    coarse_.emplace(comm, vertices, false);
    check(PCCreate(comm, multigrid_.address()));
    check(PCSetOptionsPrefix(multigrid_, "vem_mg_coarse_"));
    check(PCSetOperators(multigrid_, *coarse_matrix_, *coarse_matrix_));
    use_boomeramg(multigrid_, "-vem_mg_coarse_");
    check(PCSetFromOptions(multigrid_));
    sharing.communicator().check();
    check(PCSetUp(multigrid_));
  }
  smoother_.emplace(matrix, sharing, numbering, progress.part(0.5, 1));
  for (Index dof = 0; dof < matrix.free_size(); ++dof) {
    if (!sharing.owns(dof)) foreign_.push_back(dof);
  }
  saved_.resize(foreign_.size());
  sharing.communicator().check();
  fine_.emplace(comm, numbering, true);
  const auto size = static_cast<PetscInt>(numbering.owned);
  check(MatCreateShell(comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, shell_.address()));
}

void TwoLevels::precondition(std::span<const double> residual, std::span<double> result) {
  if (coarse_) {
    // A shared DOF counts on its owner alone.
    std::span<const double> owned = residual;
    if (!foreign_.empty()) {
      std::copy(residual.begin(), residual.end(), result.begin());
      for (const Index dof : foreign_) result[dof] = 0;
      owned = result;
    }
    coarse_space_.prolongation.restrict(owned, coarse_values_);
    coarse_->apply(coarse_values_, [&](Vec from, Vec to) { check(PCApply(multigrid_, from, to)); });
  }
  smoother_->apply(residual, result);
  if (!coarse_) return;
  for (std::size_t i = 0; i < foreign_.size(); ++i) saved_[i] = result[foreign_[i]];
  coarse_space_.prolongation.extend(coarse_values_, result);
  for (std::size_t i = 0; i < foreign_.size(); ++i) result[foreign_[i]] = saved_[i];
}

void TwoLevels::attach(KSP ksp) {
  const auto multiply = +[](Mat shell, Vec from, Vec to) {
    return guarded([&] {
      TwoLevels* self = nullptr;
      check(MatShellGetContext(shell, &self));
      self->fine_->apply(from, to, [&](auto x, auto y) { self->matrix_.multiply_free(x, y); });
    });
  };
  const auto apply = +[](PC pc, Vec from, Vec to) {
    return guarded([&] {
      TwoLevels* self = nullptr;
      check(PCShellGetContext(pc, &self));
      self->fine_->apply(from, to, [&](auto x, auto y) { self->precondition(x, y); });
    });
  };
  check(set_product(shell_, MatShellSetOperation, multiply));
  check(KSPSetOperators(ksp, shell_, shell_));
  PC pc = nullptr;
  check(KSPGetPC(ksp, &pc));
  check(PCSetType(pc, PCSHELL));
  check(PCShellSetContext(pc, this));
  check(PCShellSetApply(pc, apply));
}

}  // namespace vem::petsc
#endif
