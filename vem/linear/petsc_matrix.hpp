#pragma once

#include <memory>

#include "vem/base/classic_locale.hpp"
#include "vem/base/joint_release.hpp"
#include "vem/base/waiting.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/linear/petsc_api.hpp"
#include "vem/linear/sparse_matrix.hpp"

namespace vem::petsc {

/// Throws if a PETSc call has failed.
void check(PetscErrorCode code);

/// Starts PETSc on first use, and keeps it from printing, aborting or heeding the locale while this lives.
class Session {
 public:
  explicit Session(const Communicator& communicator);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  [[nodiscard]] MPI_Comm comm() const { return comm_; }

 private:
  ClassicLocale locale_;
  ForeignMeetings meetings_;
  MPI_Comm comm_;
};

/// Owns a PETSc object.
template <class Handle>
class Owned {
 public:
  Owned() = default;
  ~Owned() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (handle_ != nullptr && finalized == 0) PetscObjectDestroy(reinterpret_cast<PetscObject*>(&handle_));
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  operator Handle() const { return handle_; }
  Handle* address() { return &handle_; }

 private:
  Handle handle_ = nullptr;
};

/// A KSP, which with MUMPS only all ranks together can destroy. It has a communicator of its own, so that
/// nothing of a failed solver is in the way of the next. Every rank must make it, in a Session.
class JointKsp {
 public:
  explicit JointKsp(const Communicator& communicator);

  operator KSP() const { return handles_->ksp; }
  /// For the solver's other objects.
  [[nodiscard]] MPI_Comm comm() const { return handles_->comm; }

 private:
  struct Handles {
    MPI_Comm comm = MPI_COMM_SELF;
    KSP ksp = nullptr;
  };

  std::shared_ptr<Handles> handles_ = std::make_shared<Handles>();
  JointRelease release_;
};

/// The sum over the ranks of their rows, as PETSc's matrix.
class AssembledMatrix {
 public:
  /// Rows without a number must be empty.
  AssembledMatrix(MPI_Comm comm, const DofSharing& sharing, SparseRows rows,
                  const DofSharing::Numbering& numbering);

  operator Mat() const { return matrix_; }

 private:
  /// On one rank PETSc works in these.
  SparseRows rows_;
  Owned<Mat> matrix_;
};

/// Passes between PETSc's vectors and arrays of this rank's DOFs. On one rank they are the same.
class LocalVectors {
 public:
  /// Takes the DOFs that have numbers. Fine ones serve the first kind of apply() only.
  LocalVectors(MPI_Comm comm, const DofSharing::Numbering& numbering, bool is_fine);

  /// Calls work(input, output), where the input is whole on every rank and the outputs of the ranks add up.
  void apply(Vec from, Vec to, const std::function<void(std::span<const double>, std::span<double>)>& work);
  /// The other way round: work(input, output) gets the sum of the ranks' parts, and its output comes back
  /// whole.
  void apply(std::span<double> parts, const std::function<void(Vec, Vec)>& work);

 private:
  void spread(Vec global, Vec local);
  void add_up(Vec local, Vec global);

  Index size_;
  Owned<VecScatter> scatter_;
  std::array<Owned<Vec>, 2> local_;
  std::array<Owned<Vec>, 2> global_;
};

bool has_option(const std::string& name);

/// Sets up hypre's algebraic multigrid, but for the options that the user has set under this prefix.
void use_boomeramg(PC pc, const std::string& prefix);

}  // namespace vem::petsc
