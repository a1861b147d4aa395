#include "vem/element/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <map>

namespace vem {
namespace {

struct Node {
  double place;
  double share;
};

/// The Gauss rule on [-1, 1] for the weight (1 - x)^a (1 + x)^b, with shares that sum to one (Golub and
/// Welsch).
std::vector<Node> gauss_jacobi(int size, double a, double b) {
  if (size == 0) return {};
  Eigen::VectorXd diagonal(size);
  Eigen::VectorXd beside(size - 1);
  diagonal[0] = (b - a) / (a + b + 2);
  for (int n = 1; n < size; ++n) {
    const double s = 2 * n + a + b;
    diagonal[n] = (b * b - a * a) / (s * (s + 2));
    beside[n - 1] = 2 / s * std::sqrt(n * (n + a) * (n + b) * (n + a + b) / (s * s - 1));
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  std::vector<Node> nodes(size);
  for (int n = 0; n < size; ++n)
    nodes[n] = {solver.eigenvalues()[n], std::pow(solver.eigenvectors()(0, n), 2)};
  return nodes;
}

}  // namespace

SimplexRule::SimplexRule(int dimension, int degree) : dimension_(dimension), coordinates_(1), shares_{1} {
  for (int axis = 0; axis < dimension; ++axis) {
    const std::vector<Vec3> base = std::exchange(coordinates_, {});
    const std::vector<double> base_shares = std::exchange(shares_, {});
    for (const Node& node : gauss_jacobi(degree / 2 + 1, axis, 0)) {
      const double height = (1 + node.place) / 2;
      for (std::size_t i = 0; i < base.size(); ++i) {
        coordinates_.push_back((1 - height) * base[i]);
        coordinates_.back()[axis] = height;
        shares_.push_back(node.share * base_shares[i]);
      }
    }
  }
}

SimplexRule SimplexRule::of_fourteen_points() {
  SimplexRule rule(3, 0);
  rule.coordinates_.clear();
  rule.shares_.clear();
  const auto add_orbit = [&](std::array<double, 4> place, double share) {
    std::sort(place.begin(), place.end());
    do {
      rule.coordinates_.push_back({place[1], place[2], place[3]});
      rule.shares_.push_back(share);
    } while (std::next_permutation(place.begin(), place.end()));
  };
  // Walkington, "Quadrature on simplices of arbitrary dimension".
  for (const auto& [a, share] : {std::pair{0.31088591926330060980, 0.11268792571801585080},
                                 {0.092735250310891226402, 0.073493043116361949544}})
    add_orbit({a, a, a, 1 - 3 * a}, share);
  constexpr double b = 0.045503704125649649492;
  add_orbit({b, b, 0.5 - b, 0.5 - b}, 0.042546020777081466438);
  return rule;
}

const SimplexRule& shared_rule(int dimension, int degree) {
  thread_local std::map<std::pair<int, int>, SimplexRule> rules;
  return rules.try_emplace({dimension, degree / 2}, dimension, degree).first->second;
}

void SimplexRule::place(const Simplex& simplex, std::vector<Vec3>& points,
                        std::vector<double>& weights) const {
  std::array<Vec3, 3> edges;
  for (int axis = 0; axis < dimension_; ++axis) edges[axis] = simplex.corners[axis + 1] - simplex.corners[0];
  points.resize(shares_.size());
  weights.resize(shares_.size());
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    const Vec3& at = coordinates_[i];
    points[i] = simplex.corners[0] + (at.x * edges[0] + at.y * edges[1] + at.z * edges[2]);
    weights[i] = simplex.measure * shares_[i];
  }
}

std::vector<double> lobatto_nodes(int order) {
  const std::vector<Node> inner = gauss_jacobi(order - 1, 1, 1);
  std::vector<double> nodes{-1};
  // Exactly symmetric, so that an edge has the same nodes from either end.
  for (std::size_t i = 0; i < inner.size(); ++i)
    nodes.push_back((inner[i].place - inner[inner.size() - 1 - i].place) / 2);
  nodes.push_back(1);
  return nodes;
}

}  // namespace vem
