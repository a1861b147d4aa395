#include "vem/equation/convergence.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace vem {

bool Convergence::measure(std::span<const double> before, std::span<const double> after,
                          double tolerance_for_change) {
  // This one holds once the change stops falling.
  constexpr double tolerance_for_noise = 1e-6;
  const Mesh& mesh = dofs_.mesh();
  std::array<double, 3> greatest{0, -HUGE_VAL, -HUGE_VAL};
  for (const Index entity : dofs_.ordered_entities()) {
    const Index first = dofs_.first(entity);
    if (entity < mesh.vertex_count())
      greatest = {greatest[0], std::max(greatest[1], after[first]), std::max(greatest[2], -after[first])};

    for (Index dof = first; dof < first + dofs_.entities().dof_count(entity); ++dof)
      greatest[0] = std::max(greatest[0], std::abs(after[dof] - before[dof]));
  }
  mesh.communicator().reduce(greatest, Communicator::Reduction::max);
  change = greatest[0];
  if (first_change_ == 0) first_change_ = change;
  // A body at one temperature has no range.
  const double scale = std::max({greatest[1] + greatest[2], 1e-3 * std::max(greatest[1], greatest[2]),
                                 1e-6 * std::min(first_change_, 1.0)});
  stalls_ = change < least_change_ / 2 ? 0 : stalls_ + 1;
  least_change_ = std::min(least_change_, change);
  return change <= (stalls_ > 3 ? tolerance_for_noise : tolerance_for_change) * scale;
}

}  // namespace vem
