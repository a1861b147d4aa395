#include "vem/solver/assembly.hpp"

#include <algorithm>

#include "vem/base/memory.hpp"

namespace vem {
namespace {

// A batch of cells is computed side by side and then added up. Its matrices should stay in the cache.
constexpr std::int64_t batch_entries_per_thread = 1 << 18;
constexpr std::int64_t entries_for_the_rest_of_a_cell = 128;
// The DOFs are dealt out to the threads in stretches of this length.
constexpr Index rows_per_stretch = 64;

void add_rows(const CellTerms& terms, const Parts& parts, bool has_mass, int share, int shares,
              System& system) {
  for (int i = 0; i < count(terms.dofs); ++i) {
    const Index dof = terms.dofs[i];
    if (dof / rows_per_stretch % shares != share) continue;
    if (parts.source) system.source[dof] += terms.source[i];
    if (!terms.boundary_load.empty()) system.boundary_load[dof] += terms.boundary_load[i];
    if (!parts.matrices) continue;
    system.stiffness.add_row(dof, terms.dofs, terms.rising, terms.stiffness[i]);
    if (has_mass) system.mass.add_row(dof, terms.dofs, terms.rising, terms.mass[i]);
    if (!terms.reaction.empty()) system.reaction[dof] += terms.reaction[i];
    system.linear[dof] = terms.linear[i];
  }
}

}  // namespace

Assembler::Assembler(const Discretization& task)
    : dofs_(task.dofs),
      selection_(task.selection),
      has_mass_(task.problem.equation == Equation::heat),
      workers_(task) {}

DataBounds Assembler::bounds() {
  DataBounds all;
  for (int thread = 0; thread < workers_.size(); ++thread) all.add(workers_[thread].bounds());
  return all;
}

void Assembler::clear(const Parts& parts, System& system) const {
  if (parts.source) {
    system.source.assign(dofs_.size(), 0);
    system.total_source = {};
  }
  if (parts.boundary_load) {
    system.boundary_load.assign(dofs_.size(), 0);
    system.row_supplies.assign(selection_.rows.size(), {});
  }
  if (!parts.matrices) return;
  const Index cells = dofs_.mesh().cell_count();
  system.stiffness.set_zero();
  if (has_mass_) system.mass.set_zero();
  system.reaction.assign(dofs_.size(), 0);
  system.linear.resize(dofs_.size());
  system.row_weights.clear();
  system.cells_with_jumps = 0;
  system.anchored_cells.resize(cells);
  if (system.cell_dofs.size() == cells) return;
  for (Index cell = 0; cell < cells; ++cell)
    system.cell_dofs.offsets.push_back(system.cell_dofs.offsets.back() + dofs_.cell_dof_count(cell));
  system.cell_dofs.values.resize(system.cell_dofs.offsets.back());
  assign_large(system.summaries, system.cell_dofs.offsets.back());
}

void Assembler::add_batch(std::span<const Index> cells, const Parts& parts, const DataScales& scales,
                          System& system) {
  if (batch_.size() < cells.size()) batch_.resize(cells.size());
  const int threads = thread_count();
  parallel_for(count(cells), (count(cells) - 1) / (2 * threads) + 1, [&](Index i, int thread) {
    CellTerms& terms = batch_[i];
    workers_[thread].assemble(cells[i], parts, scales, terms);
    if (!parts.matrices) return;
    system.anchored_cells[cells[i]] = static_cast<char>(terms.anchored);
    std::copy(terms.dofs.begin(), terms.dofs.end(), system.cell_dofs[cells[i]].begin());
    std::copy(terms.summary.begin(), terms.summary.end(),
              system.summaries.begin() + system.cell_dofs.offsets[cells[i]]);
  });
  const std::span<const CellTerms> batch = std::span(batch_).first(cells.size());
  parallel_for(threads, 1, [&](Index share, int /*thread*/) {
    for (const CellTerms& terms : batch) add_rows(terms, parts, has_mass_, share, threads, system);
  });
  for (Index i = 0; i < count(cells); ++i) {
    const CellTerms& terms = batch[i];
    for (const auto& [row, supply] : terms.supplies) system.row_supplies[row].add(supply);
    if (parts.source) system.total_source.add(terms.total_source);
    system.row_weights.insert(system.row_weights.end(), terms.weights.begin(), terms.weights.end());
    if (!parts.matrices) continue;
    system.cells_with_jumps += terms.conductivity_jump > doubtful_jump ? 1 : 0;
    if (terms.conductivity_jump > system.worst_jump) {
      system.worst_jump = terms.conductivity_jump;
      system.worst_jump_cell = cells[i];
    }
    if (terms.projection_error > system.worst_projection_error) {
      system.worst_projection_error = terms.projection_error;
      system.worst_cell = cells[i];
    }
  }
}

void Assembler::assemble(double time, const Parts& parts, System& system, const Progress& progress) {
  if (!parts.matrices && !parts.source && !parts.boundary_load) return;
  const ThreadLimit one_for_each_worker(workers_.size());
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].set_time(time);
  clear(parts, system);
  const DataScales scales = workers_[0].measure_data(parts);
  std::vector<Index> cells = dofs_.ordered_cells();
  if (!parts.matrices && !parts.source) {
    std::erase_if(cells, [&](Index cell) {
      const auto faces = dofs_.mesh().cell_faces[cell];
      return std::none_of(faces.begin(), faces.end(),
                          [&](Index face) { return selection_.face_rows[face] != none; });
    });
  }
  for (Index begin = 0, end = 0; begin < count(cells); begin = end) {
    for (std::int64_t entries = 0; end < count(cells) && entries < batch_entries_per_thread * thread_count();
         ++end) {
      const std::int64_t size = count(system.cell_dofs[cells[end]]);
      entries += size * size + entries_for_the_rest_of_a_cell;
    }
    add_batch(std::span(cells).subspan(begin, end - begin), parts, scales, system);
    progress.report(static_cast<double>(end) / count(cells));
  }
  batch_ = std::vector<CellTerms>();
}

void summarize_cells(const DofMap& dofs, const System& system, std::span<const double> u,
                     Solution& solution) {
  const Mesh& mesh = dofs.mesh();
  solution.vertex_values.resize(mesh.vertex_count());
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    solution.vertex_values[vertex] = u[dofs.first(vertex)];
  solution.cell_means.resize(mesh.cell_count());
  solution.cell_fluxes.resize(mesh.cell_count());
  parallel_for(mesh.cell_count(), light_grain, [&](Index cell, int /*thread*/) {
    std::array<double, 4> sums{};
    for (auto at = system.cell_dofs.offsets[cell]; at < system.cell_dofs.offsets[cell + 1]; ++at) {
      for (int i = 0; i < 4; ++i) sums[i] += system.summaries[at][i] * u[system.cell_dofs.values[at]];
    }
    solution.cell_means[cell] = sums[0];
    solution.cell_fluxes[cell] = {sums[1], sums[2], sums[3]};
  });
}

}  // namespace vem
