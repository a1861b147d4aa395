#include "vem/solver/raise_orders.hpp"

#include <algorithm>

#include "vem/base/matching.hpp"

namespace vem {
namespace {

constexpr int most_steps_in_a_round = 2;
// The forecast is rough, and a round more costs far more than a few DOFs.
constexpr double aim = 0.9;

/// The squared error that an edge answers for.
struct Blame {
  double error = 0;
  /// What should be left of it at the next order.
  double left = 0;
  int holders = 1;

  Blame operator+(const Blame& b) const { return {error + b.error, left + b.left, holders + b.holders}; }
};

template <class Sum>
void add_across_ranks(const Mesh& mesh, const Edges& edges, std::vector<Sum>& by_edge) {
  if (!mesh.communicator().distributed()) return;
  std::vector<Index> shared;
  std::vector<Key> keys;
  std::vector<Sum> sums;
  for (Index edge = 0; edge < count(by_edge); ++edge) {
    if (!mesh.is_shared(edges.ends[edge][0]) || !mesh.is_shared(edges.ends[edge][1])) continue;
    shared.push_back(edge);
    keys.push_back(entity_key(mesh, edges.ends[edge]));
    sums.push_back(by_edge[edge]);
  }
  Matching(mesh.communicator(), keys).combine(sums, std::plus<>());
  for (Index i = 0; i < count(shared); ++i) by_edge[shared[i]] = sums[i];
}

/// If each order so far has gained the same factor, the next should too.
double expected_ratio(double error, double energy, int order) {
  return std::clamp(1.5 * std::pow(error / (error + energy), 1.0 / order), 0.03, 0.6);
}

std::vector<Blame> blame_edges(const Mesh& mesh, const Edges& edges, const ErrorMap& errors,
                               std::span<const std::uint8_t> orders) {
  std::vector<double> squares(orders.size());
  for (Index edge = 0; edge < count(orders); ++edge)
    squares[edge] = squared_norm(mesh.points[edges.ends[edge][1]] - mesh.points[edges.ends[edge][0]]);
  std::vector<Blame> blames(orders.size());
  std::vector<std::pair<Index, double>> shares;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double error = errors.estimate.cells[cell] * errors.estimate.cells[cell];
    if (error == 0) continue;
    int lowest = highest_order;
    for (const Index face : mesh.cell_faces[cell]) {
      for (const Index edge : edges.face_edges[face]) lowest = std::min<int>(lowest, orders[edge]);
    }
    const double ratio = expected_ratio(error, errors.energies[cell], lowest);
    // A face's share goes mostly to its long edges of low order.
    shares.clear();
    double total = 0;
    for (const Index face : mesh.cell_faces[cell]) {
      double sum = 0;
      for (const Index edge : edges.face_edges[face]) sum += squares[edge];
      const double own = errors.sides[face][mesh.points_outward(face, cell) ? 0 : 1];
      constexpr double even_part = 0.3;
      const double weight = (1 - even_part) * own + even_part / count(mesh.cell_faces[cell]);
      for (const Index edge : edges.face_edges[face]) {
        double share = weight * squares[edge] / sum;
        for (int k = lowest; k < orders[edge]; ++k) share *= ratio;
        total += shares.emplace_back(edge, share).second;
      }
    }
    for (const auto& [edge, share] : shares) {
      blames[edge].error += share / total * error;
      blames[edge].left += share / total * error * ratio;
    }
  }
  add_across_ranks(mesh, edges, blames);
  return blames;
}

/// An edge that lags behind most of those round it would spoil their cells, to save one DOF.
void close_gaps(const Mesh& mesh, const Edges& edges, std::vector<std::uint8_t>& orders) {
  struct Tally {
    double higher = 0;
    double cells = 0;
    Tally operator+(const Tally& b) const { return {higher + b.higher, cells + b.cells}; }
  };
  std::vector<Tally> tallies(orders.size());
  const auto tally = [&](std::span<const Index> faces) {
    std::array<int, highest_order + 1> above{};
    for (const Index face : faces) {
      for (const Index edge : edges.face_edges[face]) {
        for (int order = 0; order < orders[edge]; ++order) ++above[order];
      }
    }
    const double others = above[0] - (mesh.dimension - 1);
    for (const Index face : faces) {
      for (const Index edge : edges.face_edges[face])
        tallies[edge] = tallies[edge] + Tally{above[orders[edge]] / others, 1};
    }
  };
  for (const Lists* sets : {&mesh.cell_faces, &mesh.couplings}) {
    for (Index set = 0; set < sets->size(); ++set) tally((*sets)[set]);
  }
  add_across_ranks(mesh, edges, tallies);
  constexpr double most = 0.55;
  for (Index edge = 0; edge < count(orders); ++edge) {
    if (tallies[edge].higher > most * tallies[edge].cells) ++orders[edge];
  }
}

/// Calls visit(gain, gain for each DOF) for the steps that an edge may take in this round.
template <class Visit>
void for_each_step(const Blame& blame, int order, int dimension, const Visit& visit) {
  double error = blame.error;
  for (int k = order; k < std::min(order + most_steps_in_a_round, highest_order) && error > 0; ++k) {
    const double gain = error * (1 - blame.left / blame.error);
    // In 3D the faces round an edge gain moments with it.
    const double cost = dimension == 3 ? 1 + 2.5 * (k - 1) : 1;
    visit(gain, gain / cost);
    error -= gain;
  }
}

}  // namespace

bool raise_orders(const Mesh& mesh, const Edges& edges, const ErrorMap& errors, double tolerance,
                  std::vector<std::uint8_t>& orders) {
  const std::vector<Blame> blames = blame_edges(mesh, edges, errors, orders);
  const double error = errors.estimate.relative * errors.estimate.relative;
  // The gains by their worth, in classes of a sixteenth of an octave, the best first.
  constexpr int classes = 1024;
  const auto class_of = [&](double worth) {
    return static_cast<int>(std::clamp(-16 * std::log2(worth / error), 0.0, classes - 1.0));
  };
  std::vector<double> gains(classes, 0);
  for (Index edge = 0; edge < count(orders); ++edge) {
    for_each_step(blames[edge], orders[edge], mesh.dimension,
                  [&](double gain, double worth) { gains[class_of(worth)] += gain / blames[edge].holders; });
  }
  mesh.communicator().reduce(gains, Communicator::Reduction::sum);
  const double least = error - std::accumulate(gains.begin(), gains.end(), 0.0);
  const double wanted = aim * aim * tolerance * tolerance;
  constexpr double worthwhile_ratio = 0.7;
  if (least > worthwhile_ratio * error && least > tolerance * tolerance) return false;

  // The last bit of what a round could gain takes most of the DOFs, and is cheaper in the next.
  const double target = std::max(wanted, std::min(2 * least, least + (error - least) / 4));
  int last_class = 0;
  for (double left = error - gains[0]; left > target && last_class + 1 < classes;)
    left -= gains[++last_class];
  for (Index edge = 0; edge < count(orders); ++edge) {
    for_each_step(blames[edge], orders[edge], mesh.dimension, [&](double /*gain*/, double worth) {
      if (class_of(worth) <= last_class) ++orders[edge];
    });
  }
  close_gaps(mesh, edges, orders);
  return true;
}

}  // namespace vem
