#include "vem/problem/integrator.hpp"

#include <queue>

#include "vem/geometry/subdivision.hpp"

namespace vem {
namespace {

// The error allowed in one simplex, as a share of the integral over the domain.
constexpr double tolerance_share = 3e-6;
// Smooth data whose size changes by less than this factor within an element is left to the rule.
constexpr double gentle_ratio = 4;
constexpr int most_samples_in_an_element = 1'000'000;

}  // namespace

Integrator::Integrator(const Mesh& mesh, const Metric& metric, std::function<int(int)> degree_for)
    : mesh_(mesh), metric_(metric), degree_for_(std::move(degree_for)) {}

Integrator::Integrator(const Mesh& mesh, const Metric& metric, const SolveOptions& options)
    : Integrator(mesh, metric, [chosen = options.quadrature_degree](int order) {
        return std::max(SolveOptions{.order = order, .quadrature_degree = chosen}.data_degree(), 2 * order);
      }) {}

void Integrator::enter(Index item, const Element& element, std::span<const Simplex> part) {
  item_ = item;
  element_ = element;
  is_part_ = !part.empty();
  simplices_.assign(part.begin(), part.end());
}

void Integrator::tile() {
  const int dimension = element_.frame.dimension;
  const bool is_cell = dimension == mesh_.dimension;
  std::optional<SimplexRule>& rule = rules_[is_cell ? 0 : 1][element_.order];
  if (!rule) rule.emplace(dimension, degree_for_(element_.order) + (is_cell ? 0 : 2));
  rule_ = &*rule;
  if (!simplices_.empty()) return;
  const auto vertices = is_cell ? mesh_.cell_vertices[item_] : mesh_.face_vertices[item_];
  if (count(vertices) == 4 && dimension == 3) {
    const auto& x = mesh_.points;
    return simplices_.push_back(
        {{x[vertices[0]], x[vertices[1]], x[vertices[2]], x[vertices[3]]}, element_.measure});
  }
  if (is_cell) return tile_cell(mesh_, item_, simplices_);
  tile_polygon(mesh_.points, vertices, simplices_);
}

void Integrator::prepare(Sampler& sampler) const {
  if (element_.frame.dimension == mesh_.dimension) return sampler.enter_cell(item_);
  sampler.enter_face(item_);
}

void Integrator::probe_corners(const Simplex& simplex, const Function& data, Range& range) const {
  constexpr double inset = 1e-3;
  const Vec3 centre = centre_of(simplex, element_.frame.dimension);
  for (const Vec3& corner : std::span(simplex.corners).first(element_.frame.dimension + 1))
    range.add(data(corner + inset * (centre - corner)));
}

double Integrator::integrate(const Simplex& simplex, const Function& data, Range& range) {
  rule_->place(simplex, points_, weights_);
  double sum = 0;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const double value = data(points_[i]);
    range.add(value);
    sum += weights_[i] * value;
  }
  return sum;
}

bool Integrator::refine(const Function& data, bool may_jump, double total) {
  struct Leaf {
    double error;
    Simplex simplex;
    /// By the rule on its halves, and what they add to the rule on the whole.
    double integral;
    double gain;
    bool operator<(const Leaf& other) const { return error < other.error; }
  };
  const int dimension = element_.frame.dimension;
  std::priority_queue<Leaf> leaves;
  std::vector<Simplex> halves;
  double size = 0;
  std::size_t samples = 0;
  const auto add_leaf = [&](const Simplex& simplex) {
    Range by_rule;
    const double whole = integrate(simplex, data, by_rule);
    Range range = by_rule;
    double sum = 0;
    halves.clear();
    subdivide(simplex, dimension, halves);
    for (const Simplex& half : halves) sum += integrate(half, data, range);
    samples += (halves.size() + 1) * points_.size();
    probe_corners(simplex, data, range);
    // Both rules may be wrong alike about a jump, or miss a peak at a corner.
    const double unseen =
        may_jump ? range.width() : std::max(0.0, range.width() - gentle_ratio * by_rule.width());
    leaves.push(
        {std::max(std::abs(sum - whole), 0.01 * unseen * simplex.measure), simplex, sum, sum - whole});
    size += std::abs(sum);
  };
  for (const Simplex& simplex : simplices_) add_leaf(simplex);
  std::vector<Simplex> children;
  while (leaves.top().error > tolerance_share * std::max(total, size) &&
         samples < most_samples_in_an_element) {
    children.clear();
    subdivide(leaves.top().simplex, dimension, children);
    size -= std::abs(leaves.top().integral);
    leaves.pop();
    for (const Simplex& child : children) add_leaf(child);
  }
  for (simplices_.clear(); !leaves.empty(); leaves.pop()) {
    simplices_.push_back(leaves.top().simplex);
    doubt_ += leaves.top().gain;
  }
  return !children.empty();
}

