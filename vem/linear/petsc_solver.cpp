#include "vem/linear/petsc_solver.hpp"

#ifdef PARAVEM_HAS_PETSC
#include <algorithm>
#include <cmath>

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

bool has_option(const std::string& name) {
  PetscBool is_set = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name.c_str(), &is_set));
  return is_set == PETSC_TRUE;
}

struct Tolerances {
  explicit Tolerances(KSP ksp) {
    check(KSPGetTolerances(ksp, &relative, &absolute, &divergence, &iterations));
  }
  [[nodiscard]] PetscErrorCode apply(KSP ksp, PetscInt most) const {
    return KSPSetTolerances(ksp, relative, absolute, divergence, most);
  }

  PetscReal relative = 0;
  PetscReal absolute = 0;
  PetscReal divergence = 0;
  PetscInt iterations = 0;
};

/// A PETSc solver for the free DOFs of all ranks. The derived classes choose the method.
class PetscSolver : public LinearSolver {
 public:
  Outcome solve(std::span<const double> b, std::span<double> x, const Progress& progress) override {
    const petsc::Session session(sharing_.communicator());
    const BlasThreads threads(BlasThreads::one);
    copy_owned(b, 0, right_);
    const int exponent = extreme_exponent(right_);
    if (exponent != 0) copy_owned(b, -exponent, right_);
    copy_owned(x, -exponent, unknowns_);
    if (is_iterative_) rescale_guess();
    const Tolerances tolerances(ksp_);
    tolerances_ = &tolerances;
    progress_ = &progress;
    is_aborted_ = false;
    check(KSPSolve(ksp_, right_, unknowns_));
    check(tolerances.apply(ksp_, tolerances.iterations));
    if (is_aborted_) throw Aborted();

    const double* values = nullptr;
    check(VecGetArrayRead(unknowns_, &values));
    for (Index dof = 0; dof < count(x); ++dof)
      x[dof] = sharing_.owns(dof) ? std::ldexp(values[place_of(dof)], exponent) : 0;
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
    // Few other methods have this norm.
    if (!has_option("-vem_ksp_type")) check(KSPSetNormType(ksp_, KSP_NORM_NATURAL));
    check(KSPSetInitialGuessNonzero(ksp_, PETSC_TRUE));
    // The error of conjugate gradients never grows, so a large residual is no reason to stop.
    check(KSPSetTolerances(ksp_, relative_tolerance, 0, PETSC_MAX_REAL, most_iterations));
    check(KSPMonitorSet(ksp_, monitor, this, nullptr));
  }

 private:
  [[nodiscard]] GlobalIndex place_of(Index dof) const {
    return numbering_.numbers[dof] - numbering_.first_owned;
  }

  /// Copies the values times two to the `exponent`.
  void copy_owned(std::span<const double> from, int exponent, Vec to) const {
    double* values = nullptr;
    check(VecGetArrayWrite(to, &values));
    for (Index dof = 0; dof < count(from); ++dof) {
      if (sharing_.owns(dof)) values[place_of(dof)] = std::ldexp(from[dof], exponent);
    }
    check(VecRestoreArrayWrite(to, &values));
  }

  /// The binary exponent of the largest entry if squares of it may leave the range of doubles, or else 0.
  static int extreme_exponent(Vec vector) {
    constexpr int safe_exponent = 200;
    PetscReal largest = 0;
    check(VecNorm(vector, NORM_INFINITY, &largest));
    const int exponent = largest > 0 && std::isfinite(largest) ? std::ilogb(largest) : 0;
    return std::abs(exponent) > safe_exponent ? exponent : 0;
  }

  /// Takes the multiple of the guess with the least error in energy. After a long step of cooling the guess
  /// is so much larger than the solution that its rounding errors alone would swamp it.
  void rescale_guess() {
    Owned<Vec> product;
    double work = 0;
    double energy = 0;
    check(VecDuplicate(unknowns_, product.address()));
    check(MatMult(matrix_, unknowns_, product));
    check(VecDot(unknowns_, right_, &work));
    check(VecDot(unknowns_, product, &energy));
    const double factor = work / energy;
    check(std::isnormal(factor) ? VecScale(unknowns_, factor) : VecZeroEntries(unknowns_));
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
    return self.is_aborted_ ? self.tolerances_->apply(ksp, 1) : PetscErrorCode{};
  }

