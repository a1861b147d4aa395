#include "vem/linear/petsc_solver.hpp"

#ifdef PARAVEM_HAS_PETSC
#include "vem/base/memory.hpp"
#include "vem/linear/blas_threads.hpp"
#include "vem/linear/coarse_space.hpp"
#include "vem/linear/petsc_matrix.hpp"

namespace vem {
namespace {

using petsc::check;
using petsc::Owned;

// Tight enough that errors of order 1e-6 do not depend on the solver in their sixth digit.
constexpr double relative_tolerance = 1e-12;
constexpr int most_iterations = 1000;

/// A PETSc solver for the free DOFs of all ranks. The derived classes choose the method.
class PetscSolver : public LinearSolver {
 public:
  Outcome solve(std::span<const double> b, std::span<double> x, const Progress& progress) override {
    const petsc::Session session(sharing_.communicator());
    const BlasThreads threads(BlasThreads::one);
    copy_owned(b, right_);
    copy_owned(x, unknowns_);
    progress_ = &progress;
    is_aborted_ = false;
    check(KSPSolve(ksp_, right_, unknowns_));
    if (is_aborted_) throw Aborted();

    const double* values = nullptr;
    check(VecGetArrayRead(unknowns_, &values));
    for (Index dof = 0; dof < count(x); ++dof)
      x[dof] = sharing_.owns(dof) ? values[numbering_.numbers[dof] - numbering_.first_owned] : 0;
    check(VecRestoreArrayRead(unknowns_, &values));
    sharing_.add_parts(x);

    KSPConvergedReason reason{};
    PetscInt iterations = 0;
    check(KSPGetConvergedReason(ksp_, &reason));
    check(KSPGetIterationNumber(ksp_, &iterations));
    if (reason == KSP_DIVERGED_INDEFINITE_MAT) throw NotPositiveDefinite();
    return {reason > 0, is_iterative_ ? static_cast<int>(iterations) : 0};
  }

 protected:
  PetscSolver(MPI_Comm comm, const DofSharing& sharing, const SparseMatrix& matrix)
      : sharing_(sharing), numbering_(sharing.number(std::vector<bool>(matrix.free_size(), true))) {
    petsc::make_matrix(comm, sharing, {matrix.pattern(), matrix.values()}, numbering_, numbering_, matrix_);
    check(MatSetOption(matrix_, MAT_SPD, PETSC_TRUE));
    check(MatCreateVecs(matrix_, unknowns_.address(), right_.address()));
    check(KSPCreate(comm, ksp_.address()));
    check(KSPSetOptionsPrefix(ksp_, "vem_"));
    check(KSPSetOperators(ksp_, matrix_, matrix_));
  }

  [[nodiscard]] KSP ksp() const { return ksp_; }
  [[nodiscard]] const DofSharing::Numbering& numbering() const { return numbering_; }

  void use_conjugate_gradients() {
    is_iterative_ = true;
    check(KSPSetType(ksp_, KSPCG));
    check(KSPSetNormType(ksp_, KSP_NORM_NATURAL));
    check(KSPSetInitialGuessNonzero(ksp_, PETSC_TRUE));
    check(KSPSetTolerances(ksp_, relative_tolerance, 0, PETSC_DEFAULT, most_iterations));
    check(KSPMonitorSet(ksp_, monitor, this, nullptr));
  }

 private:
  void copy_owned(std::span<const double> from, Vec to) const {
    double* values = nullptr;
    check(VecGetArrayWrite(to, &values));
    for (Index dof = 0; dof < count(from); ++dof) {
      if (sharing_.owns(dof)) values[numbering_.numbers[dof] - numbering_.first_owned] = from[dof];
    }
    check(VecRestoreArrayWrite(to, &values));
  }

