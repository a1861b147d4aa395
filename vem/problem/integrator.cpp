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
  bend_ = element.frame.dimension < mesh_.dimension ? mesh_.bend(item) : nullptr;
  pieces_.clear();
  for (const Simplex& simplex : part) pieces_.push_back({simplex});
}

void Integrator::tile() {
  const int dimension = element_.frame.dimension;
  const bool is_cell = dimension == mesh_.dimension;
  const bool is_curved = is_cell ? mesh_.is_curved(item_) : bend_ != nullptr;
  std::optional<SimplexRule>& rule = rules_[(is_cell ? 0 : 1) + (is_curved ? 2 : 0)][element_.order];
  if (!rule) {
    const int degree = degree_for_(element_.order) + (is_cell ? 0 : 2);
    // At the least, volumes and areas are to come out right.
    const int least = !is_curved ? 0 : is_cell ? dimension * (mesh_.bends.degree - 1) + 2 : degree_on_bends;
    rule.emplace(dimension, std::max(degree, least));
  }
  rule_ = &*rule;
  if (!pieces_.empty()) return;
  if (is_cell && is_curved) {
    tile_curved_cell(mesh_, item_, tiles_);
    for (Index tile = 0; tile < count(tiles_); ++tile)
      pieces_.push_back({{{Vec3{}, Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}, 1}, tile});
    return;
  }
  const auto vertices = is_cell ? mesh_.cell_vertices[item_] : mesh_.face_vertices[item_];
  if (count(vertices) == 4 && dimension == 3) {
    const auto& x = mesh_.points;
    return pieces_.push_back(
        {{{x[vertices[0]], x[vertices[1]], x[vertices[2]], x[vertices[3]]}, element_.measure}});
  }
  simplices_.clear();
  if (is_cell) {
    tile_cell(mesh_, item_, simplices_);
  } else {
    tile_polygon(mesh_.points, vertices, simplices_);
  }
  for (const Simplex& simplex : simplices_) pieces_.push_back({simplex});
}

void Integrator::place(const Piece& piece) {
  rule_->place(piece.simplex, points_, weights_);
  for (std::size_t i = 0; i < points_.size() && piece.tile != none; ++i) {
    const CurvedSimplex::Jet jet = tiles_[piece.tile].shape.jet(points_[i]);
    points_[i] = jet.point;
    weights_[i] *= tiles_[piece.tile].measure(jet);
  }
}

double Integrator::measure_of(const Piece& piece) const {
  if (piece.tile == none) return piece.simplex.measure;
  const CurvedTile& tile = tiles_[piece.tile];
  return piece.simplex.measure *
         std::abs(tile.measure(tile.shape.jet(centre_of(piece.simplex, mesh_.dimension))));
}

void Integrator::prepare(Sampler& sampler) const {
  if (element_.frame.dimension == mesh_.dimension) return sampler.enter_cell(item_);
  sampler.enter_face(item_);
}

void Integrator::probe_corners(const Piece& piece, const Function& data, Range& range) const {
  constexpr double inset = 1e-3;
  const Vec3 centre = centre_of(piece.simplex, element_.frame.dimension);
  for (const Vec3& corner : std::span(piece.simplex.corners).first(element_.frame.dimension + 1)) {
    const Vec3 point = corner + inset * (centre - corner);
    range.add(data(piece.tile == none ? point : tiles_[piece.tile].shape.jet(point).point));
  }
}

double Integrator::integrate(const Piece& piece, const Function& data, Range& range) {
  place(piece);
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
    Piece piece;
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
  const auto add_leaf = [&](const Piece& piece) {
    Range by_rule;
    const double whole = integrate(piece, data, by_rule);
    Range range = by_rule;
    double sum = 0;
    halves.clear();
    subdivide(piece.simplex, dimension, halves);
    for (const Simplex& half : halves) sum += integrate({half, piece.tile}, data, range);
    samples += (halves.size() + 1) * points_.size();
    probe_corners(piece, data, range);
    // Both rules may be wrong alike about a jump, or miss a peak at a corner.
    const double unseen =
        may_jump ? range.width() : std::max(0.0, range.width() - gentle_ratio * by_rule.width());
    leaves.push(
        {std::max(std::abs(sum - whole), 0.01 * unseen * measure_of(piece)), piece, sum, sum - whole});
    size += std::abs(sum);
  };
  for (const Piece& piece : pieces_) add_leaf(piece);
  std::vector<Simplex> children;
  while (leaves.top().error > tolerance_share * std::max(total, size) &&
         samples < most_samples_in_an_element) {
    children.clear();
    const Piece parent = leaves.top().piece;
    subdivide(parent.simplex, dimension, children);
    size -= std::abs(leaves.top().integral);
    leaves.pop();
    for (const Simplex& child : children) add_leaf({child, parent.tile});
  }
  for (pieces_.clear(); !leaves.empty(); leaves.pop()) {
    pieces_.push_back(leaves.top().piece);
    doubt_ += leaves.top().gain;
  }
  return !children.empty();
}

template <class Sample>
const Matrix& Integrator::moments_of(const Sample& sample, bool varies, bool may_jump, double total,
                                     Sampler* whole) {
  const int size = element_.monomial_count();
  doubt_ = 0;
  result_.reset(1, size);
  if (!needs_points(varies)) {
    const double value = weight_at(element_.frame.origin) * sample(element_.frame.origin);
    for (int i = 0; i < size; ++i) result_[0][i] = value * element_.projections->mass[0][i];
    return result_;
  }
  const double even = varies ? 0 : sample(element_.frame.origin);
  const auto weighted = [&](const Vec3& point) { return weight_at(point) * (varies ? sample(point) : even); };
  Range range;
  const auto add_simplex = [&](std::span<const Vec3> points, std::span<double> weights,
                               const Matrix& values) {
    const std::span<const double> known =
        varies && whole != nullptr ? whole->at_all(points) : std::span<const double>();
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double value = known.empty() ? weighted(points[i]) : weight_at(points[i]) * known[i];
      range.add(value);
      weights[i] *= value;
    }
    add_product(result_, row_view(weights), values, 1 / element_.measure);
  };
  for_each_simplex(element_.order, add_simplex);
  if (!varies) return result_;

  const Function data = weighted;
  for (const Piece& piece : pieces_) probe_corners(piece, data, range);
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
const Matrix& Integrator::mass_of(const Sample& sample, bool varies, int degree, double factor) {
  const int size = polynomial_count(element_.frame.dimension, degree);
  result_.reset(size, size);
  if (!needs_points(varies)) {
    const double value = factor * weight_at(element_.frame.origin) * sample(element_.frame.origin);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) result_[i][j] = value * element_.projections->mass[i][j];
    }
    return result_;
  }
  const double even = varies ? 0 : sample(element_.frame.origin);
  for_each_simplex(
      degree, [&](std::span<const Vec3> points, std::span<const double> weights, const Matrix& values) {
        weighted_ = values;
        for (int i = 0; i < count(points); ++i) {
          const double weight = weights[i] *
                                (factor * weight_at(points[i]) * (varies ? sample(points[i]) : even)) /
                                element_.measure;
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
                    f.may_jump() || (g != nullptr && g->may_jump()), total, g == nullptr ? &f : nullptr);
}

const Matrix& Integrator::weighted_mass(const Data& data, int degree, double factor) {
  return mass_of(data.at, data.varies, degree, factor);
}

const Matrix& Integrator::weighted_mass(Sampler& f, int degree, double factor) {
  prepare(f);
  return mass_of([&](const Vec3& point) { return f(point); }, f.varies_inside(), degree, factor);
}

}  // namespace vem
