#include "vem/solver/raise_orders.hpp"

#include <algorithm>

#include "vem/element/edge_worth.hpp"
#include "vem/solver/edges_across_ranks.hpp"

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

/// If each order so far has gained the same factor, the next should too.
double expected_ratio(double error, double energy, double order) {
  return std::clamp(1.5 * std::pow(error / (error + energy), 1.0 / order), 0.03, 0.6);
}

std::vector<Blame> blame_edges(const Mesh& mesh, const Edges& edges, const ErrorMap& errors,
                               std::span<const std::uint8_t> orders, std::span<const SplitOffer> offers) {
  std::vector<double> squares(orders.size());
  for (Index edge = 0; edge < count(orders); ++edge)
    squares[edge] = squared_norm(mesh.points[edges.ends[edge][1]] - mesh.points[edges.ends[edge][0]]);
  std::vector<Blame> blames(orders.size());
  EdgeWorth worths(mesh, edges);
  std::vector<double> shares;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double error = errors.estimate.cells[cell] * errors.estimate.cells[cell];
    const bool is_offered = !offers.empty() && offers.front().cell == cell;
    if (is_offered) offers = offers.subspan(1);
    if (error == 0 || is_offered) continue;
    const auto items = worths.of_cell(cell);
    const double lowest = governing_order(items, [&](Index edge) { return orders[edge]; });
    const double ratio = expected_ratio(error, errors.energies[cell], lowest);
    // A face's share goes mostly to its long edges of low order.
    shares.clear();
    for (const Index face : mesh.cell_faces[cell]) {
      double sum = 0;
      for (const Index edge : edges.face_edges[face]) sum += squares[edge];
      const double own = errors.sides[face][mesh.points_outward(face, cell) ? 0 : 1];
      constexpr double even_part = 0.3;
      const double weight = (1 - even_part) * own + even_part / count(mesh.cell_faces[cell]);
      for (const Index edge : edges.face_edges[face]) {
        const double worth = items[shares.size()].worth;
        // What shows on a small facet is mostly the fault of the whole cell.
        const double lead = worth * orders[edge] - lowest + 1.5 * (worth - 1);
        shares.push_back(weight * squares[edge] / sum * (lead > 0 ? std::pow(ratio, lead) : 1));
      }
    }
    const double scale = error / std::accumulate(shares.begin(), shares.end(), 0.0);
    for (std::size_t i = 0; i < items.size(); ++i) {
      blames[items[i].edge].error += scale * shares[i];
      blames[items[i].edge].left +=
          scale * shares[i] * (items[i].worth > 1 ? std::pow(ratio, items[i].worth) : ratio);
    }
  }
  combine_across_ranks(mesh, edges, blames);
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
  const auto tally = [&](std::span<const EdgeWorth::Item> items) {
    std::array<int, highest_order + 1> above{};
    for (const auto& [edge, worth] : items) {
      for (int order = 0; order < orders[edge] && worth == 1; ++order) ++above[order];
    }
    const double others = std::max(1, above[0] - (mesh.dimension - 1));
    for (const auto& [edge, worth] : items) {
      const int order = std::min(highest_order, static_cast<int>(worth * orders[edge] + 3 * (worth - 1)));
      tallies[edge] = tallies[edge] + Tally{above[order] / others, 1};
    }
  };
  EdgeWorth worths(mesh, edges);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) tally(worths.of_cell(cell));
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling) {
    std::vector<EdgeWorth::Item> items;
    for (const Index face : mesh.couplings[coupling]) {
      for (const Index edge : edges.face_edges[face]) items.push_back({edge, 1});
    }
    tally(items);
  }
  combine_across_ranks(mesh, edges, tallies);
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
                  std::vector<std::uint8_t>& orders, std::span<SplitOffer> offers) {
  const std::vector<Blame> blames = blame_edges(mesh, edges, errors, orders, offers);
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
  const auto gain_of = [&](const SplitOffer& offer) {
    return (1 - offer.ratio) * std::pow(errors.estimate.cells[offer.cell], 2);
  };
  for (const SplitOffer& offer : offers) gains[class_of(gain_of(offer) / offer.cost)] += gain_of(offer);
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
  for (SplitOffer& offer : offers) offer.is_taken = class_of(gain_of(offer) / offer.cost) <= last_class;
  close_gaps(mesh, edges, orders);
  return true;
}

}  // namespace vem
