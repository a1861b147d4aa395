#include "vem/element/serendipity.hpp"

#include "vem/element/lagrange.hpp"
#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

// The least mean square on the outline and in the kept moments, for a polynomial of mean square 1 inside.
constexpr double least_visibility = 0.02;

}  // namespace

double stretched_length(const Frame& frame, const Matrix& mass, const Vec3& edge) {
  const double u = frame.scales[0] * dot(frame.axes[0], edge);
  const double v = frame.scales[1] * dot(frame.axes[1], edge);
  return std::sqrt(u * u / mass[1][1] + v * v / mass[2][2]);
}

void make_fit_matrix(const Matrix& mass_factor, int size, Matrix& outline_mass, Matrix& scratch) {
  solve_lower(mass_factor, size, outline_mass);
  transpose(outline_mass, scratch);
  solve_lower(mass_factor, size, scratch);
  std::swap(outline_mass, scratch);
}

int serendipity_moments(std::span<const Vec3> points, std::span<const Index> loop, int order) {
  if (order == 1 || loop.size() == 3) return lagrange_moments(2, order);
  // No conic comes close to a quadrilateral.
  if (order == 2 && loop.size() == 4) return 0;
  const CellMoments moments = polygon_moments(points, loop);
  const Frame frame = principal_frame(2, moments, points, loop);
  const Vec3 normal = normalized(area_vector(points, loop));
  const auto list = monomials(2, order);
  const int size = count(list);
  thread_local Matrix mass, outline, restriction, product;
  const auto add_edges = [&](Matrix& sum, const auto& weight) {
    sum.reset(size, size);
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Vec3& from = points[loop[i]];
      const Vec3& to = points[loop[(i + 1) % loop.size()]];
      frame.restrict_to(edge_frame(from, to), order, restriction);
      multiply(product, edge_projections(order).mass.view().corner(order + 1, order + 1), restriction);
      add_product(sum, restriction.transposed(), product, weight(from, to - from));
    }
  };
  add_edges(mass, [&](const Vec3& from, const Vec3& edge) {
    return dot(from - frame.origin, cross(edge, normal)) / moments.measure;
  });
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) mass[i][j] /= 2 + list[i].degree + list[j].degree;
  }
  add_edges(outline,
            [&](const Vec3& /*from*/, const Vec3& edge) { return stretched_length(frame, mass, edge); });
  const double perimeter = outline[0][0];
  cholesky(mass);
  make_fit_matrix(mass, size, outline, product);

  for (int degree = -1; degree < order - 2; ++degree) {
    const int kept = polynomial_count(2, degree);
    product = outline;
    for (int i = 0; i < size; ++i) product[i][i] += perimeter * ((i < kept ? 1 : 0) - least_visibility);
    if (cholesky(product)) return kept;
  }
  return entity_dofs(2, order);
}

}  // namespace vem
