#include "vem/element/quadrature.hpp"

#include <Eigen/Eigenvalues>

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
