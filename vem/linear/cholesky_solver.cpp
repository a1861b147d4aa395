#include "vem/linear/cholesky_solver.hpp"

#include <Eigen/CholmodSupport>

#include "vem/base/abandonable.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/metis_guard.hpp"
#include "vem/linear/blas_threads.hpp"

namespace vem {
namespace {

cholmod_sparse view_of(const SparseMatrix& matrix) {
  const Index size = matrix.free_size();
  const Pattern& pattern = matrix.pattern();
  // Eigen's solver class would copy the matrix and choose its own ordering, so only its views are used.
  // CHOLMOD does not write through them.
  Eigen::Map<Eigen::SparseMatrix<double>> map(
      size, size, pattern.starts[size], const_cast<Index*>(pattern.starts.data()),
      const_cast<Index*>(pattern.columns.data()), const_cast<double*>(matrix.values().data()));
  cholmod_sparse view = Eigen::viewAsCholmod(Eigen::Ref<Eigen::SparseMatrix<double>>(map));
  view.stype = 1;
  return view;
}

}  // namespace

struct CholeskySolver::State {
  State() {
    cholmod_start(&common);
    common.print = 0;
    // The simplicial LDLᵀ would accept an indefinite matrix without a word.
    common.final_ll = 1;
    // With less work for each entry, as in 2D, a call to BLAS for each small block costs more than it saves.
    common.supernodal_switch = 100;
  }
  ~State() {
    for (cholmod_dense** dense : {&solution, &first_scratch, &second_scratch})
      cholmod_free_dense(dense, &common);
    cholmod_free_sparse(&own_matrix, &common);
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (common.status == CHOLMOD_NOT_POSDEF) throw NotPositiveDefinite();
    if (common.status < 0)
      fail("CHOLMOD failed with status ", common.status, ". Try LinearSolver \"Iterative\".");
  }

  void factorize(cholmod_sparse& matrix) {
    // Threads pay only on large dense blocks.
    constexpr double operations_worth_threads = 2e9;
    const BlasThreads threads(common.fl > operations_worth_threads ? BlasThreads::all : BlasThreads::one);
    if (factor->is_super != 0 && factor->x == nullptr) {
      cholmod_change_factor(CHOLMOD_REAL, 1, 1, 1, 1, factor, &common);
      check();
      prefer_huge_pages(factor->x, factor->xsize * sizeof(double));
    }
    cholmod_factorize(&matrix, factor, &common);
    check();
  }

  cholmod_common common{};
  cholmod_factor* factor = nullptr;
  /// For a factorisation that may outlive the solver.
  cholmod_sparse* own_matrix = nullptr;
  cholmod_dense* solution = nullptr;
  cholmod_dense* first_scratch = nullptr;
  cholmod_dense* second_scratch = nullptr;
};

CholeskySolver::CholeskySolver(const SparseMatrix& matrix, std::vector<Index> order)
    : matrix_(matrix), state_(std::make_shared<State>()) {
  cholmod_common& common = state_->common;
  cholmod_sparse view = view_of(matrix);
  if (!order.empty()) {
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_GIVEN;
  }
  // Left to choose the order, CHOLMOD may call METIS.
  with_metis([&] {
    state_->factor = cholmod_analyze_p(&view, order.empty() ? nullptr : order.data(), nullptr, 0, &common);
  });
  if (common.status != CHOLMOD_TOO_LARGE) state_->check();
}

CholeskySolver::~CholeskySolver() = default;

double CholeskySolver::factor_entries() const { return state_->common.lnz; }
double CholeskySolver::factor_operations() const { return state_->common.fl; }

double CholeskySolver::bytes_needed() const {
  const cholmod_factor* factor = state_->factor;
  const double permuted_copy = 12.0 * matrix_.pattern().starts[matrix_.free_size()];
  if (factor == nullptr || factor->is_super == 0) return 12 * factor_entries() + permuted_copy;
  return 8.0 * static_cast<double>(factor->xsize + factor->maxcsize) + permuted_copy;
}

void CholeskySolver::factorize(const Progress& progress) {
  if (state_->factor == nullptr)
    fail("The Cholesky factor would have over two billion entries. Use LinearSolver \"Iterative\".");
  cholmod_sparse view = view_of(matrix_);
  // Below this it takes about a second, and the copy that an abort needs would show in the memory.
  constexpr double operations_worth_aborting = 3e10;
  if (factor_operations() < operations_worth_aborting) return state_->factorize(view);
  state_->own_matrix = cholmod_copy_sparse(&view, &state_->common);
  state_->check();
  run_abandonable(progress, [state = state_] { state->factorize(*state->own_matrix); });
  cholmod_free_sparse(&state_->own_matrix, &state_->common);
}

LinearSolver::Outcome CholeskySolver::solve(std::span<const double> b, std::span<double> x,
                                            const Progress& /*progress*/) {
  Eigen::Map<Eigen::VectorXd> unknowns(x.data(), count(x));
  unknowns = Eigen::Map<const Eigen::VectorXd>(b.data(), count(b));
  cholmod_dense right = Eigen::viewAsCholmod(unknowns);
  State& state = *state_;
  const BlasThreads threads(BlasThreads::one);
  cholmod_solve2(CHOLMOD_A, state.factor, &right, nullptr, &state.solution, nullptr, &state.first_scratch,
                 &state.second_scratch, &state.common);
  state.check();
  std::copy_n(static_cast<const double*>(state.solution->x), x.size(), x.begin());
  return {};
}

}  // namespace vem
