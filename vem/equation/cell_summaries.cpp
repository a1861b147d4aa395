#include "vem/equation/cell_summaries.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>
#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"
#include "vem/terms/diffusion.hpp"

namespace vem {

CellSummaries make_room_for_summaries(const Discretization& task) {
  const Diffusion diffusion(task);
  CellSummaries summaries;
  std::vector<std::int64_t>& offsets = summaries.dofs.offsets;
  for (const Index cell : task.dofs.ordered_cells())
    offsets.push_back(offsets.back() + (diffusion.keeps_summary(cell) ? task.dofs.cell_dof_count(cell) : 0));
  summaries.dofs.values.resize(offsets.back());
  assign_large(summaries.shares, offsets.back());
  return summaries;
}

void summarize_cells(const Discretization& task, const Moment& moment, const CellSummaries& summaries,
                     std::span<const double> u, Solution& solution) {
  const Mesh& mesh = task.model.mesh;
  solution.vertex_values.resize(mesh.vertex_count());
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    solution.vertex_values[vertex] = u[task.dofs.first(vertex)];
  solution.cell_means.resize(mesh.cell_count());
  solution.cell_fluxes.resize(mesh.cell_count());

  struct Finder {
    explicit Finder(const Discretization& own) : diffusion(own), work(own) {}

    Diffusion diffusion;
    Workspace work;
    std::vector<std::array<double, 4>> shares;
  };
  PerThread<std::unique_ptr<Finder>> finders;
  parallel_for(mesh.cell_count(), light_grain, [&](Index place, int thread) {
    const Index cell = task.dofs.ordered_cells()[place];
    std::span<const Index> dofs = summaries.dofs[place];
    const std::array<double, 4>* shares = summaries.shares.data() + summaries.dofs.offsets[place];
    if (dofs.empty()) {
      std::unique_ptr<Finder>& finder = finders[thread];
      if (!finder) (finder = std::make_unique<Finder>(task))->diffusion.set_moment(moment);
      dofs = finder->work.enter_cell(cell).dofs;
      finder->diffusion.summary_of(finder->work, finder->shares);
      shares = finder->shares.data();
    }
    std::array<double, 4> sums{};
    for (std::size_t j = 0; j < dofs.size(); ++j) {
      for (int i = 0; i < 4; ++i) sums[i] += shares[j][i] * u[dofs[j]];
    }
    solution.cell_means[cell] = sums[0];
    solution.cell_fluxes[cell] = {sums[1], sums[2], sums[3]};
  });
}

}  // namespace vem
