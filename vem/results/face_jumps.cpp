#include "vem/results/face_jumps.hpp"

#include <memory>
#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"
#include "vem/element/polynomial.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/problem/conductivity.hpp"
#include "vem/problem/row_region.hpp"
#include "vem/results/plain_jumps.hpp"
#include "vem/results/tie_jumps.hpp"
#include "vem/terms/terms.hpp"

namespace vem {
namespace {

/// What the sides of a face say at one point, added up.
struct Jump {
  /// The heat flux that leaves the cells, less what the face's row supplies.
  double flux = 0;
  /// The gradient along the face on one side, less that on the other.
  Vec3 slope;
  /// The variances that the errors in those two are expected to have, in proportion.
  double flux_doubt = 0;
  double slope_doubt = 0;
  double dirichlet_sides = 0;
  /// Across a coupling the gradient along the face may jump.
  double coupled_sides = 0;

  Jump operator+(const Jump& b) const {
    return {flux + b.flux,
            slope + b.slope,
            flux_doubt + b.flux_doubt,
            slope_doubt + b.slope_doubt,
            dirichlet_sides + b.dirichlet_sides,
            coupled_sides + b.coupled_sides};
  }
};

/// One side of a face at one point.
struct Side {
  Jump own;
  Vec3 normal;
  LocalConductivity conductivity;
  /// The part of the cell's measure that the point speaks for.
  double weight = 0;

  /// The jump is shared out between the sides by their doubts.
  void add_energy(const Jump& sum, JumpEnergy& energy) const {
    energy.is_known = sum.dirichlet_sides == 0;
    if (!energy.is_known) return;
    const Vec3 across = conductivity.times(normal);
    const double resistance = 1 / dot(normal, across);
    const double along = dot(sum.slope, conductivity.times(sum.slope)) -
                         resistance * dot(sum.slope, across) * dot(sum.slope, across);
    energy.normal += weight * own.flux_doubt / sum.flux_doubt * resistance * sum.flux * sum.flux;
    if (sum.coupled_sides > 0) return;
    energy.tangential += weight * own.slope_doubt / sum.slope_doubt * std::max(along, 0.0);
  }
};

/// Samples faces on one thread.
class FaceSampler {
 public:
  FaceSampler(const Discretization& task, const Snapshot& snapshot, const CellResiduals* inside)
      : task_(task),
        mesh_(task.dofs.mesh()),
        inside_(*inside),
        snapshot_(snapshot),
        conductivities_{Conductivity(task.model), Conductivity(task.model)},
        terms_(task) {
    for (Conductivity& conductivity : conductivities_) conductivity.set_moment(snapshot.moment);
    terms_.set_moment(snapshot.moment);
    if (mesh_.couplings.size() > 0) work_ = std::make_unique<Workspace>(task);
    for (int order = 0; order <= task.dofs.entities().order(); ++order)
      rules_.emplace_back(mesh_.dimension - 1, 2 * order);
  }

  /// False, with nothing done, unless it is a face for add_plain_jumps.
  bool add_if_plain(Index face, std::array<JumpEnergy, 2>& energies) {
    const auto [first, second] = mesh_.face_cells[face];
    if (second == none || mesh_.face_vertices[face].size() != 3 ||
        !inside_.cells[first].has_plain_conductivity || !inside_.cells[second].has_plain_conductivity ||
        mesh_.bend(face) != nullptr || task_.selection.face_rows[face] != none ||
        task_.model.cover(face) != nullptr || has_radiation(face))
      return false;
    add_plain_jumps(mesh_, inside_, face,
                    rules_[std::max(inside_.cells[first].order, inside_.cells[second].order) - 1],
                    task_.dofs.entities().lowest_order(), energies);
    return true;
  }

  /// Calls visit(sides) for each point. On a cut both ranks have the same points in the same order.
  template <class Visit>
  void sample(Index face, const Visit& visit) {
    const Index row = task_.selection.face_rows[mesh_.front_of(face)];
    const bool is_outer = mesh_.is_boundary(face);
    if (is_outer && (!snapshot_.is_solved || task_.selection.is_dirichlet(row))) return;
    const auto cut = is_outer ? task_.selection.cut_faces.find(face) : task_.selection.cut_faces.end();
    tile(face);
    enter(face);
    if (cut == task_.selection.cut_faces.end()) return sample_part(face, row, simplices_, visit);
    for (const FacePart& part : cut->second) sample_part(face, part.row, part.simplices, visit);
  }

 private:
  [[nodiscard]] bool has_radiation(Index face) const {
    bool any = false;
    task_.selection.radiation.for_each_part(
        face, [&](Index /*row*/, std::span<const Simplex> /*part*/) { any = true; });
    return any;
  }

