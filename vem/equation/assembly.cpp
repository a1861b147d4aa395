#include "vem/equation/assembly.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include "vem/base/short_sort.hpp"
#include "vem/element/projection_error.hpp"
#include "vem/equation/cell_summaries.hpp"

namespace vem {
namespace {

// A batch of items is computed side by side and then added up. Its matrices should stay in the cache.
constexpr std::int64_t batch_entries_per_thread = 1 << 18;
constexpr std::int64_t batch_entries_alone = 1 << 13;
constexpr std::int64_t entries_for_the_rest_of_an_item = 128;

void sort_dofs(LocalOperators& local) {
  if (local.stiffness.rows() == 0 && local.mass.rows() == 0) return;
  rising_order(local.dofs, local.order);
  local.rising_dofs.resize(local.order.size());
  for (std::size_t i = 0; i < local.order.size(); ++i) local.rising_dofs[i] = local.dofs[local.order[i]];
}

void add_rows(const LocalOperators& local, int share, int shares, std::span<Index> scratch,
              Operators& operators, std::vector<double>& load) {
  const SparseMatrix::Block block{local.rising_dofs, local.order, share, shares};
  if (local.stiffness.rows() > 0) operators.stiffness.add_rows(block, local.stiffness, scratch);
  if (local.mass.rows() > 0) operators.mass.add_rows(block, local.mass, scratch);
  for (int i = 0; i < count(local.dofs); ++i) {
    const Index dof = local.dofs[i];
    if (!block.takes(dof)) continue;
    if (!local.load.empty()) load[dof] += local.load[i];
    if (!local.reaction.empty()) operators.accounts.reaction[dof] += local.reaction[i];
    if (!local.latent.empty()) operators.latent[dof] += local.latent[i];
    if (!local.linear.empty()) operators.linear[dof] = local.linear[i];
  }
}

void book(const LocalOperators& local, Accounts& accounts) {
  for (const RowSupply& part : local.supplies) {
    (part.row == none ? accounts.source : accounts.rows[part.row]).add(part.supply);
    if (part.row != none) accounts.supplies.push_back(part);
  }
  accounts.losses.insert(accounts.losses.end(), local.losses.begin(), local.losses.end());
  accounts.crossings.insert(accounts.crossings.end(), local.crossings.begin(), local.crossings.end());
  accounts.tie_crossings.insert(accounts.tie_crossings.end(), local.tie_crossings.begin(),
                                local.tie_crossings.end());
  accounts.tie_offsets.insert(accounts.tie_offsets.end(), local.tie_offsets.begin(), local.tie_offsets.end());
}

/// Up to which degree a cell has every polynomial. On a curved face, one has that many times the face's
/// degree.
int exact_degree(const Entities& entities, Index cell) {
  const Mesh& mesh = entities.mesh();
  return mesh.is_curved(cell) ? std::min(1, entities.lowest_order() / mesh.bends.degree)
                              : entities.lowest_order();
}

void add_suspects(const Suspects& more, Suspects& suspects) {
  suspects.cells_with_jumps += more.cells_with_jumps;
  if (more.worst_jump > suspects.worst_jump) {
    suspects.worst_jump = more.worst_jump;
    suspects.worst_jump_cell = more.worst_jump_cell;
  }
  if (more.projection_error > suspects.projection_error) {
    suspects.projection_error = more.projection_error;
    suspects.thinnest_cell = more.thinnest_cell;
  }
}

/// What the cells of one part add beside their rows.
struct CellTally {
  Accounts accounts;
  Suspects suspects;

  void add(Index cell, const LocalOperators& local) {
    book(local, accounts);
    for (const RowSupply& part : local.supplies) {
      if (part.supply.heat != 0) accounts.cell_sources.emplace_back(cell, part.supply.heat);
    }
    add_suspects({local.projection_error, cell, local.conductivity_jump > doubtful_jump ? 1 : 0,
                  local.conductivity_jump, cell},
                 suspects);
  }
  void add_to(Operators& operators) const {
    operators.accounts.source.add(accounts.source);

    operators.accounts.cell_sources.insert(operators.accounts.cell_sources.end(),
                                           accounts.cell_sources.begin(), accounts.cell_sources.end());
    operators.accounts.losses.insert(operators.accounts.losses.end(), accounts.losses.begin(),
                                     accounts.losses.end());
    add_suspects(suspects, operators.suspects);
  }
};

}  // namespace

DataBounds Assembler::bounds() {
  DataBounds all;
  for (int thread = 0; thread < workers_.size(); ++thread) {
    for (const Term* term : workers_[thread].terms.all) term->add_bounds(all);
  }
  return all;
}

void Assembler::reread(const Parts& parts) {
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].terms.reread(task_, parts);
  list_walls();
}

