#include "vem/equation/reporter.hpp"

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include "vem/element/element_builder.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/element/true_moments.hpp"
#include "vem/problem/integrator.hpp"

namespace vem {
namespace {

struct ReportSums {
  double measure = 0;
  /// Without the bodies that are left out.
  double solved = 0;
  double integral = 0;
  double heat = 0;
  /// How much of the measure the heat is known for.
  double metered = 0;
};

/// What this rank has of one line of the report.
struct ReportShare {
  ReportSums sums;
  Region region;
};

class ReportMeter {
 public:
  ReportMeter(const Discretization& task, const PartReadings& parts, std::span<const double> u,
              const Solution& solution)
      : task_(task),
        mesh_(task.model.mesh),
        parts_(parts),
        u_(u),
        solution_(solution),
        builder_(task.dofs),
        integrator_(mesh_, task.model.metric, task.options) {}

  [[nodiscard]] ReportShare of_cells(std::span<const Index> cells, std::span<const double> volumes,
                                     std::span<const double> sources) const {
    ReportShare share;
    for (const Index cell : cells) {
      share.sums.measure += volumes[cell];
      share.sums.heat += sources[cell];
      if (solution_.leaves_out(cell)) continue;
      share.sums.solved += volumes[cell];
      share.sums.integral += volumes[cell] * solution_.cell_means[cell];
      share.region.cells.push_back(cell);
    }
    share.sums.metered = share.sums.measure;
    return share;
  }

  ReportShare of_faces(std::span<const Index> faces) {
    ReportShare share;
    for (const Index face : faces) {
      const auto places = parts_.layout.of_faces[face];
      const bool is_coupled = mesh_.coupling_of(face) != none;
      const bool is_shared = mesh_.is_cut(face) && !is_coupled;
      if (is_shared || (places.empty() && !is_coupled)) add_inner_face(face, is_shared ? 0.5 : 1, share);
      for (const Index place : places) {
        const BoundaryParts::Part& part = parts_.layout.parts[place];
        const BoundaryCondition& row = task_.selection.rows[part.row];
        share.sums.heat += parts_.flows[place];
        if (!part.is_drawn && (row.radiates() || is_coupled)) continue;
        if (!row.bridges()) share.sums.metered += part.area;
        if (!is_shared) add_part(place, share);
      }
    }
    return share;
  }

  void add_part(Index place, ReportShare& share) const {
    const BoundaryParts::Part& part = parts_.layout.parts[place];
    add_patch(part.face, part.simplices, part.area, parts_.integrals[place], share);
  }

 private:
  void add_patch(Index face, std::span<const Simplex> simplices, double area, double integral,
                 ReportShare& share) const {
    share.sums.measure += area;
    if (area == 0 || solution_.leaves_out(mesh_.cell_at(face))) return;
    share.sums.solved += area;
    share.sums.integral += integral;
    share.region.patches.push_back({face, simplices, integral / area});
  }

  void add_inner_face(Index face, double weight, ReportShare& share) {
    if (mesh_.face_cells[face][0] == none) return;
    builder_.forget_old_faces();
    const Element& side = builder_.face(face);
    integrator_.enter(face, side, {});
    const Integrator::Data one{[](const Vec3& /*point*/) { return 1.0; }, false};
    const std::span<const double> weights = make_load(side, integrator_.moments(one, 0), rows_);
    double integral = 0;
    for (Index i = 0; i < count(weights); ++i) integral += weights[i] * u_[side.dofs[i]];
    add_patch(face, {}, weight * task_.model.area(face), weight * integral, share);
  }

