#include "vem/results/postprocess.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/element/coupling_element.hpp"
#include "vem/element/polynomial.hpp"
#include "vem/results/flux_projector.hpp"

namespace vem {
namespace {

/// The exact solution and its gradient, on one thread.
class ExactSolution {
 public:
  ExactSolution(const Mesh& mesh, const Problem& problem, double time)
      : value_(mesh, problem, "ExactSolution", problem.exact_solution) {
    value_.set_moment({time});
    const auto& texts = problem.exact_gradient;
    if (std::all_of(texts.begin(), texts.end(), is_blank)) return;
    for (int axis = 0; axis < 3; ++axis) {
      const bool may_be_left_out = axis == 2 && mesh.dimension == 2 && is_blank(texts[axis]);
      gradient_
          .emplace_back(mesh, problem, message("ExactGradient (", "xyz"[axis], ")"),
                        may_be_left_out ? "0" : texts[axis])
          .set_moment({time});
    }
  }

  void enter_cell(Index cell, const Frame& frame) {
    // Balances the truncation of a central difference against rounding.
    constexpr double step_fraction = 2e-5;
    value_.enter_cell(cell);
    for (Sampler& component : gradient_) component.enter_cell(cell);
    Vec3 reach;
    for (int axis = 0; axis < frame.dimension; ++axis) {
      for (int i = 0; i < 3; ++i) reach[i] += std::abs(frame.tangents[axis][i]);
    }
    steps_ = step_fraction * reach;
  }

  double value(const Vec3& point) { return value_(point); }

  Vec3 gradient(const Vec3& point) {
    if (!gradient_.empty()) return {gradient_[0](point), gradient_[1](point), gradient_[2](point)};
    Vec3 result;
    for (int axis = 0; axis < 3; ++axis) {
      Vec3 ahead = point;
      Vec3 behind = point;
      ahead[axis] += steps_[axis];
      behind[axis] -= steps_[axis];
      if (ahead[axis] > behind[axis])
        result[axis] = (value_(ahead) - value_(behind)) / (ahead[axis] - behind[axis]);
    }
    return result;
  }

 private:
  Sampler value_;
  std::vector<Sampler> gradient_;
  Vec3 steps_;
};

/// The squares of the L2 and H1 errors, and of the same norms of the exact solution.
using SquaredNorms = std::array<double, 4>;

class CellProjector {
 public:
  CellProjector(const Discretization& task, const Moment& moment)
      : metric_(task.model.metric),
        builder_(task.dofs),
        integrator_(task.model.mesh, metric_, [chosen = task.options.quadrature_degree](int order) {
          return SolveOptions{.order = order, .quadrature_degree = chosen}.error_degree();
        }) {
    if (!is_blank(task.model.problem.exact_solution))
      exact_.emplace(task.model.mesh, task.model.problem, moment.time);
    if (task.options.keep_fluxes) fluxes_.emplace(task.model, task.options, moment);
  }

  const Element& project(Index cell, std::span<const double> u) {
    const Element& element = builder_.cell(cell);
    const Matrix& l2 = element.projections->l2;
    const Matrix& gradient = element.projections->gradient;
    const int size = gradient.rows() / element.frame.dimension;
    local_.clear();
    for (const Index dof : element.dofs) local_.push_back(u[dof]);
    const auto apply = [&](const double* row) {
      return std::transform_reduce(local_.begin(), local_.end(), row, 0.0);
    };
    coefficients_.reset(l2.rows(), 4);
    for (int i = 0; i < gradient.rows(); ++i) coefficients_[i % size][1 + i / size] = apply(gradient[i]);
    solve_upper(element.projections->mass_factor, size, coefficients_);
    for (int i = 0; i < l2.rows(); ++i) coefficients_[i][0] = apply(l2[i]);
    return element;
  }

  [[nodiscard]] double coefficient(int monomial) const { return coefficients_[monomial][0]; }

  void project_flux(Index cell, const Element& element, CellPolynomials& polynomials) {
    if (fluxes_) fluxes_->add(cell, element, coefficients_, polynomials);
  }

  SquaredNorms measure(Index cell, const Element& element) {
    SquaredNorms sums{};
    if (!exact_) return sums;
    integrator_.enter(cell, element);
    const Frame& frame = element.frame;
    exact_->enter_cell(cell, frame);
    integrator_.for_each_simplex(
        element.order,
        [&](std::span<const Vec3> points, std::span<const double> weights, const Matrix& monomials) {
          multiply(values_, monomials.view(), coefficients_);
          for (int i = 0; i < count(points); ++i) {
            const double weight = weights[i] * metric_.cell_weight(points[i]);
            const auto add = [&](int norm, double exact, double computed) {
              sums[norm] += weight * (exact - computed) * (exact - computed);
              sums[norm + 2] += weight * exact * exact;
            };
            add(0, exact_->value(points[i]), values_[i][0]);
            const Vec3 gradient = exact_->gradient(points[i]);
            Vec3 in_plane;
            Vec3 computed;
            for (int axis = 0; axis < frame.dimension; ++axis) {
              in_plane += frame.scales[axis] * dot(gradient, frame.tangents[axis]) * frame.axes[axis];
              computed += values_[i][1 + axis] * frame.axes[axis];
            }
            for (int axis = 0; axis < 3; ++axis)
              add(1, in_plane[axis] / metric_.length(), computed[axis] / metric_.length());
          }
        });
    return sums;
  }

