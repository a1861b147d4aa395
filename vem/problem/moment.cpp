#include "vem/problem/moment.hpp"

#include <cstddef>

namespace vem {

std::vector<double> History::blend() const {
  std::vector<double> sum(shares.empty() ? 0 : shares[0].u.size(), 0);
  for (const auto& [weight, u] : shares) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * u[i];
  }
  return sum;
}

}  // namespace vem
