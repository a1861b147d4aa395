#include "vem/element/local_forms.hpp"
#include "vem/base/fastest.hpp"

namespace vem {
namespace {

/// The constants of "Automatic", chosen for the least error on the reference meshes.
struct Recipe {
  /// How deep a function on the boundary reaches into the element, as a share of the element's extent.
  double depth;
  /// The weight of each DOF on its own, as a share of the least conductance. It holds the slow waves along a
  /// winding boundary.
  double floor;
};

Recipe recipe_for(const Element& element, bool is_face) {
  // Finer ripples die out sooner, and those that the order leaves over have about order + 1 waves.
  const double waves = element.order + 1;
  if (is_face) return {0.5 / waves, 0};
  if (element.frame.dimension == 2) return {0.25 / waves, std::min(1.0, 0.25 * waves)};
  if (element.order == 1) return {0.075, 0.05};
  return {(element.order == 2 ? 0.33 : 0.5) / waves, 0.15};
}

/// The conductances along the principal directions of a box with the element's spread: their harmonic mean,
/// which follows the least, or their plain mean, which follows the greatest.
double conductance(const Element& element, const LocalConductivity& conductivity, bool least) {
  const Frame& frame = element.frame;
  // Both in the element's coordinates, and filled up to 3 × 3.
  std::array<Vec3, 3> k{Vec3{}, Vec3{}, Vec3{0, 0, 1}};
  std::array<Vec3, 3> spread = k;
  double unit_measure = 1;
  for (int a = 0; a < frame.dimension; ++a) {
    unit_measure /= frame.scales[a];
    for (int b = 0; b < frame.dimension; ++b) {
      k[a][b] = frame.scales[a] * frame.scales[b] * dot(frame.axes[a], conductivity.times(frame.axes[b]));
      spread[a][b] = 12 * element.projections->mass[a + 1][b + 1];
    }
  }
  const auto determinant = [](const auto& rows) { return dot(cross(rows[0], rows[1]), rows[2]); };
  // The mean eigenvalue of A⁻¹ B.
  const auto mean_ratio = [&](const auto& a, const auto& b) {
    double sum = 0;
    for (int i = 0; i < frame.dimension; ++i) sum += dot(cross(a[(i + 1) % 3], a[(i + 2) % 3]), b[i]);
    return sum / (frame.dimension * determinant(a));
  };
  const double result = unit_measure * std::sqrt(determinant(spread)) *
                        (least ? 1 / mean_ratio(k, spread) : mean_ratio(spread, k));
  // Rounding may leave nothing of the softest direction, and then it is negligible.
  return result > 0 ? result : 0;
}

/// The floor is that of a DOF which spans the cell. Hundreds on small facets would lock the cell, so there
/// each gets a share by its facet's size.
void share_floor(const Element& element, std::vector<double>& shares) {
  constexpr int few_facets = 24;
  shares.assign(element.dofs.size(), 1);
  if (element.facet_count <= few_facets) return;
  const std::span facets(element.facets, element.facet_count);
  double surface = 0;
  for (const Facet& facet : facets) surface += facet.element.measure;
  for (const int column : element.projections->facet_columns) shares[column] = 0;
  const int* column = element.projections->facet_columns.data();
  for (const Facet& facet : facets) {
    const double share = std::min(1.0, 6 * facet.element.measure / surface);
    for (std::size_t i = 0; i < facet.element.dofs.size(); ++i, ++column)
      shares[*column] = std::max(shares[*column], share);
  }
}

void add_multiple(double scale, const double* from, double* to, std::ptrdiff_t size) {
  for (std::ptrdiff_t i = 0; i < size; ++i) to[i] += scale * from[i];
}

void polynomial_diffusion(const Element& element, const LocalConductivity& conductivity, Matrix& matrix) {
  const Frame& frame = element.frame;
  std::array<double, 6> factors{};
  // In 2D the last three are the first again, with no weight.
  std::array<const double*, 6> parts{};
  parts.fill(element.projections->stiffness[0][0]);
  for (int a = 0, part = 0; a < frame.dimension; ++a) {
    const Vec3 flow = element.measure * frame.scales[a] * conductivity.times(frame.axes[a]);
    for (int b = 0; b <= a; ++b, ++part) {
      factors[part] = frame.scales[b] * dot(frame.axes[b], flow);
      parts[part] = element.projections->stiffness[part][0];
    }
  }
  run_fastest([factors, parts, sums = matrix[0], size = matrix.rows() * matrix.stride()] {
    for (std::ptrdiff_t i = 0; i < size; ++i)
      sums[i] = factors[0] * parts[0][i] + factors[1] * parts[1][i] + factors[2] * parts[2][i] +
                factors[3] * parts[3][i] + factors[4] * parts[4][i] + factors[5] * parts[5][i];
  });
}

}  // namespace

double extent(const Element& element, const Vec3& direction) {
  const Frame& frame = element.frame;
  double variance = 0;
  for (int a = 0; a < frame.dimension; ++a) {
    for (int b = 0; b < frame.dimension; ++b) {
      variance += dot(direction, frame.tangents[a]) * dot(direction, frame.tangents[b]) *
                  element.projections->mass[a + 1][b + 1];
    }
  }
  return std::sqrt(12 * std::max(variance, 0.0));
}

LocalConductivity along_facet(const LocalConductivity& conductivity, const Vec3& normal) {
  LocalConductivity result = conductivity;
  result.varying = nullptr;
  const Vec3 across = conductivity.times(normal);
  for (int i = 0; i < 3; ++i) result.rows[i] -= across[i] / dot(normal, across) * across;
  return result;
}

std::span<double> make_load(const Element& element, const Matrix& moments, Matrix& load) {
  const Matrix& l2 = element.projections->l2;
  load.reset(1, l2.columns());
  add_product(load, moments.view().corner(1, l2.rows()), l2, element.measure);
  return {load[0], element.dofs.size()};
}

void lump(std::span<double> row_sums) {
  constexpr double least_share_of_the_mean = 0.05;
  const double total = std::accumulate(row_sums.begin(), row_sums.end(), 0.0);
  if (total <= 0) return;
  for (double& sum : row_sums) sum = std::max(sum, least_share_of_the_mean * total / count(row_sums));
  const double raised = std::accumulate(row_sums.begin(), row_sums.end(), 0.0);
  for (double& sum : row_sums) sum *= total / raised;
}

void LocalForms::conduct(const Element& element, const LocalConductivity& conductivity,
                         const Matrix& gradient, Matrix& flow) {
  const Frame& frame = element.frame;
  const int size = gradient.rows() / frame.dimension;
  flow.reset(gradient.rows(), gradient.columns());
  // Only the frames of simplices are skew.
  const bool is_diagonal = !conductivity.is_tensor && !element.is_polynomial();
  const auto for_each_block = [&](const LocalConductivity& k, const auto& add) {
    for (int a = 0; a < frame.dimension; ++a) {
      for (int b = 0; b < frame.dimension; ++b) {
        if (!is_diagonal || a == b) add(dot(frame.axes[a], k.times(frame.axes[b])), a * size, b * size);
      }
    }
  };
  if (conductivity.varying == nullptr) {
    return for_each_block(conductivity, [&](double factor, int to, int from) {
      add_multiple(factor, gradient[from], flow[to], size * flow.stride());
    });
  }
  for (int entry = 0; entry < (conductivity.is_tensor ? count(tensor_places) : 1); ++entry) {
    left_ = conductivity.varying[entry];
    if (left_.rows() == 0) continue;
    solve_lower(element.projections->mass_factor, size, left_);
    transpose(left_, small_);
    solve_lower(element.projections->mass_factor, size, small_);
    LocalConductivity unit{.is_tensor = conductivity.is_tensor};
    const auto [row, column] = tensor_places[entry];
    unit.rows[row][column] = unit.rows[column][row] = 1;
    for_each_block(unit, [&](double factor, int to, int from) {
      add_product(flow, small_.view(), gradient, factor, to, from);
    });
  }
}

void LocalForms::diffusion(const Element& element, const CellLayout* layout,
                           const LocalConductivity& conductivity, Matrix& matrix) {
  matrix.reset(count(element.dofs), count(element.dofs));
  const bool is_exact = element.is_polynomial() && conductivity.varying == nullptr;
  if (is_exact && !element.projections->stiffness.empty())
    return polynomial_diffusion(element, conductivity, matrix);
  Level& level = levels_[element.frame.dimension];
  const Matrix& gradient = is_exact ? element.projections->slopes : element.projections->gradient;
  conduct(element, conductivity, gradient, level.flow);
  add_lower_product(matrix, gradient, level.flow, element.measure);
  if (!element.is_polynomial()) {
    const Matrix* projection = &element.projections->energy;
    if (stabilization_ == Stabilization::dofi_dofi) {
      weigh_each_dof(element, *layout, conductivity, level.weights);
    } else {
      weigh_by_facets(element, conductivity, layout == nullptr, level);
      if (conductivity.is_tensor && element.order > 1) {
        project_energy(element, conductivity, level);
        projection = &level.projection;
      }
    }
    add_stabilization(element, *projection, level.weights, matrix);
  }
  mirror_lower_triangle(matrix);
}

void LocalForms::mean_flows(const Element& element, const LocalConductivity& conductivity,
                            std::vector<Vec3>& flows) const {
  const Frame& frame = element.frame;
  const bool varies = conductivity.varying != nullptr;
  const Matrix& means = varies ? levels_[frame.dimension].flow : element.projections->gradient;
  flows.assign(element.dofs.size(), {});
  for (int a = 0; a < frame.dimension; ++a) {
    Vec3 direction;
    for (int b = 0; b < frame.dimension; ++b) {
      const double share = varies ? (a == b ? 1 : 0) : dot(frame.axes[b], conductivity.times(frame.axes[a]));
      direction += share * frame.scales[b] * frame.tangents[b];
    }
    const double* row = means[a * (means.rows() / frame.dimension)];
    for (int j = 0; j < count(flows); ++j) flows[j] += row[j] * direction;
  }
}

// One weight for each DOF cannot serve a flat cell, whose modes along it are soft and across it stiff. So
// each facet adds its own diffusion form, over a depth that follows the element's extent along the facet's
// normal. Stretching the element and K together changes nothing in this.
void LocalForms::weigh_by_facets(const Element& element, const LocalConductivity& conductivity, bool is_face,
                                 Level& level) {
  level.weights.reset(count(element.dofs), count(element.dofs));
  const Recipe recipe = recipe_for(element, is_face);
  const int* columns = element.projections->facet_columns.data();
  for (const Facet& facet : std::span(element.facets, element.facet_count)) {
    const Element& side = facet.element;
    double depth = recipe.depth * extent(element, facet.outward_normal);

    const Matrix* form = &level.facet;
    if (conductivity.is_tensor) {
      diffusion(side, nullptr, along_facet(conductivity, facet.outward_normal), level.facet);
    } else {
      depth *= conductivity.scalar;
      if (side.unit_stiffness != nullptr) form = side.unit_stiffness;
      if (side.unit_stiffness == nullptr || side.unit_stiffness->rows() == 0)
        diffusion(side, nullptr, {}, side.unit_stiffness != nullptr ? *side.unit_stiffness : level.facet);
    }
    for (int i = 0; i < form->rows(); ++i) {
      double* row = level.weights[columns[i]];
      for (int j = 0; j < form->rows(); ++j) row[columns[j]] += depth * (*form)[i][j];
    }
    columns += form->rows();
  }
  if (is_face) return;
  // A tetrahedron cannot lock, since its polynomials alone make a conforming space. Soft modes in a sliver
  // would only slow the iterative solver.
  const bool is_tetrahedron = element.frame.dimension == 3 && element.facet_count == 4;
  double floor = recipe.floor * conductance(element, conductivity, !is_tetrahedron);
  if (element.frame.dimension == 2 && element.order > 2) {
    // A rim that winds about leaves more of the function to the stabilization.
    double winding = 0;
    for (const Facet& facet : std::span(element.facets, element.facet_count))
      winding += facet.element.measure * extent(element, facet.outward_normal) / (4 * element.measure);
    floor *= std::sqrt(std::max(1.0, winding));
  }
  share_floor(element, shares_);
  for (int i = 0; i < level.weights.rows(); ++i) level.weights[i][i] += floor * shares_[i];
}

void LocalForms::weigh_each_dof(const Element& element, const CellLayout& layout,
                                const LocalConductivity& conductivity, Matrix& weights) {
  const Frame& frame = element.frame;
  double weight = 0;
  for (int a = 0; a < frame.dimension; ++a)
    weight += dot(frame.axes[a], conductivity.times(frame.axes[a])) / frame.dimension;
  if (frame.dimension == 3) weight *= layout.diameter;
  weights.reset(count(element.dofs), count(element.dofs));
  for (int i = 0; i < weights.rows(); ++i) weights[i][i] = weight;
  for (const auto& [first, to_textbook] : layout.moments) {
    multiply(small_, to_textbook->transposed(), *to_textbook);
    for (int i = 0; i < small_.rows(); ++i) {
      for (int j = 0; j < small_.rows(); ++j) weights[first + i][first + j] = weight * small_[i][j];
    }
  }
}

void LocalForms::project_energy(const Element& element, const LocalConductivity& conductivity, Level& level) {
  monomial_gradients(element.frame, element.order, element.projections->mass_factor, slopes_);
  conduct(element, conductivity, slopes_, right_);
  multiply(small_, slopes_.transposed(), right_);
  small_[0][0] = 1;
  cholesky(small_);
  multiply(level.projection, slopes_.transposed(), level.flow);
  solve_lower(small_, small_.rows(), level.projection);
  solve_upper(small_, small_.rows(), level.projection);
  // The constant keeps the mean.
  const Projections& known = *element.projections;
  multiply(right_, known.mass.view().corner(1, small_.rows()), level.projection);
  for (int j = 0; j < right_.columns(); ++j) level.projection[0][j] = known.moments[0][j] - right_[0][j];
}

void LocalForms::add_stabilization(const Element& element, const Matrix& projection, const Matrix& weights,
                                   Matrix& matrix) {
  // With X = ½ DᵀWD P - DᵀW this is W + XᵀP + PᵀX, which costs the square of the DOFs and not their cube.
  const Matrix& values = element.projections->dof_values;
  const int size = projection.rows();
  left_.reset(size, values.rows());
  add_product(left_, values.transposed().corner(size, values.rows()), weights, -1);
  multiply(small_, left_.view(), values);
  add_product(left_, small_.view().corner(size, size), projection, -0.5);
  add_multiple(1, weights[0], matrix[0], matrix.rows() * matrix.stride());
  add_lower_product(matrix, left_, projection);
  add_lower_product(matrix, projection, left_);
}

void LocalForms::mass_stabilized_by(double weight, const Element& element, const Matrix& weighted_mass,
                                    Matrix& matrix) {
  const Matrix& l2 = element.projections->l2;
  const int size = count(element.dofs);
  matrix.reset(size, size);
  multiply(right_, weighted_mass.view(), l2);
  add_lower_product(matrix, l2, right_, element.measure);
  if (!element.is_polynomial() && weight > 0) {
    right_.reset(size, size);
    for (int i = 0; i < size; ++i) right_[i][i] = weight * element.measure / size;
    add_stabilization(element, l2, right_, matrix);
  }
  mirror_lower_triangle(matrix);
}

}  // namespace vem