template <class Sample>
const Matrix& Integrator::moments_of(const Sample& sample, bool varies, bool may_jump, double total) {
  const int size = element_.monomial_count();
  doubt_ = 0;
  result_.reset(1, size);
  if (!needs_points(varies)) {
    const double value = sample(element_.frame.origin);
    for (int i = 0; i < size; ++i) result_[0][i] = value * element_.projections->mass[0][i];
    return result_;
  }
  const auto weighted = [&](const Vec3& point) { return metric_.weight(point) * sample(point); };
  Range range;
  const auto add_simplex = [&](std::span<const Vec3> points, std::span<double> weights,
                               const Matrix& values) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double value = weighted(points[i]);
      range.add(value);
      weights[i] *= value;
    }
    add_product(result_, row_view(weights), values, 1 / element_.measure);
  };
  for_each_simplex(element_.order, add_simplex);
  if (!varies) return result_;

  const Function data = weighted;
  for (const Simplex& simplex : simplices_) probe_corners(simplex, data, range);
  const bool is_gentle = range.high < gentle_ratio * range.low || range.low > gentle_ratio * range.high;
  // No rule is off by more than a small part of the range.
  const double worst_error = (may_jump ? 0.2 : 0.02) * range.width() * element_.measure;
  if ((is_gentle && !may_jump) || worst_error <= tolerance_share * total || !refine(data, may_jump, total))
    return result_;
  result_.reset(1, size);
  for_each_simplex(element_.order, add_simplex);
  return result_;
}

template <class Sample>
const Matrix& Integrator::mass_of(const Sample& sample, bool varies, int degree) {
  const int size = polynomial_count(element_.frame.dimension, degree);
  result_.reset(size, size);
  if (!needs_points(varies)) {
    const double value = sample(element_.frame.origin);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) result_[i][j] = value * element_.projections->mass[i][j];
    }
    return result_;
  }
  for_each_simplex(degree, [&](std::span<const Vec3> points, std::span<const double> weights,
                               const Matrix& values) {
    weighted_ = values;
    for (int i = 0; i < count(points); ++i) {
      const double weight = weights[i] * (metric_.weight(points[i]) * sample(points[i])) / element_.measure;
      for (int j = 0; j < size; ++j) weighted_[i][j] *= weight;
    }
    add_lower_product(result_, values, weighted_);
  });
  mirror_lower_triangle(result_);
  return result_;
}

const Matrix& Integrator::moments(const Data& data, double total) {
  return moments_of(data.at, data.varies, data.may_jump, total);
}

const Matrix& Integrator::moments(Sampler& f, Sampler* g, double total) {
  prepare(f);
  if (g != nullptr) prepare(*g);
  return moments_of([&](const Vec3& point) { return g == nullptr ? f(point) : f(point) * (*g)(point); },
                    f.varies_inside() || (g != nullptr && g->varies_inside()),
                    f.may_jump() || (g != nullptr && g->may_jump()), total);
}

const Matrix& Integrator::weighted_mass(const Data& data, int degree) {
  return mass_of(data.at, data.varies, degree);
}

const Matrix& Integrator::weighted_mass(Sampler& f, int degree) {
  prepare(f);
  return mass_of([&](const Vec3& point) { return f(point); }, f.varies_inside(), degree);
}

}  // namespace vem
