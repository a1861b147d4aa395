#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace vem {

// The small dense algebra of one element. Eigen fixes its instruction set when it is compiled; these kernels
// pick AVX2 and FMA when they run, so that one binary is fast on new processors and still runs on old ones.

/// A read-only window on a matrix, possibly transposed.
struct MatrixView {
  const double* data;
  int rows;
  int columns;
  std::ptrdiff_t row_step;
  std::ptrdiff_t column_step;

  [[nodiscard]] MatrixView transposed() const { return {data, columns, rows, column_step, row_step}; }
  [[nodiscard]] MatrixView corner(int height, int width) const {
    return {data, height, width, row_step, column_step};
  }
};

/// Stored by rows, each padded to whole vector registers. It keeps its memory when it shrinks.
class Matrix {
 public:
  static constexpr int lanes = 4;

  /// Resizes and fills with zeros.
  void reset(int rows, int columns) {
    rows_ = rows;
    columns_ = columns;
    stride_ = (columns + lanes - 1) / lanes * lanes;
    values_.assign(rows * stride_, 0);
  }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] std::ptrdiff_t stride() const { return stride_; }
  double* operator[](int row) { return values_.data() + row * stride_; }
  const double* operator[](int row) const { return values_.data() + row * stride_; }
  [[nodiscard]] MatrixView view() const { return {values_.data(), rows_, columns_, stride_, 1}; }
  [[nodiscard]] MatrixView transposed() const { return view().transposed(); }

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::ptrdiff_t stride_ = 0;
  std::vector<double> values_;
};

/// One row of numbers as a matrix.
inline MatrixView row_view(std::span<const double> row) {
  return {row.data(), 1, static_cast<int>(row.size()), 0, 1};
}

/// c += scale · a · b, on as many rows of c and b as a needs, starting at the given ones.
void add_product(Matrix& c, const MatrixView& a, const Matrix& b, double scale = 1, int first_c = 0,
                 int first_b = 0);
/// c = a · b, as wide as b.
void multiply(Matrix& c, const MatrixView& a, const Matrix& b);
/// c += scale · aᵀ · b, on and below the diagonal. What lies above is left undefined.
void add_lower_product(Matrix& c, const Matrix& a, const Matrix& b, double scale = 1);
void mirror_lower_triangle(Matrix& c);
void transpose(const Matrix& from, Matrix& to);

/// Overwrites the lower triangle with L, where L Lᵀ is the matrix. A pivot lost in rounding is raised to that
/// level. Returns whether none was.
bool cholesky(Matrix& matrix);
/// Applies L⁻¹, for the leading `size` rows of L, to as many rows of b from `first` on.
void solve_lower(const Matrix& factor, int size, Matrix& b, int first = 0);
/// The same with L⁻ᵀ.
void solve_upper(const Matrix& factor, int size, Matrix& b, int first = 0);

}  // namespace vem