 private:
  Metric metric_;
  ElementBuilder builder_;
  Integrator integrator_;
  std::optional<ExactSolution> exact_;
  std::optional<FluxProjector> fluxes_;
  std::vector<double> local_;
  /// Column 0 is Π⁰ₖu, and the others are Π⁰ₖ₋₁ of its derivatives along the axes.
  Matrix coefficients_;
  Matrix values_;
};

Errors total_errors(std::span<const SquaredNorms> cells, const Communicator& communicator) {
  Errors errors;
  SquaredNorms totals{};
  for (const SquaredNorms& norms : cells) {
    errors.cell_l2.push_back(std::sqrt(norms[0]));
    errors.cell_h1.push_back(std::sqrt(norms[1]));
    std::transform(totals.begin(), totals.end(), norms.begin(), totals.begin(), std::plus<>());
  }
  communicator.reduce(totals, Communicator::Reduction::sum);
  errors.relative_l2 = std::sqrt(totals[0] / (totals[2] > 0 ? totals[2] : 1));
  errors.relative_h1 = std::sqrt(totals[1] / (totals[3] > 0 ? totals[3] : 1));
  return errors;
}

}  // namespace

double CellPolynomials::value(Index cell, const Vec3& point) const {
  thread_local Matrix values;
  frames[cell].evaluate(order, std::span(&point, 1), values);
  const std::ptrdiff_t size = values.columns();
  return std::inner_product(values[0], values[0] + size, coefficients.begin() + cell * size, 0.0);
}

std::pair<double, Vec3> CellPolynomials::value_and_flux(Index cell, const Vec3& point) const {
  thread_local Matrix values;
  frames[cell].evaluate(order, std::span(&point, 1), values);
  const std::ptrdiff_t size = values.columns();
  const std::ptrdiff_t lower = polynomial_count(frames[cell].dimension, order - 1);
  return {std::inner_product(values[0], values[0] + size, coefficients.begin() + cell * size, 0.0),
          std::inner_product(values[0], values[0] + lower, fluxes.begin() + cell * lower, Vec3{})};
}

void check_exact_solution(const Mesh& mesh, const Problem& problem) {
  if (!is_blank(problem.exact_solution)) [[maybe_unused]]
    const ExactSolution parsed(mesh, problem, 0);
}

void project_cells(const Discretization& task, const Moment& moment, std::span<const double> u,
                   Solution& solution, const Progress& progress) {
  const DofMap& dofs = task.dofs;
  const SolveOptions& options = task.options;
  const bool has_exact = !is_blank(task.model.problem.exact_solution);
  if (!has_exact && !options.keep_polynomials) return;
  const Mesh& mesh = dofs.mesh();
  const int order = dofs.entities().order();
  const std::size_t size = polynomial_count(mesh.dimension, order);
  CellPolynomials& polynomials = solution.polynomials;
  if (options.keep_polynomials)
    polynomials = {order, std::vector<Frame>(mesh.cell_count()),
                   std::vector<double>(mesh.cell_count() * size)};
  if (options.keep_polynomials && options.keep_fluxes) {
    polynomials.fluxes.resize(static_cast<std::size_t>(mesh.cell_count()) *
                              polynomial_count(mesh.dimension, order - 1));
    polynomials.interfaces.resize(mesh.face_count());
  }
  std::vector<SquaredNorms> norms(mesh.cell_count());
  PerThread<CellProjector> projectors(task, moment);
  parallel_for(
      mesh.cell_count(), std::max(4, heavy_grain >> (order - 1)),
      [&](Index i, int thread) {
        const Index cell = dofs.ordered_cells()[i];

        const Element& element = projectors[thread].project(cell, u);
        if (!solution.leaves_out(cell)) norms[cell] = projectors[thread].measure(cell, element);
        if (!options.keep_polynomials) return;
        polynomials.frames[cell] = element.frame;
        for (int j = 0; j < element.monomial_count(); ++j)
          polynomials.coefficients[cell * size + j] = projectors[thread].coefficient(j);
        projectors[thread].project_flux(cell, element, polynomials);
      },
      progress);
  if (has_exact) solution.errors = total_errors(norms, mesh.communicator());
}

Temperature temperature_of(const DofMap& dofs, std::span<const double> u) {
  const Mesh& mesh = dofs.mesh();
  const int order = dofs.entities().order();
  const auto make_room = [&](Index items, int dimension) {
    return CellPolynomials{
        order, std::vector<Frame>(items),
        std::vector<double>(static_cast<std::size_t>(items) * polynomial_count(dimension, order))};
  };
  const auto store = [&](const Element& element, Index item, CellPolynomials& to) {
    const Polynomial polynomial(element, u);
    to.frames[item] = element.frame;
    std::copy(polynomial.coefficients.begin(), polynomial.coefficients.end(),
              to.coefficients.begin() +
                  static_cast<std::ptrdiff_t>(item) * polynomial_count(element.frame.dimension, order));
  };
  CellPolynomials cells = make_room(mesh.cell_count(), mesh.dimension);
  PerThread<ElementBuilder> builders(dofs);
  parallel_for(mesh.cell_count(), std::max(4, heavy_grain >> (order - 1)), [&](Index place, int thread) {
    const Index cell = dofs.ordered_cells()[place];
    store(builders[thread].cell(cell), cell, cells);
  });
  CellPolynomials means = make_room(mesh.couplings.size(), mesh.dimension - 1);
  CouplingElement pair;
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling) {
    pair.build(mesh, builders[0], coupling);
    store(pair.blend(0.5, 0.5), coupling, means);
  }
  return [cells = std::move(cells), means = std::move(means)](Index cell, Index coupling, const Vec3& point) {
    return coupling == none ? cells.value(cell, point) : means.value(coupling, point);
  };
}

}  // namespace vem