  /// No exception may pass through PETSc, so an abort ends the iteration instead, on all ranks at once.
  static PetscErrorCode monitor(KSP ksp, PetscInt iteration, PetscReal residual, void* context) {
    auto& self = *static_cast<PetscSolver*>(context);
    if (iteration == 0) self.first_residual_ = residual;
    int stop = 0;
    try {
      self.progress_->report(
          residual > 0
              ? std::clamp(std::log(residual / self.first_residual_) / std::log(relative_tolerance), 0.0, 1.0)
              : 1);
    } catch (const std::exception&) {
      stop = 1;
    }
    MPI_Allreduce(MPI_IN_PLACE, &stop, 1, MPI_INT, MPI_MAX,
                  PetscObjectComm(reinterpret_cast<PetscObject>(ksp)));
    self.is_aborted_ |= stop != 0;
    return KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT,
                            self.is_aborted_ ? 1 : most_iterations);
  }

  const DofSharing& sharing_;
  DofSharing::Numbering numbering_;
  Owned<Mat> matrix_;
  Owned<Vec> unknowns_;
  Owned<Vec> right_;
  Owned<KSP> ksp_;
  const Progress* progress_ = nullptr;
  double first_residual_ = 0;
  bool is_iterative_ = false;
  bool is_aborted_ = false;
};

/// Sets an option of PETSc's, unless the user has set it through PETSC_OPTIONS.
void default_option(const std::string& name, const char* value) {
  PetscBool is_set = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name.c_str(), &is_set));
  if (is_set == PETSC_FALSE) check(PetscOptionsSetValue(nullptr, name.c_str(), value));
}

void use_boomeramg(PC pc, const std::string& prefix) {
  check(PCSetType(pc, PCHYPRE));
  check(PCHYPRESetType(pc, "boomeramg"));
  for (const auto& [name, value] : {std::pair{"coarsen_type", "HMIS"},
                                    {"interp_type", "ext+i"},
                                    {"P_max", "4"},
                                    {"strong_threshold", "0.5"},
                                    {"no_CF", "true"},
                                    {"relax_type_all", "l1scaled-SOR/Jacobi"},
                                    {"relax_type_coarse", "Gaussian-elimination"}}) {
    default_option(prefix + "pc_hypre_boomeramg_" + name, value);
  }
}

/// Incomplete Cholesky of one block. Unlike Gauss-Seidel it copes with the stiff couplings inside slivers.
void factorize_incompletely(KSP block) {
  PC pc = nullptr;
  Mat matrix = nullptr;
  PetscInt size = 0;
  check(KSPGetPC(block, &pc));
  check(KSPGetOperators(block, &matrix, nullptr));
  check(MatGetSize(matrix, &size, nullptr));
  check(PCSetType(pc, size > 0 ? PCICC : PCNONE));
  if (size == 0) return;
  check(PCFactorSetShiftType(pc, MAT_SHIFT_NONE));
  check(PCFactorSetZeroPivot(pc, 0));

  // Where a pivot turns negative, the diagonal is raised in proportion. PETSc's own shift adds the same
  // amount to every row, which ruins a matrix whose rows differ in scale.
  Owned<Mat> raised;
  Owned<Vec> diagonal;
  for (double excess = 0.005;; excess *= 4) {
    Mat factor = nullptr;
    PetscInt positive = 0;
    PCFailedReason failure{};
    check(KSPSetUp(block));
    check(PCGetFailedReasonRank(pc, &failure));
    check(PCFactorGetMatrix(pc, &factor));
    if (failure == PC_NOERROR) check(MatGetInertia(factor, nullptr, nullptr, &positive));
    if (positive == size) return;
    constexpr double hopeless_excess = 100;
    if (excess > hopeless_excess) throw NotPositiveDefinite();
    if (raised == nullptr) {
      check(MatDuplicate(matrix, MAT_COPY_VALUES, raised.address()));
      check(MatCreateVecs(matrix, diagonal.address(), nullptr));
    }
    check(MatGetDiagonal(matrix, diagonal));
    check(VecScale(diagonal, 1 + excess));
    check(MatDiagonalSet(raised, diagonal, INSERT_VALUES));
    check(PCReset(pc));
    check(PCSetFailedReason(pc, PC_NOERROR));
    check(KSPSetOperators(block, matrix, raised));
  }
}

