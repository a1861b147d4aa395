#include "vem/linear/multigrid.hpp"

#include <algorithm>
#include <utility>
#include "vem/linear/aggregation.hpp"
#include "vem/linear/linear_solver.hpp"

namespace vem {
namespace {

constexpr Index largest_dense_level = 200;

}  // namespace

Multigrid::Multigrid(SparseRows matrix) : matrix_(std::move(matrix)), work_(matrix_.pattern.rows()) {
  const LowerRows rows = LowerRows::of(matrix_);
  for (Index row = 0; row < rows.size; ++row) {
    if (!(rows.diagonal(row) > 0)) throw NotPositiveDefinite();
    inverse_diagonal_.push_back(1 / rows.diagonal(row));
  }
  if (rows.size <= largest_dense_level) {
    factorize();
    return;
  }
  const Prolongation& down = prolongation_.emplace(aggregate(rows));
  if (down.coarse_size() == 0 || down.coarse_size() > 0.9 * rows.size) {
    prolongation_.reset();
    return;
  }
  coarser_ = std::make_unique<Multigrid>(down.coarsen(rows));
  coarse_b_.resize(down.coarse_size());
  coarse_x_.resize(down.coarse_size());
}

void Multigrid::factorize() {
  const auto& [starts, columns, tree] = matrix_.pattern;
  // Rounding may have cost a nearly singular matrix its last pivot.
  for (const double excess : {0.0, 1e-12, 1e-9, 1e-6}) {
    factor_.reset(count(work_), count(work_));
    for (Index row = 0; row < count(work_); ++row) {
      for (Index at = starts[row]; at < starts[row + 1]; ++at) factor_[row][columns[at]] = matrix_.values[at];
      factor_[row][row] *= 1 + excess;
    }
    if (cholesky(factor_)) return;
  }
  throw NotPositiveDefinite();
}

void Multigrid::substitute(std::span<const double> b, std::span<double> x) const {
  for (int row = 0; row < factor_.rows(); ++row)
    x[row] = (b[row] - std::transform_reduce(factor_[row], factor_[row] + row, x.begin(), 0.0)) /
             factor_[row][row];
  for (int row = factor_.rows() - 1; row >= 0; --row) {
    const double own = x[row] /= factor_[row][row];
    for (int column = 0; column < row; ++column) x[column] -= factor_[row][column] * own;
  }
}

void Multigrid::sweep_up(std::span<const double> b, std::span<double> x) {
  const Index* starts = matrix_.pattern.starts.data();
  const Index* columns = matrix_.pattern.columns.data();
  const double* values = matrix_.values.data();
  double* left = work_.data();
  matrix_.pattern.tree.upwards([&](Index /*part*/, Index begin, Index end, int /*thread*/) {
    for (Index row = begin; row < end; ++row) {
      const Index diagonal = starts[row + 1] - 1;
      double sum = b[row];
      for (Index at = starts[row]; at < diagonal; ++at) sum -= values[at] * x[columns[at]];
      const double own = x[row] = sum * inverse_diagonal_[row];
      left[row] = 0;
      for (Index at = starts[row]; at < diagonal; ++at) left[columns[at]] -= values[at] * own;
    }
  });
}

void Multigrid::sweep_down(std::span<const double> b, std::span<double> x) {
  const Index* starts = matrix_.pattern.starts.data();
  const Index* columns = matrix_.pattern.columns.data();
  const double* values = matrix_.values.data();
  std::copy(b.begin(), b.end(), work_.begin());
  double* left = work_.data();
  matrix_.pattern.tree.downwards([&](Index /*part*/, Index begin, Index end, int /*thread*/) {
    for (Index row = end - 1; row >= begin; --row) {
      const Index diagonal = starts[row + 1] - 1;
      double sum = 0;
      for (Index at = starts[row]; at < diagonal; ++at) sum += values[at] * x[columns[at]];
      const double own = x[row] = (left[row] - sum) * inverse_diagonal_[row];
      for (Index at = starts[row]; at < diagonal; ++at) left[columns[at]] -= values[at] * own;
    }
  });
}

void Multigrid::apply(std::span<const double> b, std::span<double> x) {
  if (count(work_) <= largest_dense_level) return substitute(b, x);
  sweep_up(b, x);
  if (prolongation_) {
    prolongation_->restrict(work_, coarse_b_);
    coarser_->apply_below(matrix_.values.size(), coarse_b_, coarse_x_);
    prolongation_->extend(coarse_x_, x);
  }
  sweep_down(b, x);
}

void Multigrid::apply_below(std::size_t finer_entries, std::span<const double> b, std::span<double> x) {
  apply(b, x);
  constexpr std::size_t least_ratio = 4;
  if (!coarser_ || least_ratio * matrix_.values.size() > finer_entries) return;
  const auto& [starts, columns, tree] = matrix_.pattern;
  left_.resize(b.size());
  change_.resize(b.size());
  for (Index row = 0; row < count(b); ++row) {
    double sum = b[row] - x[row] / inverse_diagonal_[row];
    for (Index at = starts[row]; at < starts[row + 1] - 1; ++at) {
      sum -= matrix_.values[at] * x[columns[at]];
      left_[columns[at]] -= matrix_.values[at] * x[row];
    }
    left_[row] = sum;
  }
  apply(left_, change_);
  for (std::size_t row = 0; row < x.size(); ++row) x[row] += change_[row];
}

double Multigrid::bytes() const {
  constexpr double for_an_entry = 2 * (sizeof(double) + sizeof(Index));
  return for_an_entry * static_cast<double>(matrix_.values.size()) + (coarser_ ? coarser_->bytes() : 0);
}

}  // namespace vem