  const DofSharing& sharing_;
  DofSharing::Numbering numbering_;
  Owned<Mat> matrix_;
  Owned<Vec> unknowns_;
  Owned<Vec> right_;
  Owned<KSP> ksp_;
  const Tolerances* tolerances_ = nullptr;
  const Progress* progress_ = nullptr;
  double first_residual_ = 0;
  bool is_iterative_ = false;
  bool is_aborted_ = false;
};

/// Sets an option of PETSc's, unless the user has set it through PETSC_OPTIONS.
void default_option(const std::string& name, const char* value) {
  if (!has_option(name)) check(PetscOptionsSetValue(nullptr, name.c_str(), value));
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
    check(PCGetFailedReason(pc, &failure));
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

template <class Handle>
bool has_type(Handle object, const char* type) {
  PetscBool same = PETSC_FALSE;
  check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(object), type, &same));
  return same == PETSC_TRUE;
}

/// Factorises the blocks of the finest level. PETSC_OPTIONS may have replaced any part of the preconditioner,
/// so they are looked up, not remembered. A block for which the user has chosen a method keeps it.
void factorize_blocks(PC pc) {
  PetscInt parts = 0;
  PC part = nullptr;
  if (has_type(pc, PCMG)) {
    KSP smoother = nullptr;
    check(PCMGGetLevels(pc, &parts));
    check(PCMGGetSmoother(pc, parts - 1, &smoother));
    check(KSPGetPC(smoother, &part));
    factorize_blocks(part);
  } else if (has_type(pc, PCCOMPOSITE)) {
    check(PCCompositeGetNumberPC(pc, &parts));
    // Setting up involves all ranks, so it comes before any factorisation can fail on one.
    for (const auto step : {+[](PC each) { check(PCSetUp(each)); }, factorize_blocks}) {
      for (PetscInt i = 0; i < parts; ++i) {
        check(PCCompositeGetPC(pc, i, &part));
        step(part);
      }
    }
  } else if (has_type(pc, PCBJACOBI) || has_type(pc, PCASM)) {
    KSP* blocks = nullptr;
    check(PCSetUp(pc));
    check((has_type(pc, PCASM) ? PCASMGetSubKSP : PCBJacobiGetSubKSP)(pc, &parts, nullptr, &blocks));
    for (KSP block : std::span(blocks, parts)) {
      const char* prefix = nullptr;
      check(KSPGetOptionsPrefix(block, &prefix));
      if (!has_option(message("-", prefix == nullptr ? "" : prefix, "pc_type")))
        factorize_incompletely(block);
    }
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
    progress.report(0.6);
    sharing.communicator().check();
    factorize_blocks(pc);
    if (has_option("-vem_ksp_type") || has_option("-vem_pc_type")) {
      KSPType method = nullptr;
      PCType preconditioner = nullptr;
      check(KSPGetType(ksp(), &method));
      check(PCGetType(pc, &preconditioner));
      name_ = message("PETSc's ", method, " with ", preconditioner);
    }
  }

  [[nodiscard]] std::string name() const override { return name_; }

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
    if (!sharing.communicator().distributed()) return check(PCSetType(pc, PCBJACOBI));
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
    PC cuts = nullptr;
    check(PCCompositeGetPC(pc, 1, &cuts));
    check(PCASMSetType(cuts, PC_ASM_BASIC));
    check(PCASMSetLocalSubdomains(cuts, 1, on_cuts.address(), nullptr));
    check(PCASMSetOverlap(cuts, 1));
  }

  std::string name_ = "Conjugate gradients with BoomerAMG";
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
    // The options come first, because a method that they name is meant for the iterative solver.
    check(KSPSetFromOptions(ksp()));
    check(KSPSetType(ksp(), KSPPREONLY));
    check(KSPSetNormType(ksp(), KSP_NORM_NONE));
    check(KSPGetPC(ksp(), &pc));
    check(PCSetType(pc, PCCHOLESKY));
    check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    check(PCFactorSetUpMatSolverType(pc));
    check(PCFactorGetMatrix(pc, &factor));
    check(MatMumpsSetIcntl(factor, extra_workspace_percent, 50));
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
