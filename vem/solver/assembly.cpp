#include "vem/solver/assembly.hpp"

#include <algorithm>

#include "vem/base/memory.hpp"

namespace vem {
namespace {

// A batch of cells is computed side by side and then added up. Its matrices should stay in the cache.
constexpr std::int64_t batch_entries_per_thread = 1 << 18;
constexpr std::int64_t batch_entries_alone = 1 << 13;
constexpr std::int64_t entries_for_the_rest_of_a_cell = 128;
// The DOFs are dealt out to the threads in stretches of this length.
constexpr Index rows_per_stretch = 64;

void add_rows(const CellTerms& terms, const Parts& parts, bool has_mass, int share, int shares,
              std::span<Index> scratch, System& system) {
  for (int i = 0; i < count(terms.dofs); ++i) {
    const Index dof = terms.dofs[i];
    if (shares > 1 && dof / rows_per_stretch % shares != share) continue;
    if (parts.source) system.source[dof] += terms.source[i];
    if (!terms.boundary_load.empty()) system.boundary_load[dof] += terms.boundary_load[i];
    if (!parts.matrices) continue;
    system.stiffness.add_row(dof, terms.dofs, terms.stiffness[i], scratch);
    if (has_mass) system.mass.add_row(dof, terms.dofs, terms.mass[i], scratch);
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

void Assembler::reread(const Parts& parts) {
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].reread(parts);
}

void Assembler::clear(const Parts& parts, System& system) {
  if (parts.source) {
    system.source.assign(dofs_.size(), 0);
    system.total_source = {};
  }
  if (parts.boundary_load) {
    system.boundary_load.assign(dofs_.size(), 0);
    system.row_supplies.assign(selection_.rows.size(), {});
    system.face_supplies.clear();
  }
  if (!parts.matrices) return;
  const Index cells = dofs_.mesh().cell_count();
  system.stiffness.set_zero();
  if (has_mass_) system.mass.set_zero();
  system.reaction.assign(dofs_.size(), 0);
  system.linear.resize(dofs_.size());
  system.row_weights.clear();
  system.gap_weights.clear();
  system.cells_with_jumps = 0;
  system.anchored_cells.resize(cells);
  system.cracks.resize(cells);
  if (system.cell_dofs.size() == cells) return;
  for (const Index cell : dofs_.ordered_cells()) {
    system.cell_dofs.offsets.push_back(system.cell_dofs.offsets.back() +
                                       (workers_[0].keeps_summary(cell) ? dofs_.cell_dof_count(cell) : 0));
  }
  system.cell_dofs.values.resize(system.cell_dofs.offsets.back());
  assign_large(system.summaries, system.cell_dofs.offsets.back());
}

void Assembler::add_batch(std::span<const Index> places, const Parts& parts, const DataScales& scales,
                          System& system) {
  if (batch_.size() < places.size()) batch_.resize(places.size());
  const int threads = thread_count();
  const auto cell_at = [&](Index i) { return dofs_.ordered_cells()[places[i]]; };
  parallel_for(count(places), (count(places) - 1) / (2 * threads) + 1, [&](Index i, int thread) {
    CellTerms& terms = batch_[i];
    workers_[thread].assemble(cell_at(i), parts, scales, terms);
    if (!parts.matrices) return;
    system.anchored_cells[cell_at(i)] = static_cast<char>(terms.anchored);
    system.cracks[cell_at(i)] = static_cast<char>(terms.is_crack);
    std::copy_n(terms.dofs.begin(), terms.summary.size(), system.cell_dofs[places[i]].begin());
    std::copy(terms.summary.begin(), terms.summary.end(),
              system.summaries.begin() + system.cell_dofs.offsets[places[i]]);
  });
  const std::span<const CellTerms> batch = std::span(batch_).first(places.size());
  parallel_for(threads, 1, [&](Index share, int thread) {
    columns_[thread].resize(dofs_.size());
    for (const CellTerms& terms : batch)
      add_rows(terms, parts, has_mass_, share, threads, columns_[thread], system);
  });
  for (Index i = 0; i < count(places); ++i) {
    const CellTerms& terms = batch[i];
    for (const RowSupply& part : terms.supplies) system.row_supplies[part.row].add(part.supply);
    system.face_supplies.insert(system.face_supplies.end(), terms.supplies.begin(), terms.supplies.end());
    if (parts.source) system.total_source.add(terms.total_source);
    system.row_weights.insert(system.row_weights.end(), terms.weights.begin(), terms.weights.end());
    if (!parts.matrices) continue;
    system.gap_weights.insert(system.gap_weights.end(), terms.gap_weights.begin(), terms.gap_weights.end());
    system.cells_with_jumps += terms.conductivity_jump > doubtful_jump ? 1 : 0;
    if (terms.conductivity_jump > system.worst_jump) {
      system.worst_jump = terms.conductivity_jump;
      system.worst_jump_cell = cell_at(i);
    }
    if (terms.projection_error > system.worst_projection_error) {
      system.worst_projection_error = terms.projection_error;
      system.worst_cell = cell_at(i);
    }
  }
}

void Assembler::assemble(double time, const Parts& parts, System& system, const Progress& progress) {
  if (!parts.matrices && !parts.source && !parts.boundary_load) return;
  const ThreadLimit one_for_each_worker(workers_.size());
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].set_time(time);
  clear(parts, system);
  const DataScales scales = workers_[0].measure_data(parts);
  const std::vector<Index>& cells = dofs_.ordered_cells();
  std::vector<Index> places;
  std::int64_t entries = 0;
  for (Index place = 0; place < count(cells); ++place) {
    if (parts.matrices || parts.source || selection_.natural_cells[cells[place]]) {
      const std::int64_t size = dofs_.cell_dof_count(cells[place]);
      entries += size * size + entries_for_the_rest_of_a_cell;
      places.push_back(place);
    }
    const std::int64_t full =
        thread_count() == 1 ? batch_entries_alone : batch_entries_per_thread * thread_count();
    if (entries < full && (place + 1 < count(cells) || places.empty())) continue;
    add_batch(places, parts, scales, system);
    progress.report((place + 1.0) / count(cells));
    places.clear();
    entries = 0;
  }
  batch_ = std::vector<CellTerms>();
}

void Assembler::summarize_cells(const System& system, std::span<const double> u, Solution& solution) {
  const ThreadLimit one_for_each_worker(workers_.size());
  const Mesh& mesh = dofs_.mesh();
  solution.vertex_values.resize(mesh.vertex_count());
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    solution.vertex_values[vertex] = u[dofs_.first(vertex)];
  solution.cell_means.resize(mesh.cell_count());
  solution.cell_fluxes.resize(mesh.cell_count());
  parallel_for(mesh.cell_count(), light_grain, [&](Index place, int thread) {
    const Index cell = dofs_.ordered_cells()[place];
    std::array<double, 4> sums{};
    if (system.cell_dofs[place].empty()) sums = workers_[thread].summarize(cell, u);
    for (auto at = system.cell_dofs.offsets[place]; at < system.cell_dofs.offsets[place + 1]; ++at) {
      for (int i = 0; i < 4; ++i) sums[i] += system.summaries[at][i] * u[system.cell_dofs.values[at]];
    }
    solution.cell_means[cell] = sums[0];
    solution.cell_fluxes[cell] = {sums[1], sums[2], sums[3]};
  });
}

}  // namespace vem
