#include "vem/equation/lagging_conductivity.hpp"

#include <algorithm>
#include <cmath>

namespace vem {

std::vector<double> LaggingConductivity::follow(const Moment& moment) {
  constexpr double greatest_move = 0.7;
  conductivity_.set_moment(moment);
  std::vector<double> factors(cells_.size(), 1);
  lag_ = 0;
  for (Index cell = 0; cell < count(cells_); ++cell) {
    const double target = std::log(conductivity_.mean_of_steps(cell));
    if (std::isnan(target)) continue;
    Lag& own = cells_[cell];
    if (std::isnan(own.logarithm)) own.logarithm = target;
    const double gap = target - own.logarithm;
    if (gap * own.last_gap < 0) {
      own.greatest_pace = std::min(own.greatest_pace, 1.5 * own.pace) * 0.8;
      own.pace *= 0.5;
    } else if (gap * own.last_gap > 0) {
      own.greatest_pace = std::min(1.02 * own.greatest_pace, 0.5);
      own.pace = std::min(1.15 * own.pace, own.greatest_pace);
    }
    own.last_gap = gap;
    own.logarithm += std::clamp(own.pace * gap, -greatest_move, greatest_move);
    factors[cell] = std::exp(own.logarithm - target);
    lag_ = std::max(lag_, std::abs(gap));
  }
  lag_ = model_.mesh.communicator().max(lag_);
  return factors;
}

}  // namespace vem