class MultigridSolver : public PetscSolver {
 public:
  MultigridSolver(MPI_Comm comm, const DofMap& dofs, const DofSharing& sharing, const SparseMatrix& matrix,
                  std::span<const LinearDof> linear, const Progress& progress)
      : PetscSolver(comm, sharing, matrix) {
    use_conjugate_gradients();
    PC pc = nullptr;
    check(KSPGetPC(ksp(), &pc));
    if (dofs.entities().order() == 1) {
      use_boomeramg(pc, "-vem_");
    } else {
      use_two_levels(comm, pc, sharing, vertex_coarse_space(dofs, linear));
    }
    progress.report(0.2);
    sharing.communicator().check();
    check(KSPSetFromOptions(ksp()));
    check(KSPSetUp(ksp()));
    if (blocks_ == nullptr) return;
    progress.report(0.6);
    sharing.communicator().check();
    check(PCSetUp(blocks_));
    if (cuts_ != nullptr) check(PCSetUp(cuts_));
    KSP* block = nullptr;
    check(PCBJacobiGetSubKSP(blocks_, nullptr, nullptr, &block));
    factorize_incompletely(*block);
    if (cuts_ == nullptr) return;
    check(PCASMGetSubKSP(cuts_, nullptr, nullptr, &block));
    factorize_incompletely(*block);
  }

  [[nodiscard]] std::string name() const override { return "Conjugate gradients with BoomerAMG"; }

 private:
  void use_two_levels(MPI_Comm comm, PC pc, const DofSharing& sharing, const CoarseSpace& space) {
    const DofSharing::Numbering vertices = sharing.number(space.is_vertex);
    if (vertices.total == 0) return use_blocks(pc, sharing);
    Owned<Mat> extension;
    petsc::make_matrix(comm, sharing, {space.pattern, space.values, true}, numbering(), vertices, extension);
    check(PCSetType(pc, PCMG));
    check(PCMGSetLevels(pc, 2, nullptr));
    check(PCMGSetGalerkin(pc, PC_MG_GALERKIN_BOTH));
    check(PCMGSetInterpolation(pc, 1, extension));

    // Adding the levels keeps the preconditioner positive however weak the smoother is, and is the faster
    // here.
    check(PCMGSetType(pc, PC_MG_ADDITIVE));

    KSP level = nullptr;
    PC level_pc = nullptr;
    check(PCMGGetSmoother(pc, 1, &level));
    check(KSPSetType(level, KSPPREONLY));
    check(KSPGetPC(level, &level_pc));
    use_blocks(level_pc, sharing);
    check(PCMGGetCoarseSolve(pc, &level));
    check(KSPGetPC(level, &level_pc));
    use_boomeramg(level_pc, "-vem_mg_coarse_");
  }

  /// A block for each rank, and one more for the cells along its cuts, whose couplings the first kind severs.
  void use_blocks(PC pc, const DofSharing& sharing) {
    if (!sharing.communicator().distributed()) return check(PCSetType(blocks_ = pc, PCBJACOBI));
    std::vector<int> holders(numbering().numbers.size(), 1);
    sharing.combine(std::span(holders), std::plus{});
    std::vector<PetscInt> shared;
    for (Index dof = 0; dof < count(holders); ++dof) {
      if (holders[dof] > 1 && sharing.owns(dof))
        shared.push_back(static_cast<PetscInt>(numbering().numbers[dof]));
    }
    Owned<IS> on_cuts;
    check(
        ISCreateGeneral(PETSC_COMM_SELF, count(shared), shared.data(), PETSC_COPY_VALUES, on_cuts.address()));
    sharing.communicator().check();
    check(PCSetType(pc, PCCOMPOSITE));
    check(PCCompositeSetType(pc, PC_COMPOSITE_ADDITIVE));
    check(PCCompositeAddPCType(pc, PCBJACOBI));
    check(PCCompositeAddPCType(pc, PCASM));
    check(PCCompositeGetPC(pc, 0, &blocks_));
    check(PCCompositeGetPC(pc, 1, &cuts_));
    check(PCASMSetType(cuts_, PC_ASM_BASIC));
    check(PCASMSetLocalSubdomains(cuts_, 1, on_cuts.address(), nullptr));
    check(PCASMSetOverlap(cuts_, 1));
  }

