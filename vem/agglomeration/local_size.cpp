#include "vem/agglomeration/local_size.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/mesh/partition.hpp"

namespace vem {

std::vector<double> smoothed(const Mesh& mesh, std::vector<double> values, int sweeps,
                             const Progress& progress) {
  const Lists neighbours = cell_neighbours(mesh);
  std::vector<double> next(values.size());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    parallel_for(
        mesh.cell_count(), 4 * light_grain,
        [&](Index cell, int /*thread*/) {
          double sum = values[cell];
          for (const Index other : neighbours[cell]) sum += values[other];
          next[cell] = sum / (count(neighbours[cell]) + 1);
        },
        progress.part(static_cast<double>(sweep) / sweeps, (sweep + 1.0) / sweeps));
    values.swap(next);
  }
  return values;
}

std::vector<double> target_shares(const Mesh& mesh, std::span<const double> measures, Index target,
                                  const Progress& progress) {
  // Averages over about four cells in each direction.
  constexpr int sweeps = 20;
  const Index cells = mesh.cell_count();
  std::vector<double> logs(cells);
  std::transform(measures.begin(), measures.end(), logs.begin(),
                 [](double measure) { return std::log(measure); });
  const std::vector<double> smooth = smoothed(mesh, logs, sweeps, progress);

  // What is left of the noise after smoothing is not grading, so sizes that close to the mean count as the
  // mean.
  double noise = 0;
  for (Index cell = 0; cell < cells; ++cell) noise += std::abs(logs[cell] - smooth[cell]) / cells;
  const double mean = std::accumulate(smooth.begin(), smooth.end(), 0.0) / cells;
  std::vector<double> shares(cells);
  for (Index cell = 0; cell < cells; ++cell) {
    const double deviation = smooth[cell] - mean;
    const double by_chance = noise > 0 ? std::exp(-std::pow(deviation / (2 * noise), 4)) : 0;
    shares[cell] = std::exp(logs[cell] - smooth[cell] + by_chance * deviation);
  }
  const double scale = target / std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share *= scale;
  return shares;
}

}  // namespace vem
