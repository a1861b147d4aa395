#include "vem/agglomeration/error_shares.hpp"

#include <algorithm>

#include "vem/agglomeration/local_size.hpp"

namespace vem {

std::vector<double> shares_by_error(const Mesh& mesh, std::span<const double> errors, double percent) {
  const Communicator& communicator = mesh.communicator();
  const double largest =
      communicator.max(errors.empty() ? 0 : *std::max_element(errors.begin(), errors.end()));
  if (largest == 0) return {};
  // Merging n cells multiplies the error at order k by n^(k/d). These shares give the least sum for k = 2.
  const double exponent = 2.0 * mesh.dimension / (4 + mesh.dimension);
  std::vector<double> shares(errors.size());
  std::transform(errors.begin(), errors.end(), shares.begin(),
                 [&](double error) { return std::pow(error / largest, exponent); });
  // A large cell beside a peak would reach into it, so a cell's need rubs off on its neighbours.
  shares = smoothed(mesh, std::move(shares), 2);

  // Cells without any error must still make star-shaped unions.
  const double least = percent / 100 / (mesh.dimension == 2 ? 8 : 3);
  const double wanted = percent / 100 * communicator.sum<double>(mesh.cell_count());
  const auto total = [&](double scale) {
    double sum = 0;
    for (const double share : shares) sum += std::clamp(scale * share, least, 1.0);
    return communicator.sum(sum);
  };
  double low = 1e-12;
  double high = 1e60;
  while (high > (1 + 1e-7) * low) {
    const double middle = std::sqrt(low * high);
    (total(middle) < wanted ? low : high) = middle;
  }
  for (double& share : shares) share = std::clamp(low * share, least, 1.0);
  // What the cells with an error cannot take goes to the others.
  const double reached = communicator.sum(std::accumulate(shares.begin(), shares.end(), 0.0));
  const double room = wanted * 100 / percent - reached;
  if (room > 0) {
    for (double& share : shares) share += (1 - share) * (wanted - reached) / room;
  }
  return shares;
}

}  // namespace vem
