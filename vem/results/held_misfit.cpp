#include "vem/results/held_misfit.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include "vem/base/threads.hpp"
#include "vem/element/quadrature.hpp"
#include "vem/problem/boundary.hpp"

namespace vem {
namespace {

/// Samples held faces on one thread.
class HeldSampler {
 public:
  HeldSampler(const Discretization& task, const Snapshot& snapshot, const CellResiduals* inside)
      : task_(task), mesh_(task.dofs.mesh()), inside_(*inside) {
    for (Index row = 0; row < count(task.selection.rows); ++row) {
      if (!task.selection.is_dirichlet(row)) continue;
      values_.emplace(row, row_value(task.model, task.selection, row))
          .first->second.set_moment({snapshot.moment.time});
    }
    for (int order = 0; order <= task.dofs.entities().order(); ++order)
      rules_.emplace_back(mesh_.dimension - 1, 2 * order);
  }

  double energy(Index face, Index cell) {
    Sampler& value = values_.at(task_.selection.face_rows[face]);
    value.enter_face(face);
    simplices_.clear();
    tile_polygon(mesh_.points, mesh_.face_vertices[face], simplices_);
    const Vec3 vector = face_vector(mesh_, face);
    const Vec3 along = normalized(simplices_[0].corners[1] - simplices_[0].corners[0]);
    const std::array tangents{along, cross(normalized(vector), along)};
    double sum = 0;
    for (const Simplex& simplex : simplices_) {
      rules_[inside_.cells[cell].order].place(simplex, points_, weights_);
      const double step = 1e-4 * std::pow(simplex.measure, 1.0 / (mesh_.dimension - 1));
      for (std::size_t p = 0; p < points_.size(); ++p) {
        const Vec3 gradient = inside_.gradient(cell, mesh_.on_face(face, points_[p]));
        for (const Vec3& tangent : std::span(tangents).first(mesh_.dimension - 1)) {
          const double slope = value.varies_inside() ? (value.unchecked(points_[p] + step * tangent) -
                                                        value.unchecked(points_[p] - step * tangent)) /
                                                           (2 * step)
                                                     : 0;
          Vec3 way = tangent;
          if (const CurvedSimplex* bend = mesh_.bend(face))
            way += (bend->offset(points_[p] + step * tangent) - bend->offset(points_[p] - step * tangent)) /
                   (2 * step);
          if (std::isfinite(slope)) sum += weights_[p] * std::pow(slope - dot(gradient, way), 2);
        }
      }
    }
    return inside_.cells[cell].conductivity * inside_.measures[face][0] * sum / norm(vector);
  }

 private:
  Discretization task_;
  const Mesh& mesh_;
  const CellResiduals& inside_;
  std::map<Index, Sampler> values_;
  /// By half their degree.
  std::vector<SimplexRule> rules_;
  std::vector<Simplex> simplices_;
  std::vector<Vec3> points_;
  std::vector<double> weights_;
};

}  // namespace

std::vector<double> held_misfit(const Discretization& task, const Snapshot& snapshot,
                                const CellResiduals& inside) {
  const Mesh& mesh = task.dofs.mesh();
  const auto is_held = [&](Index face) {
    return mesh.is_boundary(face) && task.selection.is_dirichlet(task.selection.face_rows[face]);
  };
  // With less than this share of it behind held faces, a cell's jumps speak for it.
  constexpr double least_share = 0.3;
  std::vector<double> energies(mesh.cell_count(), 0);
  if (!snapshot.is_solved) return energies;
  PerThread<HeldSampler> samplers(task, snapshot, &inside);
  parallel_for(mesh.cell_count(), light_grain, [&](Index cell, int thread) {
    double held = 0;
    double all = 0;
    for (const Index face : mesh.cell_faces[cell]) {
      const double measure = inside.measures[face][mesh.points_outward(face, cell) ? 0 : 1];
      all += measure;
      held += is_held(face) ? measure : 0;
    }
    for (const Index face : held < least_share * all ? std::span<const Index>() : mesh.cell_faces[cell])
      energies[cell] += is_held(face) ? samplers[thread].energy(face, cell) : 0;
  });
  return energies;
}

}  // namespace vem
