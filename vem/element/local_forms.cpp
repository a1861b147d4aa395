#include "vem/element/local_forms.hpp"

#include <algorithm>

namespace vem {
namespace {

// "Automatic" gives each DOF a share of its own diagonal entry in the consistency matrix, but at least a
// floor times K h^(d-2). In 3D a floor of one, as dofi-dofi has, is far too stiff. In 2D it is about right.
struct Recipe {
  double diagonal_share;
  double floor;
};
constexpr Recipe polygon_recipe{0.5, 1};
constexpr Recipe polyhedron_recipe{1, 0.1};

/// Whether every function of the element is a polynomial, so that there is nothing to stabilise.
bool is_polynomial(const Element& element) {
  return count(element.dofs) == element.projections->mass.rows() &&
         count(element.dofs) == element.frame.dimension + 1;
}

}  // namespace

void LocalForms::add_diffusion(const Element& element, const Projector& projector, const CellLayout& layout,
                               const LocalConductivity& conductivity, Matrix& matrix) {
  const Matrix& gradient = projector.gradient();
  const int dimension = element.frame.dimension;
  const int size = gradient.rows() / dimension;
  const int functions = gradient.columns();
  flow_.reset(gradient.rows(), functions);
  if (conductivity.varying != nullptr) {
    left_ = *conductivity.varying;
    solve_lower(projector.mass_factor(), size, left_);
    transpose(left_, small_);
    solve_lower(projector.mass_factor(), size, small_);
    for (int a = 0; a < dimension; ++a) add_product(flow_, small_.view(), gradient, 1, a * size, a * size);
  }
  double mean = 0;
  for (int a = 0; a < dimension; ++a) {
    mean += conductivity.tensor[a][a] / dimension;
    for (int b = 0; b < dimension && conductivity.varying == nullptr; ++b) {
      const double entry = conductivity.tensor[a][b];
      if (entry == 0) continue;
      for (std::ptrdiff_t i = 0; i < size * flow_.stride(); ++i)
        flow_[a * size][i] += entry * gradient[b * size][i];
    }
  }
  left_ = gradient;
  for (std::ptrdiff_t i = 0; i < left_.rows() * left_.stride(); ++i) left_[0][i] *= element.measure;
  add_lower_product(matrix, left_, flow_);
  if (is_polynomial(element)) return;
  if (stabilization_ == Stabilization::automatic) {
    choose_automatic_weights(element, layout, mean, matrix);
  } else {
    weights_.assign(functions, dimension == 3 ? mean * layout.diameter : mean);
  }
  add_stabilization(element, projector.energy(), layout.moments, matrix);
}

void LocalForms::choose_automatic_weights(const Element& element, const CellLayout& layout,
                                          double conductivity, const Matrix& consistency) {
  const bool is_3d = element.frame.dimension == 3;
  const Recipe recipe = is_3d ? polyhedron_recipe : polygon_recipe;
  weights_.resize(element.dofs.size());
  for (int i = 0; i < count(weights_); ++i) weights_[i] = recipe.diagonal_share * consistency[i][i];
  // One weight for a whole block makes it the same however the face's axes are turned. The cell's own
  // moments need no more than the floor, as the consistency matrix holds them.
  for (const MomentBlock& block : layout.moments) {
    const auto weights = std::span(weights_).subspan(block.first, block.size);
    std::fill(weights.begin(), weights.end(),
              &block == &layout.moments.back()
                  ? 0
                  : std::accumulate(weights.begin(), weights.end(), 0.0) / block.size);
  }
  const double least = recipe.floor * conductivity * (is_3d ? layout.diameter : 1);
  for (double& weight : weights_) weight = std::max(weight, least);
}

void LocalForms::add_stabilization(const Element& element, const Matrix& projection,
                                   std::span<const MomentBlock> blocks, Matrix& matrix) {
  // With X = ½ DᵀWD P - DᵀW this is W + XᵀP + PᵀX, which costs the square of the DOFs and not their cube.
  const Matrix& values = element.projections->dof_values;
  left_.reset(values.columns(), values.rows());
  const auto add_weight = [&](int row, int column, double weight) {
    for (int i = 0; i < values.columns(); ++i) left_[i][column] -= weight * values[row][i];
    matrix[row][column] += weight;
  };
  for (const auto& [first, size, to_textbook] : blocks) {
    if (to_textbook == nullptr) continue;
    multiply(small_, to_textbook->transposed(), *to_textbook);
    for (int i = 0; i < size; ++i) {
      const double weight = std::exchange(weights_[first + i], 0);
      for (int j = 0; j < size; ++j) add_weight(first + i, first + j, weight * small_[i][j]);
    }
  }
  for (int j = 0; j < values.rows(); ++j) add_weight(j, j, weights_[j]);
  multiply(small_, left_.view(), values);
  add_product(left_, small_.view(), projection, -0.5);
  add_lower_product(matrix, left_, projection);
  add_lower_product(matrix, projection, left_);
}

void LocalForms::add_mass(const Element& element, const Matrix& weighted_mass, Matrix& matrix) {
  const Matrix& l2 = element.projections->l2;
  right_.reset(l2.rows(), l2.columns());
  add_product(right_, weighted_mass.view(), l2, element.measure);
  add_lower_product(matrix, l2, right_);
}

void LocalForms::stabilize_mass(const Element& element, double mean_weight, Matrix& matrix) {
  if (is_polynomial(element) || mean_weight <= 0) return;
  weights_.assign(element.dofs.size(), mean_weight * element.measure / count(element.dofs));
  add_stabilization(element, element.projections->l2, {}, matrix);
}

}  // namespace vem