void Assembler::reread_all() {
  workers_ = PerThread<Worker>(task_);
  of_cells_.reset();
  list_walls();
}

void Assembler::list_walls() {
  const Mesh& mesh = task_.model.mesh;
  std::vector<bool> is_natural(mesh.face_count(), false);
  for (const Index face : task_.selection.natural_faces) is_natural[face] = true;
  walls_.clear();
  for (const Index cell : task_.dofs.ordered_cells()) {
    for (const Index face :
         task_.selection.natural_cells[cell] ? mesh.cell_faces[cell] : std::span<const Index>()) {
      if (is_natural[face] && mesh.points_outward(face, cell)) walls_.push_back(face);
    }
  }
}

template <class Size, class Compute, class Collect>
void Assembler::stream(Index items, const Size& size, const Compute& compute, const Collect& collect,
                       Operators& operators, std::vector<double>& load, const Progress& progress) {
  // Waking the threads takes longer than so few items, of which a heat run may have millions of rounds.
  constexpr Index few_items = 32;
  const ThreadLimit alone(items <= few_items && items > 0 && size(0) <= few_items ? 1 : thread_count());
  const int threads = thread_count();
  const std::int64_t full = threads == 1 ? batch_entries_alone : batch_entries_per_thread * threads;
  std::vector<LocalOperators> locals;
  for (Index first = 0, last = 0; first < items; first = last) {
    for (std::int64_t entries = 0; last < items && entries < full; ++last) {
      const std::int64_t dofs = size(last);
      entries += dofs * dofs + entries_for_the_rest_of_an_item;
    }
    if (count(locals) < last - first) locals.resize(last - first);
    const std::span batch = std::span(locals).first(last - first);
    parallel_for(count(batch), (count(batch) - 1) / (2 * threads) + 1, [&](Index i, int thread) {
      compute(first + i, workers_[thread], batch[i]);
      sort_dofs(batch[i]);
    });
    parallel_for(threads, 1, [&](Index share, int thread) {
      workers_[thread].columns.resize(task_.dofs.size());
      for (const LocalOperators& local : batch)
        add_rows(local, share, threads, workers_[thread].columns, operators, load);
    });
    for (Index i = 0; i < count(batch); ++i) collect(first + i, batch[i]);
    progress.report(static_cast<double>(last) / items);
  }
}

void Assembler::clear(const Parts& parts, Operators& operators) {
  const Index size = task_.dofs.size();
  Accounts& accounts = operators.accounts;
  if (parts.source) {
    operators.source.assign(size, 0);
    accounts.source = {};

    accounts.cell_sources.clear();
  }
  if (parts.boundary_load) {
    operators.boundary_load.assign(size, 0);
    accounts.rows.assign(task_.selection.rows.size(), {});
    accounts.supplies.clear();
    accounts.tie_offsets.clear();
  }
  if (!parts.matrices) return;
  operators.stiffness.set_zero();
  if (task_.model.problem.equation == Equation::heat && !of_cells_) operators.mass.set_zero();
  operators.linear.resize(size);
  operators.latent.assign(dependence().stores_latent_heat ? size : 0, 0);
  operators.anchored_cells.assign(task_.model.mesh.cell_count(), 0);
  operators.conducting_couplings.assign(task_.model.mesh.couplings.size() + task_.model.mesh.ties.size(), 0);
  if (!of_cells_) accounts.reaction.assign(size, 0);
  accounts.losses.clear();
  accounts.crossings.clear();
  accounts.tie_crossings.clear();
  if (!of_cells_) operators.suspects.cells_with_jumps = 0;
}

