#include "vem/linear/conjugate_gradients.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include "vem/base/fastest.hpp"

namespace vem {

ConjugateGradients::ConjugateGradients(const SparseMatrix& matrix,
                                       const std::function<Prolongation()>& coarsen, double tolerance,
                                       const Progress& progress)
    : matrix_(matrix),
      tolerance_(tolerance),
      inverse_pivots_(matrix.free_size()),
      residual_(matrix.free_size()),
      part_sums_(matrix.pattern().tree.parts()) {
  side_by_side([&] { factorize(progress); },
               [&] {
                 prolongation_ = std::make_unique<Prolongation>(coarsen());
                 multigrid_ = std::make_unique<Multigrid>(prolongation_->coarsen(LowerRows::of(matrix)));
               });
  coarse_residual_.resize(prolongation_->coarse_size());
  coarse_correction_.resize(prolongation_->coarse_size());
}

void ConjugateGradients::factorize(const Progress& progress) {
  const std::vector<double> values = incomplete_factor(matrix_, {}, progress);
  const std::vector<Index>& starts = matrix_.pattern().starts;
  assign_large(factor_, values.size());
  parallel_runs(matrix_.free_size(), light_grain, [&](Index begin, Index end, int /*thread*/) {
    std::transform(values.data() + starts[begin], values.data() + starts[end], factor_.data() + starts[begin],
                   [](double value) { return static_cast<float>(value); });
    for (Index row = begin; row < end; ++row) inverse_pivots_[row] = values[starts[row + 1] - 1];
  });
}

double ConjugateGradients::bytes_of_iteration() const {
  constexpr double for_an_entry = 2 * (sizeof(Index) + sizeof(double) + sizeof(float));
  // Both sweeps read and write the slots, and the first x and the residual.
  constexpr double for_a_row = 4 * sizeof(Slot) + 6 * sizeof(double);
  return for_an_entry * static_cast<double>(factor_.size()) + for_a_row * matrix_.free_size() +
         multigrid_->bytes();
}

double ConjugateGradients::step(double length, std::span<double> x) {
  const Index* starts = matrix_.pattern().starts.data();
  const Index* columns = matrix_.pattern().columns.data();
  const double* values = matrix_.values().data();
  const float* factor = factor_.data();
  Slot* slots = slots_.data();
  matrix_.pattern().tree.upwards([&, length](Index part, Index begin, Index end, int /*thread*/) {
    run_fastest([=, this] {
      double total = 0;

      for (Index row = begin; row < end; ++row) {
        const auto term = [&](std::ptrdiff_t at) {
          return Pair{values[at], factor[at]} * slots[columns[at]].gathered;
        };
        // Two sums halve the wait for each addition.
        Pair even{slots[row].scattered[0], 0};
        Pair odd{};
        std::ptrdiff_t at = starts[row];
        const std::ptrdiff_t diagonal = starts[row + 1] - 1;
        for (; at + 1 < diagonal; at += 2) {
          even += term(at);
          odd += term(at + 1);
        }
        if (at < diagonal) even += term(at);
        const Pair sums = even + odd;
        const double direction = slots[row].gathered[0];
        x[row] += length * direction;
        const double substituted = (residual_[row] -= length * sums[0]) - sums[1];
        slots[row] = {Pair{direction, substituted}, Pair{}};
        total += substituted * substituted * inverse_pivots_[row];
      }
      part_sums_[part] = total;
    });
  });
  prolongation_->restrict(residual_, coarse_residual_);
  multigrid_->apply(coarse_residual_, coarse_correction_);
  return std::accumulate(part_sums_.begin(), part_sums_.end(), 0.0) +
         std::transform_reduce(coarse_residual_.begin(), coarse_residual_.end(), coarse_correction_.begin(),
                               0.0);
}

double ConjugateGradients::turn(double share) {
  const Index* starts = matrix_.pattern().starts.data();
  const Index* columns = matrix_.pattern().columns.data();
  const double* values = matrix_.values().data();
  const float* factor = factor_.data();
  Slot* slots = slots_.data();
  const Prolongation& prolongation = *prolongation_;
  const double* coarse = coarse_correction_.data();
  matrix_.pattern().tree.downwards([&, share](Index part, Index begin, Index end, int /*thread*/) {
    run_fastest([=, this, &prolongation] {
      for (Index row = begin; row < end; ++row)
        slots[row].gathered[0] = share * slots[row].gathered[0] + prolongation.extended(row, coarse);
      double energy = 0;
      for (Index row = end - 1; row >= begin; --row) {
        // The processor is slow to see that lists are read backwards.
        const Index ahead = std::max(starts[row] - 256, 0);
        for (const int more : {0, 8, 16}) __builtin_prefetch(values + ahead + more);
        for (const int more : {0, 16}) {
          __builtin_prefetch(columns + ahead + more);
          __builtin_prefetch(factor + ahead + more);
        }
        const std::ptrdiff_t diagonal = starts[row + 1] - 1;
        const auto [gathered, scattered] = slots[row];
        const double smoothed = gathered[1] * inverse_pivots_[row] - scattered[1];
        const double direction = smoothed + gathered[0];
        const double product = scattered[0] + values[diagonal] * direction;
        energy += direction * (scattered[0] + product);
        slots[row] = {Pair{direction, 0}, Pair{product, 0}};
        const Pair own{direction, smoothed};
        std::ptrdiff_t at = diagonal - 1;
        const std::ptrdiff_t first = starts[row];
        // Reading four before writing any spares the processor a wait for each.
        for (; at >= first + 3; at -= 4) {
          std::array<Pair*, 4> targets{};
          std::array<Pair, 4> sums{};
          for (int i = 0; i < 4; ++i) {
            targets[i] = &slots[columns[at - i]].scattered;
            sums[i] = *targets[i] + Pair{values[at - i], factor[at - i]} * own;
          }
          for (int i = 0; i < 4; ++i) *targets[i] = sums[i];
        }
        for (; at >= first; --at) slots[columns[at]].scattered += Pair{values[at], factor[at]} * own;
      }
      part_sums_[part] = energy;
    });
  });
  return std::accumulate(part_sums_.begin(), part_sums_.end(), 0.0);
}

double ConjugateGradients::start(std::span<const double> b, std::span<double> x, int exponent) {
  const double scale = std::ldexp(1.0, -exponent);
  double work = 0;
  double energy = 0;
  if (std::any_of(x.begin(), x.end(), [](double value) { return value != 0; })) {
    for (double& value : x) value *= scale;
    matrix_.multiply_free(x, residual_);
    for (std::size_t row = 0; row < x.size(); ++row) {
      work += x[row] * (scale * b[row]);
      energy += x[row] * residual_[row];
    }
  }
  // After a long step of cooling the guess is so much larger than the solution that its rounding errors alone
  // would swamp it.
  const bool is_useful = std::isnormal(work / energy);
  const double multiple = work / energy;
  for (std::size_t row = 0; row < x.size(); ++row) {
    x[row] = is_useful ? multiple * x[row] : 0;
    residual_[row] = scale * b[row] - (is_useful ? multiple * residual_[row] : 0);
  }
  assign_large(slots_, x.size(), Slot{Pair{}, Pair{}});
  return is_useful ? multiple * work : 0;
}

LinearSolver::Outcome ConjugateGradients::solve(std::span<const double> b, std::span<double> x,
                                                const Progress& progress) {
  constexpr int most_iterations = 2000;
  double largest = 0;
  for (const double value : b) largest = std::max(largest, std::abs(value));
  // Squares of the data must stay within the range of doubles.
  const int exponent = std::isnormal(largest) ? std::ilogb(largest) : 0;
  double energy = start(b, x, exponent);
  double error = step(0, x);
  const double first_error = error;
  Outcome outcome;
  for (double earlier = HUGE_VAL; error > tolerance_ * tolerance_ * energy; ++outcome.iterations) {
    outcome.converged = outcome.iterations < std::min(most_iterations, patience_);
    if (!outcome.converged) break;
    const double curvature = turn(error / earlier);
    if (curvature <= 0) throw NotPositiveDefinite();
    energy += error * (error / curvature);
    earlier = std::exchange(error, step(error / curvature, x));
    progress.report(
        error > 0 ? std::clamp(std::log(error / first_error) / (2 * std::log(tolerance_)), 0.0, 1.0) : 1);
  }
  const double scale = std::ldexp(1.0, exponent);
  for (double& value : x) value = std::isfinite(error) ? scale * value : NAN;
  return outcome;
}

}  // namespace vem
