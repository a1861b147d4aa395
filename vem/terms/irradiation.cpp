#include "vem/terms/irradiation.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>
#include "vem/base/threads.hpp"
#include "vem/terms/enclosure_radiation.hpp"

namespace vem {
namespace {

struct Emitter {
  Emitter(const Discretization& task, const Moment& moment)
      : builder(task.dofs), terms(task.selection.rows.size()) {
    for (Index row = 0; row < count(terms); ++row) {
      if (task.selection.rows[row].type != BoundaryType::enclosure_radiation) continue;
      terms[row] = std::make_unique<EnclosureRadiation>(task, row);
      terms[row]->set_moment(moment);
    }
  }

  ElementBuilder builder;
  std::vector<std::unique_ptr<EnclosureRadiation>> terms;
};

}  // namespace

Irradiation::Irradiation(const Discretization& task, double memory, const Progress& progress) : task_(task) {
  const Model& model = task.model;
  OuterShards outer(model, task.selection, BoundaryType::enclosure_radiation,
                    model.mesh.dimension == 3 ? 1500 : 300);
  if (outer.is_shell)
    fail(
        "Enclosure Radiation needs a solid or a flat 2D section, and this mesh is a curved shell. Mesh its "
        "thickness, or use Radiation.");
  own_ = std::move(outer.own);
  starts_.assign(model.mesh.face_count() + 1, 0);
  for (const OuterShards::Own& shard : own_) ++starts_[shard.face + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  views_ = model.problem.kept_views ? model.problem.kept_views->of(std::move(outer.scene), memory, progress)
                                    : std::make_shared<const ViewFactors>(outer.scene, memory, progress);
}

void Irradiation::update(const Moment& moment) {
  std::vector<EnclosureRadiation::Emission> emissions(own_.size());
  PerThread<Emitter> emitters(task_, moment);
  const Index faces = count(starts_) - 1;
  parallel_for(faces, std::max(16, faces / 16), [&](Index face, int thread) {
    if (starts_[face] == starts_[face + 1]) return;
    Emitter& emitter = emitters[thread];
    emitter.builder.forget_old_faces();
    const Element& element = emitter.builder.face(face);
    for (Index i = starts_[face]; i < starts_[face + 1]; ++i)
      emissions[i] = emitter.terms[own_[i].row]->emission(element, own_[i]);
  });
  const std::size_t size = views_->areas.size();
  std::vector<double> sums(3 * size, 0);
  temperatures_.clear();
  for (std::size_t i = 0; i < own_.size(); ++i) {
    const Index patch = views_->patches[own_[i].shard];
    const double share = own_[i].area / views_->areas[patch];
    sums[patch] += share * emissions[i].emitted;
    sums[size + patch] += share * emissions[i].reflectivity;
    sums[2 * size + patch] += share * emissions[i].ambient;
    temperatures_.push_back(emissions[i].temperature);
  }
  task_.model.mesh.communicator().reduce(sums, Communicator::Reduction::sum);
  from_faces_ = views_->irradiation(std::span(sums).first(size), std::span(sums).subspan(size, size),
                                    std::span(sums).last(size));
  for (std::size_t patch = 0; patch < size; ++patch)
    from_faces_[patch] -= sums[2 * size + patch] * views_->open_areas[patch] / views_->areas[patch];
}

double Irradiation::ambient_view(Index face) const {
  double open = 0;
  double area = 0;
  for (const OuterShards::Own& shard : shards_of(face)) {
    const Index patch = views_->patches[shard.shard];
    open += shard.area * std::max(views_->open_areas[patch], 0.0) / views_->areas[patch];
    area += shard.area;
  }
  return area > 0 ? open / area : NAN;
}

}  // namespace vem