template <class Compute>
void Assembler::add_by_parts(const Compute& compute, Operators& operators, const Progress& progress) {
  const DofMap& dofs = task_.dofs;
  const PartTree& tree = dofs.cell_tree();
  const std::vector<Index>& places = dofs.places_by_part();
  const auto cell_at = [&](Index item) { return dofs.ordered_cells()[places[item]]; };
  std::vector<CellTally> tallies(tree.parts());
  const auto add_alone = [&](Index part, Index begin, Index end, int thread) {
    Worker& worker = workers_[thread];
    worker.columns.resize(dofs.size());
    CellTally tally;
    for (Index item = begin; item < end; ++item) {
      compute(places[item], worker, worker.local);
      sort_dofs(worker.local);
      add_rows(worker.local, 0, 1, worker.columns, operators, operators.source);
      tally.add(cell_at(item), worker.local);
    }
    tallies[part] = std::move(tally);
  };
  // A thread reports no progress within its part, and large elements take long.
  constexpr std::int64_t most_entries_alone = 50'000'000;
  std::int64_t entries = 0;
  for (const Index cell : dofs.ordered_cells())
    entries += std::int64_t{dofs.cell_dof_count(cell)} * dofs.cell_dof_count(cell);
  const auto stretch = [&](Index part, Index end_part) {
    return progress.part(tree.starts[part] / (count(places) + 1.0),
                         tree.starts[end_part] / (count(places) + 1.0));
  };
  for (int height = 0; height <= tree.depth; ++height) {
    const Index first = tree.first_at(height);
    const Index parts = tree.leaves() >> height;
    if (tree.depth > 0 && parts >= thread_count() && entries / tree.leaves() < most_entries_alone) {
      tree.across(height, add_alone, stretch(first, first + parts));
      continue;
    }
    for (Index part = first; part < first + parts; ++part) {
      const Index begin = tree.starts[part];
      stream(
          tree.starts[part + 1] - begin,
          [&](Index item) { return dofs.cell_dof_count(cell_at(begin + item)); },
          [&](Index item, Worker& worker, LocalOperators& local) {
            compute(places[begin + item], worker, local);
          },
          [&](Index item, const LocalOperators& local) { tallies[part].add(cell_at(begin + item), local); },
          operators, operators.source, stretch(part, part + 1));
    }
  }
  for (const CellTally& tally : tallies) tally.add_to(operators);
}

void Assembler::add_cells(const Parts& parts, Operators& operators, const Progress& progress) {
  const DofMap& dofs = task_.dofs;
  const std::vector<Index>& cells = dofs.ordered_cells();
  std::vector<int> wanted;
  for (int term = 0; term < count(workers_[0].terms.in_cells); ++term) {
    if ((workers_[0].terms.in_cells[term]->dependence().all & parts).any()) wanted.push_back(term);
  }
  if (wanted.empty()) return;
  CellSummaries& summaries = operators.summaries;
  const auto compute = [&](Index place, Worker& worker, LocalOperators& local) {
    const Element& element = worker.work.enter_cell(cells[place]);
    local.start(element.dofs);
    for (const int term : wanted) worker.terms.in_cells[term]->add(worker.work, parts, local);
    if (!parts.matrices) return;
    append_linear_dofs(element, local.linear);
    if (!element.is_polynomial())
      local.projection_error = projection_error(element, exact_degree(dofs.entities(), cells[place]),
                                                dofs.mesh().precision, worker.probe);
    operators.anchored_cells[cells[place]] = static_cast<char>(local.is_anchored);
    std::copy_n(local.dofs.begin(), local.summary.size(), summaries.dofs[place].begin());
    std::copy(local.summary.begin(), local.summary.end(),
              summaries.shares.begin() + summaries.dofs.offsets[place]);
  };
  if (parts.matrices && summaries.dofs.size() < count(cells)) summaries = make_room_for_summaries(task_);
  add_by_parts(compute, operators, progress);
}

void Assembler::renew_cells(const Parts& parts, Operators& operators, const Progress& progress) {
  if (parts.matrices && of_cells_) {
    operators.stiffness = of_cells_->stiffness;
    operators.anchored_cells = of_cells_->anchored;
    return add_cells({.source = parts.source}, operators, progress);
  }
  add_cells(parts, operators, progress);
  Dependence own;
  for (const auto& term : workers_[0].terms.in_cells) own = own | term->dependence();
  if (parts.matrices && dependence().on_temperature.matrices && !own.on_temperature.any() &&
      !own.on_time.matrices)
    of_cells_ = {operators.stiffness, operators.anchored_cells};
}

void Assembler::add_walls(const Parts& parts, Operators& operators, const Progress& progress) {
  const Mesh& mesh = task_.model.mesh;
  const auto compute = [&](Index place, Worker& worker, LocalOperators& local) {
    const Element& wall = worker.work.enter_wall(walls_[place]);
    local.start(wall.dofs);
    task_.selection.for_each_natural_part(walls_[place], [&](Index row, std::span<const Simplex> part) {
      worker.work.integrator.enter(walls_[place], wall, part);
      worker.terms.on_walls[row]->add(worker.work, parts, local);
    });
  };
  const auto collect = [&](Index place, const LocalOperators& local) {
    book(local, operators.accounts);
    if (!local.is_anchored) return;
    operators.anchored_cells[mesh.cell_at(walls_[place])] = 1;
    if (const Index coupling = mesh.coupling_of(walls_[place]); coupling != none)
      operators.conducting_couplings[coupling] = 1;
  };
  stream(
      count(walls_),
      [&](Index place) { return count(mesh.face_vertices[walls_[place]]) * task_.dofs.entities().order(); },
      compute, collect, operators, operators.boundary_load, progress);
}

