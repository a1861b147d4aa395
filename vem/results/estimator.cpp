#include "vem/results/estimator.hpp"

#include "vem/base/threads.hpp"
#include "vem/results/face_jumps.hpp"
#include "vem/results/held_misfit.hpp"

namespace vem {

ErrorMap estimate_error(const Discretization& task, const Snapshot& snapshot, const Progress& progress,
                        const EstimatorWeights& weights) {
  const Mesh& mesh = task.dofs.mesh();
  const CellResiduals inside(task, snapshot, progress.part(0, 0.6));
  const auto jumps = face_jumps(task, snapshot, inside, progress.part(0.6, 1));
  const std::vector<double> held = held_misfit(task, snapshot, inside);
  const std::vector<bool> is_singular = cells_at_singular_spots(task.selection.spots, mesh);
  ErrorMap map{{std::vector<double>(mesh.cell_count())},
               std::vector<std::array<float, 2>>(mesh.face_count())};
  map.energies.resize(mesh.cell_count());
  map.resistances.resize(mesh.cell_count());
  PerThread<std::vector<double>> scratch;
  parallel_for(mesh.cell_count(), light_grain, [&](Index cell, int thread) {
    std::vector<double>& shown = scratch[thread];
    const int order = static_cast<std::uint8_t>(inside.cells[cell].lowest_order);

    double measure = 0;
    double known = 0;
    double on_faces = 0;
    shown.clear();
    for (const Index face : mesh.cell_faces[cell]) {
      const int side = mesh.points_outward(face, cell) ? 0 : 1;
      const JumpEnergy& jump = jumps[face][side];
      measure += inside.measures[face][side];
      known += jump.is_known ? inside.measures[face][side] : 0;
      on_faces += shown.emplace_back(weights.normal[mesh.dimension - 2] / order * jump.normal +
                                     weights.tangential * jump.tangential);
    }
    // The faces that tell something speak for the others too.
    constexpr double least_known = 0.25;
    const double scale = measure / std::max(known, least_known * measure);

    const double error = is_singular[cell]
                             ? 0
                             : std::max(scale * on_faces + weights.residual[std::min(order, 3) - 1] *
                                                               inside.cells[cell].residual,
                                        weights.held * held[cell]);
    for (Index i = 0; i < count(shown); ++i) {
      const Index face = mesh.cell_faces[cell][i];
      const int side = mesh.points_outward(face, cell) ? 0 : 1;
      const double evenly = inside.measures[face][side] / measure;
      map.sides[face][side] =
          static_cast<float>(error > 0 ? shown[i] / error + (1 - on_faces / error) * evenly : evenly);
    }
    map.estimate.cells[cell] = error;
    map.energies[cell] = inside.cells[cell].energy;
    map.resistances[cell] = inside.cells[cell].resistance / order;
  });
  std::array sums{std::accumulate(map.estimate.cells.begin(), map.estimate.cells.end(), 0.0),
                  std::accumulate(map.energies.begin(), map.energies.end(), inside.noise)};
  mesh.communicator().reduce(sums, Communicator::Reduction::sum);
  const double total = sums[0] + sums[1] > 0 ? sums[0] + sums[1] : 1;
  for (double& error : map.estimate.cells) error = std::sqrt(error / total);
  for (double& energy : map.energies) energy /= total;
  map.estimate.relative = std::sqrt(sums[0] / total);
  map.total = sums[0] + sums[1];
  map.ripples = inside.ripples;
  for (Index cell = 0; cell < count(map.ripples); ++cell)
    map.conductivities.push_back(inside.cells[cell].conductivity);
  return map;
}

}  // namespace vem
