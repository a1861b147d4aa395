#include "vem/linear/condensation.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include "vem/base/threads.hpp"
#include "vem/linear/dense.hpp"
#include "vem/linear/linear_solver.hpp"

namespace vem {

std::span<const Index> Condensation::free_columns(const Pattern& pattern, Index block) const {
  const Index* columns = pattern.columns.data();
  return {columns + pattern.starts[starts_[block]], columns + pattern.starts[starts_[block] + 1] - 1};
}

void Condensation::factorize_blocks(SparseMatrix& matrix) const {
  PerThread<std::array<Matrix, 2>> scratch;
  parallel_for(blocks(), 4 * heavy_grain, [&](Index block, int thread) {
    auto& [factor, coupled] = scratch[thread];
    const int size = starts_[block + 1] - starts_[block];
    const int width = count(free_columns(matrix.pattern(), block));
    factor.reset(size, size);
    coupled.reset(size, width);
    for (int i = 0; i < size; ++i) {
      const double* row = matrix.row_values(starts_[block] + i);
      std::copy_n(row, width, coupled[i]);
      std::copy_n(row + width, i + 1, factor[i]);
    }
    if (!cholesky(factor)) throw NotPositiveDefinite();
    solve_lower(factor, size, coupled);
    for (int i = 0; i < size; ++i)
      std::copy_n(factor[i], i + 1, std::copy_n(coupled[i], width, matrix.row(starts_[block] + i).begin()));
  });
}

void Condensation::eliminate(SparseMatrix& matrix) const {
  if (blocks() <= 0) return;
  factorize_blocks(matrix);
  const Pattern& pattern = matrix.pattern();
  Lists columns;
  for (Index block = 0; block < blocks(); ++block) columns.push_back(free_columns(pattern, block));
  const Lists row_blocks = transpose(columns, matrix.free_size());

  // Row by row, so that threads share nothing and sums have one order.
  PerThread<std::vector<double>> spread(matrix.free_size(), 0.0);
  PerThread<std::vector<double>> products;
  parallel_for(matrix.free_size(), 8 * heavy_grain, [&](Index row, int thread) {
    if (row_blocks[row].empty()) return;
    double* sums = spread[thread].data();
    std::vector<double>& product = products[thread];
    for (const Index block : row_blocks[row]) {
      const auto own = columns[block];
      const auto place = std::lower_bound(own.begin(), own.end(), row) - own.begin();
      product.assign(place + 1, 0);
      for (Index moment = starts_[block]; moment < starts_[block + 1]; ++moment) {
        const double* w = matrix.row_values(moment);
        const double factor = w[place];
        for (std::ptrdiff_t j = 0; j <= place; ++j) product[j] += factor * w[j];
      }
      for (std::ptrdiff_t j = 0; j <= place; ++j) sums[own[j]] += product[j];
    }
    const Index* column = &pattern.columns[pattern.starts[row]];
    for (double& value : matrix.row(row)) value -= std::exchange(sums[*column++], 0);
  });
}

void Condensation::reduce(const SparseMatrix& matrix, std::span<double> b) const {
  for (Index block = 0; block < blocks(); ++block) {
    const auto columns = free_columns(matrix.pattern(), block);
    double* own = &b[starts_[block]];
    for (int i = 0; i < starts_[block + 1] - starts_[block]; ++i) {
      const double* row = matrix.row_values(starts_[block] + i);
      const double* factor = row + columns.size();
      own[i] = (own[i] - std::inner_product(own, own + i, factor, 0.0)) / factor[i];
      for (std::size_t j = 0; j < columns.size(); ++j) b[columns[j]] -= row[j] * own[i];
    }
  }
}

void Condensation::recover(const SparseMatrix& matrix, std::span<const double> b, std::span<double> x) const {
  for (Index block = 0; block < blocks(); ++block) {
    const auto columns = free_columns(matrix.pattern(), block);
    const Index first = starts_[block];
    std::copy(b.begin() + first, b.begin() + starts_[block + 1], x.begin() + first);
    for (int i = starts_[block + 1] - first - 1; i >= 0; --i) {
      const double* row = matrix.row_values(first + i);
      const double* factor = row + columns.size();
      double value = x[first + i];
      for (std::size_t j = 0; j < columns.size(); ++j) value -= row[j] * x[columns[j]];
      x[first + i] = value /= factor[i];
      for (int j = 0; j < i; ++j) x[first + j] -= factor[j] * value;
    }
  }
}

}  // namespace vem
