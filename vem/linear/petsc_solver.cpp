#include "vem/linear/petsc_solver.hpp"

#ifdef PARAVEM_HAS_PETSC
#include <algorithm>
#include <cmath>

#include "vem/base/memory.hpp"
#include "vem/linear/blas_threads.hpp"
#include "vem/linear/two_levels.hpp"

namespace vem {
namespace {

using petsc::check;
using petsc::has_option;
using petsc::Owned;

constexpr int most_iterations = 1000;

double scaled(double value, int exponent) { return exponent == 0 ? value : std::ldexp(value, exponent); }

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
    if (right_ == nullptr) check(MatCreateVecs(system_matrix(), unknowns_.address(), right_.address()));
    copy_owned(b, 0, right_);
    const int exponent = extreme_exponent(right_);
    if (exponent != 0) copy_owned(b, -exponent, right_);
    copy_owned(x, -exponent, unknowns_);
    if (is_iterative_) rescale_guess();
    const Tolerances tolerances(ksp_);
    tolerances_ = &tolerances;
    progress_ = &progress;
    is_aborted_ = false;
    check(tolerances.apply(ksp_, std::min<PetscInt>(tolerances.iterations, patience_)));
    sharing_.communicator().check();
    check(KSPSolve(ksp_, right_, unknowns_));
    check(tolerances.apply(ksp_, tolerances.iterations));
    if (is_aborted_) throw Aborted();

    const double* values = nullptr;
    check(VecGetArrayRead(unknowns_, &values));
    for (Index dof = 0; dof < count(x); ++dof)
      x[dof] = sharing_.owns(dof) ? scaled(values[place_of(dof)], exponent) : 0;
    check(VecRestoreArrayRead(unknowns_, &values));
    sharing_.add_parts(x);

    KSPConvergedReason reason{};
    PetscInt iterations = 0;
    check(KSPGetConvergedReason(ksp_, &reason));
    check(KSPGetIterationNumber(ksp_, &iterations));
    if (reason == KSP_DIVERGED_INDEFINITE_MAT) throw NotPositiveDefinite();
    return {reason > 0, is_iterative_ ? static_cast<int>(iterations) : 0};
  }

  void set_patience(int iterations) override { patience_ = iterations; }

 protected:
  PetscSolver(const DofSharing& sharing, Index size)
      : sharing_(sharing),
        numbering_(sharing.number(std::vector<bool>(size, true))),
        ksp_(sharing.communicator()) {
    if (numbering_.total > std::numeric_limits<PetscInt>::max()) {
      fail("There are ", numbering_.total,
           " DOFs, more than this PETSc can number. Build with one that has 64-bit indices.");
    }
    check(KSPSetOptionsPrefix(ksp_, "vem_"));
  }

  /// Gives PETSc the entries of the matrix.
  void assemble(const SparseMatrix& matrix) {
    assembled_.emplace(comm(), sharing_,
                       symmetric_rows(matrix.pattern(), matrix.values(), matrix.free_size()), numbering_);
    check(MatSetOption(*assembled_, MAT_SPD, PETSC_TRUE));
    check(KSPSetOperators(ksp_, *assembled_, *assembled_));
  }

  [[nodiscard]] MPI_Comm comm() const { return ksp_.comm(); }
  [[nodiscard]] KSP ksp() const { return ksp_; }
  [[nodiscard]] const DofSharing::Numbering& numbering() const { return numbering_; }

  void use_conjugate_gradients(double relative_tolerance) {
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
  [[nodiscard]] Mat system_matrix() const {
    Mat result = nullptr;
    check(KSPGetOperators(ksp_, &result, nullptr));
    return result;
  }
  [[nodiscard]] GlobalIndex place_of(Index dof) const {
    return numbering_.numbers[dof] - numbering_.first_owned;
  }

  /// Copies the values times two to the `exponent`.
  void copy_owned(std::span<const double> from, int exponent, Vec to) const {
    double* values = nullptr;
    check(VecGetArrayWrite(to, &values));
    for (Index dof = 0; dof < count(from); ++dof) {
      if (sharing_.owns(dof)) values[place_of(dof)] = scaled(from[dof], exponent);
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
    check(MatMult(system_matrix(), unknowns_, product));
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
      self.progress_->report(residual > 0 ? std::clamp(std::log(residual / self.first_residual_) /
                                                           std::log(self.tolerances_->relative),
                                                       0.0, 1.0)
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
  std::optional<petsc::AssembledMatrix> assembled_;
  Owned<Vec> unknowns_;
  Owned<Vec> right_;
  petsc::JointKsp ksp_;
  const Tolerances* tolerances_ = nullptr;
  const Progress* progress_ = nullptr;
  double first_residual_ = 0;
  int patience_ = std::numeric_limits<int>::max();
  bool is_iterative_ = false;
  bool is_aborted_ = false;
};

class MultigridSolver : public PetscSolver {
 public:
  MultigridSolver(const DofSharing& sharing, const SparseMatrix& matrix, std::optional<CoarseSpace> extension,
                  double tolerance, const Progress& progress)
      : PetscSolver(sharing, matrix.free_size()) {
    use_conjugate_gradients(tolerance);
    PC pc = nullptr;
    check(KSPGetPC(ksp(), &pc));
    if (!extension || has_option("-vem_pc_type")) {
      assemble(matrix);
      petsc::use_boomeramg(pc, "-vem_");
    } else {
      two_levels_.emplace(comm(), sharing, numbering(), matrix, std::move(*extension), progress)
          .attach(ksp());
    }
    sharing.communicator().check();
    check(KSPSetFromOptions(ksp()));
    sharing.communicator().check();
    check(KSPSetUp(ksp()));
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
  std::optional<petsc::TwoLevels> two_levels_;
  std::string name_ = "Conjugate gradients with BoomerAMG";
};

class MumpsSolver : public PetscSolver {
 public:
  MumpsSolver(const DofSharing& sharing, const SparseMatrix& matrix, double memory)
      : PetscSolver(sharing, matrix.free_size()) {
    assemble(matrix);
    // The places of settings and results in MUMPS's ICNTL, INFO and INFOG.
    constexpr int extra_workspace_percent = 14;
    constexpr int greatest_megabytes = 23;
    constexpr int estimated_megabytes = 15;
    constexpr int status = 1;
    constexpr int negative_pivots = 12;
    constexpr int singular = -10;
    PC pc = nullptr;
    Mat factor = nullptr;
    sharing.communicator().check();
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
    sharing.communicator().check();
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

std::unique_ptr<LinearSolver> make_multigrid_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                    std::optional<CoarseSpace> extension, double tolerance,
                                                    const Progress& progress) {
  const petsc::Session session(sharing.communicator());
  const BlasThreads threads(BlasThreads::one);
  return std::make_unique<MultigridSolver>(sharing, matrix, std::move(extension), tolerance, progress);
}

std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                double memory) {
  const petsc::Session session(sharing.communicator());
  return std::make_unique<MumpsSolver>(sharing, matrix, memory);
}

}  // namespace vem

#else

namespace vem {

bool has_petsc() { return false; }

std::unique_ptr<LinearSolver> make_multigrid_solver(const DofSharing& /*sharing*/,
                                                    const SparseMatrix& /*matrix*/,
                                                    std::optional<CoarseSpace> /*extension*/,
                                                    double /*tolerance*/, const Progress& /*progress*/) {
  return nullptr;
}

std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& /*sharing*/, const SparseMatrix& /*matrix*/,
                                                double /*memory*/) {
  return nullptr;
}

}  // namespace vem

#endif