void Assembler::add_couplings(Operators& operators, const Progress& progress) {
  const Mesh& mesh = task_.model.mesh;
  const auto compute = [&](Index coupling, Worker& worker, LocalOperators& local) {
    local.start(worker.work.enter_coupling(coupling).dofs);
    worker.terms.in_couplings[task_.model.contacts[coupling].row]->add(worker.work, {.matrices = true},
                                                                       local);
    // No cell has the DOFs of a guest.
    for (const Element* face : worker.work.pair.faces()) append_linear_dofs(*face, local.linear);
  };
  stream(
      mesh.couplings.size(),
      [&](Index coupling) {
        return 2 * count(mesh.face_vertices[mesh.couplings[coupling][0]]) * task_.dofs.entities().order();
      },
      compute,
      [&](Index coupling, const LocalOperators& local) {
        book(local, operators.accounts);
        if (local.conducts) operators.conducting_couplings[coupling] = 1;
      },
      operators, operators.boundary_load, progress);
}

void Assembler::add_spots(const Parts& parts, Operators& operators, const Progress& progress) {
  std::vector<Index> cells;
  for (const Spot& spot : task_.selection.spots.own) {
    if (cells.empty() || cells.back() != spot.cell) cells.push_back(spot.cell);
  }
  const auto compute = [&](Index place, Worker& worker, LocalOperators& local) {
    local.start(worker.work.enter_cell(cells[place]).dofs);
    worker.terms.on_spots->add(worker.work, parts, local);
  };
  stream(
      count(cells), [&](Index place) { return task_.dofs.cell_dof_count(cells[place]); }, compute,
      [&](Index /*place*/, const LocalOperators& local) { book(local, operators.accounts); }, operators,
      operators.boundary_load, progress);
}

void Assembler::add_joints(const Parts& parts, Operators& operators, const Progress& progress) {
  const Terms& terms = workers_[0].terms;
  const Parts own = terms.in_joints ? terms.in_joints->dependence().all & parts : Parts();
  if (!own.any()) return;
  if (own.boundary_load) operators.jump_load.assign(task_.dofs.size(), 0);
  const Mesh& mesh = task_.model.mesh;
  const auto compute = [&](Index joint, Worker& worker, LocalOperators& local) {
    const JointElement& element = worker.work.enter_joint(joint);
    local.start(element.dofs());
    worker.terms.in_joints->add(worker.work, own, local);
    local.linear = element.linear_dofs();
  };
  const auto collect = [&](Index /*joint*/, const LocalOperators& local) {
    book(local, operators.accounts);
    for (const Index tie : local.conducting_ties)
      operators.conducting_couplings[mesh.couplings.size() + tie] = 1;
  };
  stream(
      mesh.joints.size(), [&](Index joint) { return 2 * task_.dofs.cell_dof_count(mesh.joint_cells[joint]); },
      compute, collect, operators, operators.jump_load, progress);
  if (own.boundary_load) add_term(operators.jump_load, operators.boundary_load);
}

void Assembler::assemble(const Moment& moment, const Parts& parts, Operators& operators,
                         const Progress& progress) {
  const ThreadLimit one_for_each_worker(workers_.size());
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].terms.set_moment(moment);
  for (std::size_t place = 0; place < workers_[0].terms.all.size(); ++place) {
    Term& term = *workers_[0].terms.all[place];
    if (!(term.dependence().all & parts).any()) continue;
    const DataScale scale = term.measure();
    for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].terms.all[place]->scale = scale;
  }
  clear(parts, operators);
  renew_cells(parts, operators, progress.part(0, 0.9));
  if (parts.matrices || parts.boundary_load) {
    add_walls(parts, operators, progress.part(0.9, 0.96));
    add_spots(parts, operators, progress.part(0.96, 0.97));
  }
  if (parts.matrices) add_couplings(operators, progress.part(0.97, 0.98));
  add_joints(parts, operators, progress.part(0.98, 1));
  if (!parts.matrices) return;
  if (task_.model.problem.equation != Equation::heat) return;
  std::vector<double> one;
  for (const LinearDof& dof : operators.linear) one.push_back(dof.one);
  operators.accounts.capacities.resize(one.size());
  operators.mass.multiply(one, operators.accounts.capacities);
}

}  // namespace vem
