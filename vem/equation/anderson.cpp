#include "vem/equation/anderson.hpp"

#include <algorithm>

#include "vem/linear/dense.hpp"

namespace vem {
namespace {

std::vector<double> difference(std::span<const double> a, std::span<const double> b) {
  std::vector<double> result(a.size());
  std::transform(a.begin(), a.end(), b.begin(), result.begin(), std::minus<>());
  return result;
}

}  // namespace

void Anderson::record(std::span<const double> x, std::span<const double> image) {
  constexpr std::size_t depth = 5;
  Pair pair{{image.begin(), image.end()}, difference(image, x)};
  if (last_)
    differences_.push_front({difference(pair.image, last_->image), difference(pair.change, last_->change)});
  if (differences_.size() > depth) differences_.pop_back();
  last_ = std::move(pair);
}

std::vector<double> Anderson::next() const {
  if (!last_) return {};
  const auto& [image, change] = *last_;
  const int size = count(differences_);
  if (size == 0) return image;
  Matrix products;
  Matrix shares;
  products.reset(size, size);
  shares.reset(size, 1);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j)
      products[i][j] = sharing_.dot(differences_[i].change, differences_[j].change);
    // Keeps nearly parallel differences from getting huge shares.
    products[i][i] *= 1 + 1e-8;
    shares[i][0] = sharing_.dot(differences_[i].change, change);
  }
  cholesky(products);
  solve_lower(products, size, shares);
  solve_upper(products, size, shares);
  std::vector<double> step = change;
  for (int i = 0; i < size; ++i) {
    for (std::size_t dof = 0; dof < step.size(); ++dof)
      step[dof] -= shares[i][0] * differences_[i].image[dof];
  }
  if (!(sharing_.dot(step, change) > 0)) return image;
  for (std::size_t dof = 0; dof < step.size(); ++dof) step[dof] += image[dof] - change[dof];
  return step;
}

}  // namespace vem
