#include "vem/results/tie_jumps.hpp"

#include <cmath>
#include <cstddef>
#include <vector>
#include "vem/base/matching.hpp"
#include "vem/element/polynomial.hpp"
#include "vem/terms/tied_faces.hpp"

namespace vem {
namespace {

/// What the two sides of a tie say at one point, added up.
struct TieSum {
  /// The heat flux that leaves the cells.
  double flux = 0;
  /// u at the back less that at the front, and their mean.
  double jump = 0;
  double mean = 0;
  /// How much of a jump in the flux, and of one in u, the sides are to blame for, in proportion.
  double stiffness = 0;
  double softness = 0;
  /// The front alone knows it.
  double conductance = 0;

  TieSum operator+(const TieSum& b) const {
    return {flux + b.flux,           jump + b.jump,         mean + b.mean,
            stiffness + b.stiffness, softness + b.softness, conductance + b.conductance};
  }
};

/// One side at one point.
struct TieSample {
  const Tie* tie;
  bool is_back;
  /// On its own twin.
  Vec3 point;
  /// The part of the cell's measure that it speaks for.
  double weight;
  double conductivity;
  /// Of the cell behind the face, over its order.
  double depth;
  TieSum own;
};

class TieSampler {
 public:
  TieSampler(const Discretization& task, const Snapshot& snapshot, const CellResiduals& inside)
      : term(task),
        task_(task),
        mesh_(task.model.mesh),
        u_(snapshot.u),
        inside_(inside),
        builder_(task.dofs),
        conductivity_(task.model) {
    term.set_moment(snapshot.moment);
    conductivity_.set_moment(snapshot.moment);
  }

  void sample(const Tie& tie, bool is_back) {
    const Index face = is_back ? tie.back : tie.front;
    const Index cell = mesh_.face_cells[face][0];
    builder_.forget_old_faces();
    const Polynomial trace(builder_.face(face), u_);
    const Vec3 vector = face_vector(mesh_, face);
    const CurvedSimplex* bend = mesh_.bend(face);
    const double thickness = inside_.measures[face][0] / norm(vector);
    GlobalIndex place = 0;
    term.for_each_simplex(
        tie, task_.dofs.entities().order(),
        [&](std::span<const Vec3> points, std::span<const double> weights) {
          for (std::size_t p = 0; p < points.size(); ++p) {
            const Vec3 point = is_back ? tie.crossing.across(points[p]) : points[p];
            const Vec3 real = mesh_.on_face(face, point);
            const Vec3 normal =
                normalized(bend == nullptr ? vector
                                           : bend->stretched_normal(bend->jet(bend->shares_of(point)),
                                                                    normalized(vector)));
            LocalConductivity k = conductivity_.at(cell, real + 1e-3 * (inside_.cells[cell].origin - real));
            if (!(dot(normal, k.times(normal)) > 0)) k = {inside_.cells[cell].conductivity};
            const double across = dot(normal, k.times(normal));
            const double depth = 2 * inside_.cells[cell].radius / inside_.cells[cell].order;
            const double value = trace(point);
            samples.push_back({&tie,
                               is_back,
                               point,
                               weights[p] * thickness,
                               across,
                               depth,
                               {dot(inside_.gradient(cell, real), k.times(normal)),
                                is_back ? value : -value - term.asked_jump(tie, point), value / 2,
                                across * depth, depth / across}});
            keys.push_back({tie.number, place++});
          }
        });
  }

  TiedFaces term;
  std::vector<TieSample> samples;
  std::vector<Key> keys;

 private:
  Discretization task_;
  const Mesh& mesh_;
  std::span<const double> u_;
  const CellResiduals& inside_;
  ElementBuilder builder_;
  Conductivity conductivity_;
};

}  // namespace

void add_tie_jumps(const Discretization& task, const Snapshot& snapshot, const CellResiduals& inside,
                   std::span<std::array<JumpEnergy, 2>> energies) {
  const Model& model = task.model;
  if (!model.problem.has_rows_that_join() || !snapshot.is_solved) return;
  TieSampler sampler(task, snapshot, inside);
  for (const Tie& tie : model.all_ties()) {
    if (tie.number != none && tie.front != none) sampler.sample(tie, false);
    if (tie.back != none) sampler.sample(tie, true);
  }
  const std::vector<TieSample>& samples = sampler.samples;
  const Matching sides(model.mesh.communicator(), sampler.keys);
  std::vector<TieSum> sums;
  for (const TieSample& sample : samples) sums.push_back(sample.own);
  sides.combine(sums, std::plus<>());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const double mean = sums[i].mean;
    sums[i] = samples[i].own;
    if (!samples[i].is_back)
      sums[i].conductance = sampler.term.conductance(*samples[i].tie, samples[i].point, mean);
  }
  sides.combine(sums, std::plus<>());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const auto& [tie, is_back, point, weight, conductivity, depth, own] = samples[i];
    const TieSum& sum = sums[i];
    const Index face = is_back ? tie->back : tie->front;
    const double passing = sum.conductance * model.metric.weight(model.mesh.on_face(face, point));
    // The misfit in the law of the contact counts as a flux where that conducts poorly, and as a jump where
    // well.
    const double firmness = sum.conductance == 0          ? 0
                            : std::isinf(sum.conductance) ? 1
                                                          : 1 / (1 + 1 / (passing * sum.softness));
    const double inflow = is_back ? -own.flux : own.flux;
    const double wrong_flux = firmness == 1 ? 0 : inflow - passing * sum.jump;
    const double wrong_jump = firmness == 0 ? 0 : sum.jump - (firmness == 1 ? 0 : inflow / passing);
    const double slope = wrong_jump * own.softness / sum.softness / depth;
    JumpEnergy& energy = energies[face][0];
    energy.is_known = true;
    energy.normal += weight / conductivity *
                     (firmness * own.stiffness / sum.stiffness * sum.flux * sum.flux +
                      std::pow((1 - firmness) * wrong_flux, 2));
    energy.tangential += weight * conductivity * std::pow(firmness * slope, 2);
  }
}

}  // namespace vem
