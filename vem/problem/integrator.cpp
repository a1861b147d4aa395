#include "vem/problem/integrator.hpp"

namespace vem {

Integrator::Integrator(const Mesh& mesh, int order, int degree)
    : mesh_(mesh),
      order_(order),
      rules_{SimplexRule(mesh.dimension, degree), SimplexRule(mesh.dimension - 1, degree + 2)} {}

void Integrator::enter(Index item, const Element& element) {
  item_ = item;
  element_ = element;
  simplices_.clear();
}

void Integrator::tile() {
  if (!simplices_.empty()) return;
  if (element_.frame.dimension == mesh_.dimension) return tile_cell(mesh_, item_, simplices_);
  tile_polygon(mesh_.points, mesh_.face_vertices[item_], simplices_);
}

void Integrator::prepare(Sampler& sampler) const {
  if (element_.frame.dimension == mesh_.dimension) return sampler.enter_cell(item_);
  sampler.enter_face(item_);
}

const Matrix& Integrator::moments(Sampler& f, Sampler* g) {
  const Matrix& mass = element_.projections->mass;
  prepare(f);
  if (g != nullptr) prepare(*g);
  const auto sample = [&](const Vec3& point) { return g == nullptr ? f(point) : f(point) * (*g)(point); };
  result_.reset(1, mass.columns());
  if (!f.varies_inside() && (g == nullptr || !g->varies_inside())) {
    add_product(result_, row_view(std::array{sample(element_.frame.origin)}), mass);
    return result_;
  }
  for_each_simplex(order_,
                   [&](std::span<const Vec3> points, std::span<double> weights, const Matrix& values) {
                     for (std::size_t i = 0; i < points.size(); ++i) weights[i] *= sample(points[i]);
                     add_product(result_, row_view(weights), values, 1 / element_.measure);
                   });
  return result_;
}

const Matrix& Integrator::weighted_mass(Sampler& f, int degree) {
  const int size = polynomial_count(element_.frame.dimension, degree);
  prepare(f);
  result_.reset(size, size);
  if (!f.varies_inside()) {
    const double value = f(element_.frame.origin);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) result_[i][j] = value * element_.projections->mass[i][j];
    }
    return result_;
  }
  for_each_simplex(degree,
                   [&](std::span<const Vec3> points, std::span<const double> weights, const Matrix& values) {
                     weighted_ = values;
                     for (int i = 0; i < count(points); ++i) {
                       const double weight = weights[i] * f(points[i]) / element_.measure;
                       for (int j = 0; j < size; ++j) weighted_[i][j] *= weight;
                     }
                     add_lower_product(result_, values, weighted_);
                   });
  mirror_lower_triangle(result_);
  return result_;
}

}  // namespace vem
