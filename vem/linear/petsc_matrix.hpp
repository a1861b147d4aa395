#pragma once

#include "vem/base/classic_locale.hpp"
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

/// Rows in this rank's numbering, as parts that add up over ranks.
struct LocalRows {
  const Pattern& pattern;
  const std::vector<double>& values;
  /// If set, each row is whole on every rank that has it, and only its owner's copy counts.
  bool whole = false;
};

/// Makes the global matrix. On one rank, a square matrix shares its memory with `rows`.
void make_matrix(MPI_Comm comm, const DofSharing& sharing, const LocalRows& rows,
                 const DofSharing::Numbering& row_numbers, const DofSharing::Numbering& column_numbers,
                 Owned<Mat>& matrix);

}  // namespace vem::petsc
