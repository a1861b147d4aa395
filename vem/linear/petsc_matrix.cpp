#ifdef PARAVEM_HAS_PETSC
#include "vem/linear/petsc_matrix.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <limits>

namespace vem::petsc {
namespace {

void stop_mpi() {
  int finalized = 0;
  MPI_Finalized(&finalized);
  if (finalized == 0) MPI_Finalize();
}

void start() {
  int has_mpi = 0;
  MPI_Initialized(&has_mpi);
  if (has_mpi == 0) {
    // A lone process needs neither Open MPI's helper daemon nor its search for a fast network.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) {
      setenv("OMPI_MCA_pml", "ob1", 0);
      setenv("OMPI_MCA_btl", "self", 0);
    }
    MPI_Init(nullptr, nullptr);
    std::atexit(stop_mpi);
  }
  // ParaView may run a filter on some of its ranks only, so starting up must involve no other.
  PETSC_COMM_WORLD = MPI_COMM_SELF;
  // Only on a command line does -skip_petscrc come early enough. PETSc keeps these pointers, and only reads.
  static std::array<const char*, 4> words{"ParaVEM", "-skip_petscrc", "-no_signal_handler", nullptr};
  static int word_count = count(words) - 1;
  static char** command_line = const_cast<char**>(words.data());
  check(PetscInitialize(&word_count, &command_line, nullptr, nullptr));
}

}  // namespace

void check(PetscErrorCode code) {
  if (code == 0) return;
  if (code == PETSC_ERR_MEM) throw std::bad_alloc();
  const char* text = nullptr;
  PetscErrorMessage(code, &text, nullptr);
  fail("PETSc failed: ", text == nullptr ? "unknown error" : text, ". Try another LinearSolver.");
}

Session::Session(const Communicator& communicator) {
  PetscBool started = PETSC_FALSE;
  PetscInitialized(&started);
  if (started == PETSC_FALSE) start();
  communicator.check();
  comm_ = communicator.distributed() ? MPI_Comm_f2c(communicator.handle()) : MPI_COMM_SELF;
  PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);
}

Session::~Session() { PetscPopErrorHandler(); }

void make_matrix(MPI_Comm comm, const DofSharing& sharing, const LocalRows& rows,
                 const DofSharing::Numbering& row_numbers, const DofSharing::Numbering& column_numbers,
                 Owned<Mat>& matrix) {
  if (row_numbers.total > std::numeric_limits<PetscInt>::max()) {
    fail("There are ", row_numbers.total,
         " DOFs, more than this PETSc can number. Build with one that has 64-bit indices.");
  }
  const Pattern& pattern = rows.pattern;
  const auto height = static_cast<PetscInt>(row_numbers.owned);
  const auto width = static_cast<PetscInt>(column_numbers.owned);
#ifndef PETSC_USE_64BIT_INDICES
  if (!sharing.communicator().distributed() && &row_numbers == &column_numbers) {
    return check(MatCreateSeqAIJWithArrays(comm, height, width, const_cast<Index*>(pattern.starts.data()),
                                           const_cast<Index*>(pattern.columns.data()),
                                           const_cast<double*>(rows.values.data()), matrix.address()));
  }
#endif

  // A shared row may be as long as all its parts together, in its owner's columns or outside them.
  const Index size = count(row_numbers.numbers);
  std::vector<std::array<PetscInt, 2>> lengths(size, {0, 0});
  for (Index row = 0; row < size; ++row) {
    for (Index at = pattern.starts[row]; at < pattern.starts[row + 1]; ++at) {
      if (sharing.owns(row)) {
        ++lengths[row][sharing.owns(pattern.columns[at]) ? 0 : 1];
      } else if (!rows.whole) {
        lengths[row] = {lengths[row][0] + (sharing.owns(pattern.columns[at]) ? 0 : 1), lengths[row][1] + 1};
      }
    }
  }
  sharing.combine(std::span(lengths), [](const auto& a, const auto& b) {
    return std::array{a[0] + b[0], a[1] + b[1]};
  });
  std::vector<PetscInt> inside;
  std::vector<PetscInt> outside;
  for (Index row = 0; row < size; ++row) {
    if (!sharing.owns(row)) continue;
    inside.push_back(std::min(lengths[row][0], width));
    outside.push_back(std::min(lengths[row][1], static_cast<PetscInt>(column_numbers.total) - width));
  }
  sharing.communicator().check();
  check(MatCreateAIJ(comm, height, width, PETSC_DETERMINE, PETSC_DETERMINE, 0, inside.data(), 0,
                     outside.data(), matrix.address()));
  std::vector<PetscInt> columns;
  for (Index row = 0; row < size; ++row) {
    if (rows.whole && !sharing.owns(row)) continue;
    columns.clear();
    for (Index at = pattern.starts[row]; at < pattern.starts[row + 1]; ++at)
      columns.push_back(static_cast<PetscInt>(column_numbers.numbers[pattern.columns[at]]));
    const auto number = static_cast<PetscInt>(row_numbers.numbers[row]);
    check(MatSetValues(matrix, 1, &number, count(columns), columns.data(),
                       rows.values.data() + pattern.starts[row], ADD_VALUES));
  }
  sharing.communicator().check();
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

}  // namespace vem::petsc
#endif
