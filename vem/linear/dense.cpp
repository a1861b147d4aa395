#include "vem/linear/dense.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include "vem/base/fastest.hpp"

namespace vem {
namespace {

using Lane =
    double __attribute__((vector_size(sizeof(double) * Matrix::lanes), aligned(sizeof(double)), may_alias));

struct Product {
  double* c;
  std::ptrdiff_t c_stride;
  MatrixView a;
  const double* b;
  std::ptrdiff_t b_stride;
  double scale;
  bool lower_only;

  template <int height, int width>
  void add_tile(int row, std::ptrdiff_t column) const {
    Lane sums[height][width] = {};
    const double* left = a.data + row * a.row_step;
    const double* right = b + column;
    for (int k = 0; k < a.columns; ++k, left += a.column_step, right += b_stride) {
      for (int i = 0; i < height; ++i) {
        for (int j = 0; j < width; ++j)
          sums[i][j] += left[i * a.row_step] * reinterpret_cast<const Lane*>(right)[j];
      }
    }
    for (int i = 0; i < height; ++i) {
      for (int j = 0; j < width; ++j)
        reinterpret_cast<Lane*>(c + (row + i) * c_stride + column)[j] += scale * sums[i][j];
    }
  }

  template <int height>
  void add_rows(int row) const {
    constexpr std::ptrdiff_t lanes = Matrix::lanes;
    const std::ptrdiff_t end = lower_only ? row + height : c_stride;
    std::ptrdiff_t column = 0;
    for (; column + lanes < end; column += 2 * lanes) add_tile<height, 2>(row, column);
    if (column < end) add_tile<height, 1>(row, column);
  }

  void add() const {
    int row = 0;
    for (; row + 4 <= a.rows; row += 4) add_rows<4>(row);
    if (row + 2 <= a.rows) add_rows<2>(row);
    if (a.rows % 2 == 1) add_rows<1>(a.rows - 1);
  }
};

/// row = (row - weights · others) / pivot
void eliminate(double* row, std::ptrdiff_t stride, const MatrixView& weights, const double* others,
               double pivot) {
  Product{row, stride, weights, others, stride, -1, false}.add_rows<1>(0);
  const double inverse = 1 / pivot;
  for (std::ptrdiff_t lane = 0; lane < stride / Matrix::lanes; ++lane)
    reinterpret_cast<Lane*>(row)[lane] *= inverse;
}

}  // namespace

void add_product(Matrix& c, const MatrixView& a, const Matrix& b, double scale, int first_c, int first_b) {
  run_fastest([&] { Product{c[first_c], c.stride(), a, b[first_b], b.stride(), scale, false}.add(); });
}

void multiply(Matrix& c, const MatrixView& a, const Matrix& b) {
  c.reset(a.rows, b.columns());
  add_product(c, a, b);
}

void add_lower_product(Matrix& c, const Matrix& a, const Matrix& b, double scale) {
  run_fastest([&] { Product{c[0], c.stride(), a.transposed(), b[0], b.stride(), scale, true}.add(); });
}

void mirror_lower_triangle(Matrix& c) {
  for (int i = 1; i < c.rows(); ++i) {
    for (int j = 0; j < i; ++j) c[j][i] = c[i][j];
  }
}

void transpose(const Matrix& from, Matrix& to) {
  to.reset(from.columns(), from.rows());
  for (int i = 0; i < from.rows(); ++i) {
    for (int j = 0; j < from.columns(); ++j) to[j][i] = from[i][j];
  }
}

bool cholesky(Matrix& matrix) {
  bool is_definite = true;
  for (int j = 0; j < matrix.rows(); ++j) {
    const auto reduced = [&](int i) {
      double sum = matrix[i][j];
      for (int k = 0; k < j; ++k) sum -= matrix[i][k] * matrix[j][k];
      return sum;
    };
    const double rounding = std::numeric_limits<double>::epsilon() * std::abs(matrix[j][j]);
    const double pivot = reduced(j);
    matrix[j][j] = std::sqrt(std::max(pivot, rounding));
    // Dividing rounding by rounding would spread it through the later columns.
    const double inverse = pivot > rounding ? 1 / matrix[j][j] : 0;
    for (int i = j + 1; i < matrix.rows(); ++i) matrix[i][j] = reduced(i) * inverse;
    is_definite &= pivot > rounding;
  }
  return is_definite;
}

void solve_lower(const Matrix& factor, int size, Matrix& b, int first) {
  run_fastest([&] {
    for (int i = 0; i < size; ++i)
      eliminate(b[first + i], b.stride(), {factor[i], 1, i, 0, 1}, b[first], factor[i][i]);
  });
}

void solve_upper(const Matrix& factor, int size, Matrix& b, int first) {
  run_fastest([&] {
    for (int i = size - 1; i >= 0; --i) {
      const MatrixView column{factor[std::min(i + 1, size - 1)] + i, 1, size - 1 - i, 0, factor.stride()};
      eliminate(b[first + i], b.stride(), column, b[first + i + 1], factor[i][i]);
    }
  });
}

}  // namespace vem
