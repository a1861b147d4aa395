#include <array>
#include <cmath>
#include <iostream>
#include <numeric>
#include <span>
#include <vector>
#include "tests/support/hard_problems.hpp"
#include "vem/solver/simulation.hpp"

namespace vem::test {

// Fits the weights of the error estimate to the true errors of smooth, peaked, singular and two-material
// problems on all mesh families, merged or not, at orders 1 to 3. It prints them beside those in use.

namespace {

constexpr int weight_count = 6;
using Numbers = std::array<double, weight_count>;

/// The square of the estimate that each weight gives alone, over that of the true error.
Numbers evidence_of(const HardProblem& hard, int order) {
  const SolveOptions options{.order = order, .space = Space::serendipity};
  const PlacedProblem placed(hard.mesh, hard.problem);
  Simulation simulation(Entities(placed.model().mesh, order, options.space), placed, options, {});
  const State& state = simulation.at(0, {});
  const double error = hard.error_energy(simulation.describe(state, {}));
  Numbers evidence{};
  for (int which = 0; which < weight_count; ++which) {
    Numbers w{};
    w[which] = 1;
    const ErrorMap map = simulation.estimate(state, {}, {{w[0], w[1]}, w[2], {w[3], w[4], w[5]}, 0});
    evidence[which] = map.estimate.relative * map.estimate.relative * map.total / error;
  }
  return evidence;
}

double ratio_of(const Numbers& weights, const Numbers& evidence) {
  return std::sqrt(std::inner_product(weights.begin(), weights.end(), evidence.begin(), 0.0));
}

/// A high power of the logarithms, since the promise is about the worst case.
double misfit(const Numbers& weights, std::span<const Numbers> cases) {
  double sum = 0;
  for (const Numbers& evidence : cases) sum += std::pow(std::log(ratio_of(weights, evidence)), 4);
  return sum;
}

Numbers fitted(Numbers weights, std::span<const Numbers> cases) {
  for (int sweep = 0; sweep < 200; ++sweep) {
    for (int trial = 0; trial < 2 * weight_count; ++trial) {
      Numbers other = weights;
      other[trial / 2] *= std::pow(1.02, trial % 2 == 0 ? 1 : -1);
      if (misfit(other, cases) < misfit(weights, cases)) weights = other;
    }
  }
  return weights;
}

void print_row(const char* name, const Numbers& weights, std::span<const Numbers> cases) {
  Range ratios;
  for (const Numbers& evidence : cases) ratios.add(ratio_of(weights, evidence));
  std::cout << "| " << name;
  for (const double weight : weights) std::cout << " | " << weight;
  std::cout << " | " << ratios.low << " to " << ratios.high << " |\n";
}

void fit() {
  using Kind = HardProblem::Kind;
  std::vector<Numbers> cases;
  for (const Kind kind : {Kind::smooth, Kind::peaked, Kind::l_shaped, Kind::two_materials}) {
    for (const MeshFamily family :
         {MeshFamily::tri, MeshFamily::quad, MeshFamily::tet, MeshFamily::hex, MeshFamily::voronoi}) {
      const bool is_flat = family == MeshFamily::tri || family == MeshFamily::quad;
      for (const double percent : {100, 20}) {
        const HardProblem hard(kind, family, (is_flat ? 16 : 5) * (kind == Kind::peaked ? 2 : 1), percent);
        for (int order = 1; order <= 3; ++order) cases.push_back(evidence_of(hard, order));
      }
    }
  }
  const auto [normal, tangential, residual, held] = EstimatorWeights();
  const Numbers in_use{normal[0], normal[1], tangential, residual[0], residual[1], residual[2]};
  std::cout.precision(2);
  std::cout << "| Weights | Normal, 2D | Normal, 3D | Tangential | Residual, order 1 | Order 2 | Above | "
               "Estimate over error |\n|---|---|---|---|---|---|---|---|\n";
  print_row("In use", in_use, cases);
  print_row("Fitted", fitted(in_use, cases), cases);
}

}  // namespace

}  // namespace vem::test

int main() try { vem::test::fit(); } catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