  const Discretization& task_;
  const Mesh& mesh_;
  const PartReadings& parts_;
  std::span<const double> u_;
  const Solution& solution_;
  ElementBuilder builder_;
  Integrator integrator_;
  Matrix rows_;
};

std::vector<double> sources_of_cells(const Accounts& accounts, std::span<const double> u, Index cells) {
  std::vector<double> sources(cells, 0);
  for (const auto& [cell, heat] : accounts.cell_sources) sources[cell] += heat;
  for (const auto& [row, cell, dof, weight] : accounts.losses) {
    if (row == none) sources[cell] -= weight * u[dof];
  }
  return sources;
}

void settle(std::span<const ReportSums> own, const Communicator& communicator, std::span<Reading> readings) {
  std::vector<double> all;
  for (const auto& [measure, solved, integral, heat, metered] : own)
    all.insert(all.end(), {measure, solved, integral, heat, metered});
  communicator.reduce(all, Communicator::Reduction::sum);
  for (std::size_t i = 0; i < own.size(); ++i) {
    const double* five = &all[5 * i];
    const ReportSums sums{five[0], five[1], five[2], five[3], five[4]};
    readings[i].measure = sums.measure;
    if (sums.solved > 0) readings[i].mean = sums.integral / sums.solved;
    if (sums.metered >= (1 - 1e-6) * sums.measure) readings[i].heat = sums.heat;
  }
}

}  // namespace

Reporter::Reporter(const Discretization& task) : task_(task), volumes_(task.model.mesh.cell_count()) {
  const Model& model = task.model;
  parallel_for(count(volumes_), light_grain, [&](Index cell, int /*thread*/) {
    volumes_[cell] = model.metric.volume(true_moments(model.mesh, cell));
  });
  subjects_.push_back({Reading::Kind::model, 0, std::vector<Index>(volumes_.size())});
  std::iota(subjects_[0].items.begin(), subjects_[0].items.end(), 0);
  for (Index row = 0; row < count(model.problem.materials); ++row)
    subjects_.push_back({Reading::Kind::material, row, {}});
  for (Index cell = 0; cell < count(model.cell_materials); ++cell) {
    if (model.cell_materials[cell] != none) subjects_[1 + model.cell_materials[cell]].items.push_back(cell);
  }
  add_named_groups();
  std::stable_sort(subjects_.begin(), subjects_.end(),
                   [](const Subject& a, const Subject& b) { return a.kind < b.kind; });
}

void Reporter::add_named_groups() {
  const NamedGroups& groups = task_.model.problem.groups;
  const Index first = count(subjects_);
  for (Index name = 0; name < count(groups.names); ++name)
    subjects_.push_back(
        {groups.names[name].is_volume ? Reading::Kind::part : Reading::Kind::surface, name, {}});
  const auto add = [&](Index set, Index item, bool is_cell) {
    for (const Index name : set == none ? std::span<const Index>() : groups.sets[set]) {
      std::vector<Index>& items = subjects_[first + name].items;
      if (groups.names[name].is_volume == is_cell && (items.empty() || items.back() != item))
        items.push_back(item);
    }
  };
  for (Index cell = 0; cell < count(groups.cell_sets); ++cell) add(groups.cell_sets[cell], cell, true);
  for (Index face = 0; face < groups.face_sets.size(); ++face) {
    for (const Index set : groups.face_sets[face]) add(set, face, false);
  }
}

std::vector<Reading> Reporter::read(const Accounts& accounts, const PartReadings& parts,
                                    std::span<const double> u, const Solution& solution) const {
  const RowSelection& selection = task_.selection;
  const std::vector<double> sources = sources_of_cells(accounts, u, count(volumes_));
  ReportMeter meter(task_, parts, u, solution);
  std::vector<Reading> readings;
  std::vector<ReportSums> sums;
  std::vector<Region> regions;
  for (const auto& [kind, which, items] : subjects_) {
    ReportShare share =
        kind == Reading::Kind::surface ? meter.of_faces(items) : meter.of_cells(items, volumes_, sources);
    readings.push_back({kind, which});
    sums.push_back(share.sums);
    regions.push_back(kind == Reading::Kind::model ? Region() : std::move(share.region));
  }
  settle(sums, task_.model.mesh.communicator(), readings);

  std::vector<ReportShare> rows(selection.rows.size());
  for (Index place = 0; place < count(parts.layout.parts); ++place)
    meter.add_part(place, rows[parts.layout.parts[place].row]);
  const HeatBalance& balance = solution.balance;
  for (Index row = 0; row < count(rows); ++row) {
    const bool crosses = selection.rows[row].joins() && row < count(balance.contacts);
    readings.push_back({Reading::Kind::row, row, selection.areas[row] + selection.spots.measures[row],
                        solution.boundary.row_means[row],
                        crosses ? balance.contacts[row] : balance.inflows[row]});
    regions.push_back(std::move(rows[row].region));
  }
  const std::vector<Extremes> extremes = find_extremes(task_.dofs, u, regions);
  for (std::size_t i = 0; i < readings.size(); ++i)
    readings[i].extremes = i == 0 ? solution.extremes : extremes[i];
  // These are names of points and curves, and the rest if the rows take all.
  std::erase_if(readings, [&](const Reading& line) {
    return line.measure == 0 && (line.kind == Reading::Kind::surface ||
                                 (line.kind == Reading::Kind::row && line.which + 1 == count(rows)));
  });
  return readings;
}

}  // namespace vem