  void tile(Index face) {
    simplices_.clear();
    std::span<const Index> loop = mesh_.face_vertices[face];
    if (mesh_.is_cut(face)) {
      standard_loop(mesh_, face, loop_, places_);
      loop = loop_;
    }
    if (loop.size() != 3) return tile_polygon(mesh_.points, loop, simplices_);
    const auto& x = mesh_.points;
    simplices_.push_back({{x[loop[0]], x[loop[1]], x[loop[2]]}, norm(area_vector(x, loop))});
  }

  /// In 2D each cell has a plane of its own.
  [[nodiscard]] Vec3 normal_of_edge(Index face, Index cell) const {
    const auto faces = mesh_.cell_faces[cell];
    const auto loop = mesh_.cell_vertices[cell];
    const auto i = static_cast<std::size_t>(std::find(faces.begin(), faces.end(), face) - faces.begin());
    return normalized(cross(mesh_.points[loop[(i + 1) % loop.size()]] - mesh_.points[loop[i]],
                            area_vector(mesh_.points, loop)));
  }

  void enter(Index face) {
    const Vec3 vector = face_vector(mesh_, mesh_.face_cells[face][0] == none ? mesh_.front_of(face) : face);
    area_ = norm(vector);
    cell_count_ =
        2 - static_cast<int>(std::count(mesh_.face_cells[face].begin(), mesh_.face_cells[face].end(), none));
    order_ = mesh_.is_cut(face) ? task_.dofs.entities().order() : 1;
    if (const Index coupling = mesh_.coupling_of(face); coupling != none) {
      jump_ = std::make_unique<Polynomial>(work_->enter_coupling(coupling), snapshot_.u);
      order_ = std::max(order_, jump_->order);
    }
    for (int i = 0; i < cell_count_; ++i) {
      const Index index = mesh_.face_cells[face][i];
      const CellResiduals::Cell& cell = inside_.cells[index];
      order_ = std::max<int>(order_, cell.order);

      flat_normals_[i] = sides_[i].normal =
          mesh_.dimension == 2 ? normal_of_edge(face, index) : (i == 0 ? 1 : -1) / area_ * vector;
      sides_[i].conductivity = conductivities_[i].is_tensor(index) ? conductivities_[i].at(index, cell.origin)
                                                                   : LocalConductivity{cell.conductivity};
      doubts_[i] = doubt_of(cell, mesh_.dimension, area_, inside_.measures[face][i],
                            task_.dofs.entities().lowest_order());
    }
  }

  /// Radiation whose outline crosses the face is spread over all of it.
  void enter_suppliers(Index face, Index row) {
    suppliers_.clear();
    if (row != none && task_.selection.is_natural(row)) suppliers_.emplace_back(row, 1);
    task_.selection.radiation.for_each_part(face, [&](Index radiating, std::span<const Simplex> part) {
      suppliers_.emplace_back(radiating, part.empty() ? 1 : total_measure(part) / area_);
    });
    for (const auto& [supplier, share] : suppliers_) terms_.on_walls[supplier]->enter_face(face);
  }

  double supply(Index face, const Vec3& point) {
    double sum = 0;
    for (const auto& [row, share] : suppliers_) {
      const auto [given, loss] = terms_.on_walls[row]->input(point, true);
      sum += share * (loss == 0 ? given
                                : given - loss * inside_.value(mesh_.face_cells[face][0],
                                                               mesh_.on_face(face, point)));
    }
    return sum;
  }

  /// The heat flux into a face from the rows on it and from its coupling, which shares the rows' between its
  /// sides.
  double inflow(Index face, const Vec3& point) {
    const Index coupling = mesh_.coupling_of(face);
    const Index front = mesh_.front_of(face);
    double flux = supply(front, point);
    if (coupling != none)
      flux =
          flux / 2 + (face == front ? 1 : -1) * terms_.in_couplings[task_.model.contacts[coupling].row]->flux(
                                                    coupling, point, (*jump_)(point));
    return task_.model.metric.weight(mesh_.on_face(face, point)) * flux;
  }