  PC blocks_ = nullptr;
  PC cuts_ = nullptr;
};

class MumpsSolver : public PetscSolver {
 public:
  MumpsSolver(MPI_Comm comm, const DofSharing& sharing, const SparseMatrix& matrix, double memory)
      : PetscSolver(comm, sharing, matrix) {
    // The places of settings and results in MUMPS's ICNTL, INFO and INFOG.
    constexpr int extra_workspace_percent = 14;
    constexpr int greatest_megabytes = 23;
    constexpr int estimated_megabytes = 15;
    constexpr int status = 1;
    constexpr int negative_pivots = 12;
    constexpr int singular = -10;
    PC pc = nullptr;
    Mat factor = nullptr;
    check(KSPSetType(ksp(), KSPPREONLY));
    check(KSPGetPC(ksp(), &pc));
    check(PCSetType(pc, PCCHOLESKY));
    check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    check(PCFactorSetUpMatSolverType(pc));
    check(PCFactorGetMatrix(pc, &factor));
    check(MatMumpsSetIcntl(factor, extra_workspace_percent, 50));
    check(KSPSetFromOptions(ksp()));
    const BlasThreads threads(BlasThreads::all);
    // Capping the memory makes MUMPS stop after its analysis if it needs more.
    check(MatMumpsSetIcntl(factor, greatest_megabytes,
                           static_cast<PetscInt>(std::clamp(memory / 1e6, 1.0, 1e9))));
    check(KSPSetUp(ksp()));

    PetscInt outcome = 0;
    PetscInt negatives = 0;
    PetscInt megabytes = 0;
    check(MatMumpsGetInfog(factor, status, &outcome));
    check(MatMumpsGetInfog(factor, negative_pivots, &negatives));
    check(MatMumpsGetInfo(factor, estimated_megabytes, &megabytes));
    if (outcome == singular || (outcome >= 0 && negatives > 0)) throw NotPositiveDefinite();
    if (outcome >= 0) return;
    require_memory(1e6 * megabytes, memory, "The factorisation", "Use LinearSolver \"Iterative\".");
    fail("MUMPS stopped with status ", outcome,
         ", most likely for lack of memory. Use LinearSolver \"Iterative\".");
  }

  [[nodiscard]] std::string name() const override { return "Cholesky (MUMPS)"; }
};

}  // namespace

bool has_petsc() { return true; }

std::unique_ptr<LinearSolver> make_multigrid_solver(const DofMap& dofs, const DofSharing& sharing,
                                                    const SparseMatrix& matrix,
                                                    std::span<const LinearDof> linear,
                                                    const Progress& progress) {
  const petsc::Session session(sharing.communicator());
  return std::make_unique<MultigridSolver>(session.comm(), dofs, sharing, matrix, linear, progress);
}

std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                double memory) {
  const petsc::Session session(sharing.communicator());
  return std::make_unique<MumpsSolver>(session.comm(), sharing, matrix, memory);
}

}  // namespace vem

#else

namespace vem {

bool has_petsc() { return false; }

std::unique_ptr<LinearSolver> make_multigrid_solver(const DofMap& /*dofs*/, const DofSharing& /*sharing*/,
                                                    const SparseMatrix& /*matrix*/,
                                                    std::span<const LinearDof> /*linear*/,
                                                    const Progress& /*progress*/) {
  return nullptr;
}

std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& /*sharing*/, const SparseMatrix& /*matrix*/,
                                                double /*memory*/) {
  return nullptr;
}

}  // namespace vem

#endif
