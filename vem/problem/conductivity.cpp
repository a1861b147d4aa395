#include "vem/problem/conductivity.hpp"

namespace vem {

std::array<Vec3, 3> tensor_rows(int components, const std::function<double(int)>& component) {
  const auto& c = component;
  if (components == 3) return {Vec3{c(0), 0, 0}, Vec3{0, c(1), 0}, Vec3{0, 0, c(2)}};
  if (components == 4) return {Vec3{c(0), c(1), 0}, Vec3{c(2), c(3), 0}, Vec3{}};
  if (components == 6) return {Vec3{c(0), c(3), c(5)}, Vec3{c(3), c(1), c(4)}, Vec3{c(5), c(4), c(2)}};
  return {Vec3{c(0), c(1), c(2)}, Vec3{c(3), c(4), c(5)}, Vec3{c(6), c(7), c(8)}};
}

Conductivity::Conductivity(const Mesh& mesh, const Problem& problem) : problem_(problem) {
  const std::string name = trimmed(problem.conductivity);
  for (const NamedArray& array : problem.arrays) {
    if (array.components == 1 || (array.name != name && identifier(array.name) != name)) continue;
    if (array.on_vertices)
      fail("Conductivity names the point array ", name,
           ", but a tensor must be a cell array. Apply Point Data to Cell Data.");
    if (!is_tensor_size(array.components)) {
      fail("Conductivity names the array ", array.name, ", which has ", array.components,
           " components. A tensor has 3, 4, 6 or 9.");
    }
    tensor_ = &array;
    return;
  }
  scalar_.emplace(mesh, problem, "Conductivity", problem.conductivity, Sampler::Scope::cell,
                  Sampler::Sign::positive);
}

LocalConductivity Conductivity::in_cell(Index cell, const Element& element, Integrator& integrator) {
  if (!scalar_) return tensor_in_cell(cell, element.frame);
  scalar_->seen = {};
  entered_ = cell;
  const Matrix& means = integrator.weighted_mass(*scalar_, scalar_->varies_inside() ? element.order - 1 : 0);
  return {.scalar = means[0][0], .varying = scalar_->seen.width() > 0 ? &means : nullptr};
}

LocalConductivity Conductivity::at(Index cell, const Vec3& point) {
  if (!scalar_)
    return {.is_tensor = true,
            .rows = tensor_rows(tensor_->components, [&](int i) { return tensor_->value(cell, i); })};
  if (std::exchange(entered_, cell) != cell) scalar_->enter_cell(cell);
  return {scalar_->unchecked(point)};
}

double Conductivity::jump() const {
  return scalar_ && scalar_->may_jump() ? scalar_->seen.high / scalar_->seen.low : 1;
}

LocalConductivity Conductivity::tensor_in_cell(Index cell, const Frame& frame) const {
  const auto rows = tensor_rows(tensor_->components, [&](int i) { return tensor_->value(cell, i); });
  const double size = norm(rows[0]) + norm(rows[1]) + norm(rows[2]);
  const auto refuse = [&](std::string_view fault) {
    fail("Conductivity, the array ", tensor_->name, ", is ", fault, " in cell ", problem_.label(cell),
         ". Correct the array.");
  };
  if (!std::isfinite(size)) refuse("NaN or infinite");
  // Leaves room for a symmetric tensor that was rotated in Float32.
  constexpr double greatest_asymmetry = 1e-5;
  if (norm({rows[0].y - rows[1].x, rows[0].z - rows[2].x, rows[1].z - rows[2].y}) > greatest_asymmetry * size)
    refuse("not symmetric");

  LocalConductivity result{.is_tensor = true};
  for (int i = 0; i < 3; ++i) result.rows[i] = 0.5 * (rows[i] + Vec3{rows[0][i], rows[1][i], rows[2][i]});
  // In 2D only its part in the cell's plane counts.
  std::array axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  if (frame.dimension == 2) {
    const Vec3 normal = normalized(cross(frame.tangents[0], frame.tangents[1]));
    axes = {perpendicular(normal), cross(normal, perpendicular(normal))};
  }
  std::array<Vec3, 3> rest;
  for (int a = 0; a < frame.dimension; ++a) {
    for (int b = 0; b < frame.dimension; ++b) rest[a][b] = dot(axes[a], result.times(axes[b]));
  }
  // Elimination leaves positive pivots only in a positive definite matrix.
  for (int a = 0; a < frame.dimension; ++a) {
    if (rest[a][a] <= 8 * std::numeric_limits<double>::epsilon() * size) refuse("not positive definite");
    for (int i = a + 1; i < frame.dimension; ++i) rest[i] -= rest[i][a] / rest[a][a] * rest[a];
  }
  return result;
}

}  // namespace vem
