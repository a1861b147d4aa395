#include "vem/problem/conductivity.hpp"

namespace vem {
namespace {

using Layout = std::array<std::array<int, 3>, 3>;

/// Where each entry of the tensor is among the components: diagonal, 2 × 2, VTK's symmetric, or full.
Layout tensor_layout(const NamedArray& array) {
  switch (array.components) {
    case 3:
      return {{{0, none, none}, {none, 1, none}, {none, none, 2}}};
    case 4:
      return {{{0, 1, none}, {2, 3, none}, {none, none, none}}};
    case 6:
      return {{{0, 3, 5}, {3, 1, 4}, {5, 4, 2}}};
    case 9:
      return {{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}};
    default:
      fail("Conductivity names the array ", array.name, ", which has ", array.components,
           " components. A tensor has 3, 4, 6 or 9.");
  }
}

}  // namespace

Conductivity::Conductivity(const Mesh& mesh, const Problem& problem) : problem_(problem) {
  std::string name = problem.conductivity;
  name.erase(name.find_last_not_of(' ') + 1);
  name.erase(0, name.find_first_not_of(' '));
  for (const NamedArray& array : problem.arrays) {
    if (array.components == 1 || (array.name != name && identifier(array.name) != name)) continue;
    if (array.on_vertices)
      fail("Conductivity names the point array ", name,
           ", but a tensor must be a cell array. Apply Point Data to Cell Data.");
    tensor_layout(array);
    tensor_ = &array;
    return;
  }
  scalar_.emplace(mesh, problem, "Conductivity", problem.conductivity, Sampler::Scope::cell,
                  Sampler::Sign::positive);
}

LocalConductivity Conductivity::in_cell(Index cell, const Element& element, int order,
                                        Integrator& integrator) {
  if (!scalar_) return tensor_in_cell(cell, element.frame);
  const Matrix& means = integrator.weighted_mass(*scalar_, scalar_->varies_inside() ? order - 1 : 0);
  LocalConductivity result{{}, scalar_->varies_inside() ? &means : nullptr};
  for (int axis = 0; axis < 3; ++axis) result.tensor[axis][axis] = means[0][0];
  return result;
}

LocalConductivity Conductivity::tensor_in_cell(Index cell, const Frame& frame) const {
  const Layout layout = tensor_layout(*tensor_);
  std::array<Vec3, 3> rows;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) rows[i][j] = layout[i][j] == none ? 0 : tensor_->value(cell, layout[i][j]);
  }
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

  LocalConductivity result;
  auto& k = result.tensor;
  for (int a = 0; a < frame.dimension; ++a) {
    const Vec3 flow{dot(rows[0], frame.axes[a]), dot(rows[1], frame.axes[a]), dot(rows[2], frame.axes[a])};
    for (int b = 0; b < frame.dimension; ++b) {
      k[a][b] += dot(frame.axes[b], flow) / 2;
      k[b][a] += dot(frame.axes[b], flow) / 2;
    }
  }
  // Elimination leaves positive pivots only in a positive definite matrix.
  auto rest = k;
  for (int a = 0; a < frame.dimension; ++a) {
    if (rest[a][a] <= 8 * std::numeric_limits<double>::epsilon() * size) refuse("not positive definite");
    for (int i = a + 1; i < frame.dimension; ++i) {
      for (int j = a + 1; j < frame.dimension; ++j) rest[i][j] -= rest[i][a] * rest[a][j] / rest[a][a];
    }
  }
  return result;
}

}  // namespace vem