  template <class Visit>
  void sample_part(Index face, Index row, std::span<const Simplex> simplices, const Visit& visit) {
    if (row != none && task_.selection.rows[row].joins()) return;
    enter_suppliers(mesh_.front_of(face), row);
    const CurvedSimplex* bend = mesh_.bend(face);
    const bool is_coupled = mesh_.coupling_of(face) != none;
    const bool has_inflow = is_coupled || !suppliers_.empty();
    // Values have a degree more than gradients. A rank cannot see whether a coupling lies behind its cut.
    const bool uses_values =
        mesh_.is_cut(face) ? task_.model.problem.has_rows(BoundaryType::contact) : has_inflow;
    const bool comes_first =
        !mesh_.is_cut(face) || mesh_.communicator().rank() < mesh_.sharing.face_ranks[face];
    for (const Simplex& simplex : simplices) {
      rules_[uses_values ? order_ : order_ - 1].place(simplex, points_, weights_);
      for (std::size_t p = 0; p < points_.size(); ++p) {
        sides_[0].own = {};
        const CurvedSimplex::Jet jet =
            bend == nullptr ? CurvedSimplex::Jet{points_[p]} : bend->jet(bend->shares_of(points_[p]));
        for (int i = 0; i < cell_count_; ++i) {
          const Index cell = mesh_.face_cells[face][i];
          Side& side = sides_[i];
          if (bend != nullptr) side.normal = normalized(bend->stretched_normal(jet, flat_normals_[i]));

          if (conductivities_[i].varies_inside(cell)) {
            const double inset = conductivities_[i].may_jump(cell) ? 1e-3 : 1e-9;
            side.conductivity =
                conductivities_[i].at(cell, jet.point + inset * (inside_.cells[cell].origin - jet.point));
            const double k = dot(side.normal, side.conductivity.times(side.normal));
            if (!(k > 0 && std::isfinite(k))) side.conductivity = {inside_.cells[cell].conductivity};
          }
          const Vec3 gradient = inside_.gradient(cell, jet.point);
          const Vec3 across = side.conductivity.times(side.normal);
          const double sign = mesh_.is_boundary(face) ? 0 : (i == 0) == comes_first ? 1 : -1;
          side.own = {dot(gradient, across), sign * (gradient - dot(gradient, side.normal) * side.normal),
                      doubts_[i] * dot(side.normal, across), doubts_[i] / inside_.cells[cell].conductivity,
                      task_.selection.is_dirichlet(row) ? 1.0 : 0.0};
          side.weight = weights_[p] / area_ * inside_.measures[face][i];
        }
        if (has_inflow) sides_[0].own.flux -= inflow(face, points_[p]);
        sides_[0].own.coupled_sides = is_coupled ? 1 : 0;
        visit(std::span<const Side>(sides_).first(std::max(1, cell_count_)));
      }
    }
  }

  Discretization task_;
  const Mesh& mesh_;
  const CellResiduals& inside_;
  Snapshot snapshot_;
  std::array<Conductivity, 2> conductivities_;
  Terms terms_;
  /// These two serve couplings: u on the second face less that on the first.
  std::unique_ptr<Workspace> work_;
  std::unique_ptr<Polynomial> jump_;
  /// By half their degree.
  std::vector<SimplexRule> rules_;
  /// The rows that supply the present part of a face, and their shares of it.
  std::vector<std::pair<Index, double>> suppliers_;
  std::array<Side, 2> sides_;
  std::array<double, 2> doubts_{};
  std::array<Vec3, 2> flat_normals_;
  int cell_count_ = 0;
  int order_ = 0;
  double area_ = 0;
  std::vector<Simplex> simplices_;
  std::vector<Vec3> points_;
  std::vector<double> weights_;
  std::vector<Index> loop_;
  std::vector<Index> places_;
};

}  // namespace

std::vector<std::array<JumpEnergy, 2>> face_jumps(const Discretization& task, const Snapshot& snapshot,
                                                  const CellResiduals& inside, const Progress& progress) {
  const Mesh& mesh = task.dofs.mesh();
  std::vector<std::array<JumpEnergy, 2>> energies;
  assign_large(energies, mesh.face_count());
  PerThread<FaceSampler> samplers(task, snapshot, &inside);
  parallel_for(
      mesh.face_count(), 16 * heavy_grain,
      [&](Index face, int thread) {
        if (mesh.is_cut(face) || mesh.is_visitor(face) || samplers[thread].add_if_plain(face, energies[face]))
          return;
        samplers[thread].sample(face, [&](std::span<const Side> sides) {
          const Jump sum = sides.size() == 2 ? sides[0].own + sides[1].own : sides[0].own;
          for (std::size_t i = 0; i < sides.size(); ++i) sides[i].add_energy(sum, energies[face][i]);
        });
      },
      progress);
  add_tie_jumps(task, snapshot, inside, energies);
  if (!mesh.communicator().distributed()) return energies;

  std::vector<Key> keys;
  std::vector<Jump> sums;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_cut(face)) continue;
    Key key = entity_key(mesh, mesh.face_vertices[face]);
    key[2] <<= 32;
    samplers[0].sample(face, [&](std::span<const Side> sides) {
      keys.push_back({key[0], key[1], key[2]++});
      sums.push_back(sides[0].own);
    });
  }
  Matching(mesh.communicator(), keys).combine(sums, std::plus<>());
  auto sum = sums.begin();
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_cut(face)) continue;
    samplers[0].sample(face, [&](std::span<const Side> sides) {
      if (mesh.face_cells[face][0] != none) sides[0].add_energy(*sum, energies[face][0]);
      ++sum;
    });
  }
  return energies;
}

}  // namespace vem
