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

/// Ranks with unlike options would wait for each other in unlike methods.
void require_like_options(const Communicator& communicator) {
  const char* setting = std::getenv("PETSC_OPTIONS");
  const std::string own = setting == nullptr ? "" : setting;
  if (communicator.first_text(own) != own)
    fail(
        "PETSC_OPTIONS differs between the ranks. Pass it to all of them, as with mpiexec -x PETSC_OPTIONS.");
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

JointKsp::JointKsp(const Communicator& communicator)
    : release_(communicator, [handles = handles_] {
        int finalized = 0;
        MPI_Finalized(&finalized);
        if (finalized != 0) return;
        PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);
        KSPDestroy(&handles->ksp);
        PetscPopErrorHandler();
        if (handles->comm != MPI_COMM_SELF) MPI_Comm_free(&handles->comm);
      }) {
  require_like_options(communicator);
  release_dropped(communicator);
  if (communicator.distributed()) MPI_Comm_dup(MPI_Comm_f2c(communicator.handle()), &handles_->comm);
  check(KSPCreate(handles_->comm, &handles_->ksp));
}

AssembledMatrix::AssembledMatrix(MPI_Comm comm, const DofSharing& sharing, SparseRows rows,
                                 const DofSharing::Numbering& numbering)
    : rows_(std::move(rows)) {
  auto& [pattern, values] = rows_;
  const auto size = static_cast<PetscInt>(numbering.owned);
#ifndef PETSC_USE_64BIT_INDICES
  if (!sharing.communicator().distributed()) {
    for (Index& column : pattern.columns) column = static_cast<Index>(numbering.numbers[column]);
    // Only the rows without a number are empty.
    pattern.starts.erase(std::unique(pattern.starts.begin(), pattern.starts.end()), pattern.starts.end());
    check(MatCreateSeqAIJWithArrays(comm, size, size, pattern.starts.data(), pattern.columns.data(),
                                    values.data(), matrix_.address()));
    return;
  }
#endif

  // A shared row may be as long as all its parts together, in its owner's columns or outside them.
  std::vector<std::array<PetscInt, 2>> lengths(pattern.rows(), {0, 0});
  for (Index row = 0; row < pattern.rows(); ++row) {
    for (Index at = pattern.starts[row]; at < pattern.starts[row + 1]; ++at) {
      if (sharing.owns(row)) {
        ++lengths[row][sharing.owns(pattern.columns[at]) ? 0 : 1];
      } else {
        lengths[row] = {lengths[row][0] + (sharing.owns(pattern.columns[at]) ? 0 : 1), lengths[row][1] + 1};
      }
    }
  }
  sharing.combine(std::span(lengths), [](const auto& a, const auto& b) {
    return std::array{a[0] + b[0], a[1] + b[1]};
  });
  std::vector<PetscInt> inside;
  std::vector<PetscInt> outside;
  for (Index row = 0; row < pattern.rows(); ++row) {
    if (!sharing.owns(row) || numbering.numbers[row] == none) continue;
    inside.push_back(std::min(lengths[row][0], size));
    outside.push_back(std::min(lengths[row][1], static_cast<PetscInt>(numbering.total) - size));
  }
  sharing.communicator().check();
  check(MatCreateAIJ(comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, 0, inside.data(), 0, outside.data(),
                     matrix_.address()));
  std::vector<PetscInt> columns;
  for (Index row = 0; row < pattern.rows(); ++row) {
    if (numbering.numbers[row] == none) continue;
    columns.clear();
    for (Index at = pattern.starts[row]; at < pattern.starts[row + 1]; ++at)
      columns.push_back(static_cast<PetscInt>(numbering.numbers[pattern.columns[at]]));
    const auto number = static_cast<PetscInt>(numbering.numbers[row]);
    check(MatSetValues(matrix_, 1, &number, count(columns), columns.data(),
                       values.data() + pattern.starts[row], ADD_VALUES));
  }
  rows_ = {};
  sharing.communicator().check();
  check(MatAssemblyBegin(matrix_, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix_, MAT_FINAL_ASSEMBLY));
}

LocalVectors::LocalVectors(MPI_Comm comm, const DofSharing::Numbering& numbering, bool is_fine)
    : size_(count(numbering.numbers) - static_cast<Index>(std::ranges::count(numbering.numbers, none))) {
  if (is_fine && comm == MPI_COMM_SELF) return;
  std::vector<PetscInt> numbers(numbering.numbers.begin(), numbering.numbers.end());
  std::erase(numbers, none);
  Owned<IS> places;
  check(ISCreateGeneral(PETSC_COMM_SELF, size_, numbers.data(), PETSC_COPY_VALUES, places.address()));
  for (auto& vector : local_) check(VecCreateSeq(PETSC_COMM_SELF, size_, vector.address()));
  for (auto& vector : global_) {
    check(VecCreate(comm, vector.address()));
    check(VecSetSizes(vector, static_cast<PetscInt>(numbering.owned), PETSC_DETERMINE));
    check(VecSetType(vector, VECSTANDARD));
  }
  check(VecScatterCreate(global_[0], places, local_[0], nullptr, scatter_.address()));
}

void LocalVectors::spread(Vec global, Vec local) {
  check(VecScatterBegin(scatter_, global, local, INSERT_VALUES, SCATTER_FORWARD));
  check(VecScatterEnd(scatter_, global, local, INSERT_VALUES, SCATTER_FORWARD));
}

void LocalVectors::add_up(Vec local, Vec global) {
  check(VecZeroEntries(global));
  check(VecScatterBegin(scatter_, local, global, ADD_VALUES, SCATTER_REVERSE));
  check(VecScatterEnd(scatter_, local, global, ADD_VALUES, SCATTER_REVERSE));
}

void LocalVectors::apply(Vec from, Vec to,
                         const std::function<void(std::span<const double>, std::span<double>)>& work) {
  const bool is_direct = scatter_ == nullptr;
  Vec input = is_direct ? from : local_[0];
  Vec output = is_direct ? to : local_[1];
  if (!is_direct) spread(from, input);
  const double* x = nullptr;
  double* y = nullptr;
  check(VecGetArrayRead(input, &x));
  check(VecGetArrayWrite(output, &y));
  work(std::span(x, size_), std::span(y, size_));
  check(VecRestoreArrayRead(input, &x));
  check(VecRestoreArrayWrite(output, &y));
  if (!is_direct) add_up(output, to);
}

void LocalVectors::apply(std::span<double> parts, const std::function<void(Vec, Vec)>& work) {
  check(VecPlaceArray(local_[0], parts.data()));
  add_up(local_[0], global_[0]);
  work(global_[0], global_[1]);
  spread(global_[1], local_[0]);
  check(VecResetArray(local_[0]));
}

bool has_option(const std::string& name) {
  PetscBool is_set = PETSC_FALSE;
  check(PetscOptionsHasName(nullptr, nullptr, name.c_str(), &is_set));
  return is_set == PETSC_TRUE;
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
    const std::string option = prefix + "pc_hypre_boomeramg_" + name;
    if (!has_option(option)) check(PetscOptionsSetValue(nullptr, option.c_str(), value));
  }
}

}  // namespace vem::petsc
#endif
