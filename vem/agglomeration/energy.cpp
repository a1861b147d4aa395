#include "vem/agglomeration/energy.hpp"

#include "vem/agglomeration/local_size.hpp"
#include "vem/base/matching.hpp"
#include "vem/base/memory.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// The least quality of a union, at first and after each time that merging has stalled. The last leaves room
// between a union that passes and one that rounding could make not star-shaped.
constexpr std::array quality_floors{0.3, 0.1, 0.02};
// Few unions reach those if their centroid lies outside a face by more than this share of their radius.
constexpr std::array slacks{0.5, 0.8, 1.0};

constexpr Tuning polygon_tuning{.quality_price = 1,
                                .face_price = 0.2,
                                .hopeful_quality = 0.85,
                                .stops = 3,
                                .refining_rounds = 8,
                                .tries = 3,
                                .hope = 0.5};
// The faces of tetrahedra never fuse inside the domain, so each costs its full DOFs, and a short search does
// well.
constexpr Tuning tetrahedron_tuning{.quality_price = 1,
                                    .face_price = 1,
                                    .hopeful_quality = 0.6,
                                    .stops = 0,
                                    .refining_rounds = 2,
                                    .tries = 1,
                                    .hope = 0,
                                    .is_brisk = true,
                                    .kept_quality = 0.57};
constexpr double kept_by_warped_cells = 0.85;
constexpr double kept_by_large_unions = 0.42;
constexpr Tuning polyhedron_tuning{.quality_price = 1.5,
                                   .face_price = 0.1,
                                   .hopeful_quality = 0.75,
                                   .stops = 2,
                                   .refining_rounds = 5,
                                   .tries = 2,
                                   .hope = 0.5};

Tuning tuning_for(const Mesh& mesh, Index target) {
  if (mesh.dimension == 2) return polygon_tuning;
  const bool is_mostly_triangles = 2 * mesh.face_vertices.values.size() < 7 * mesh.face_cells.size();
  if (!is_mostly_triangles) return polyhedron_tuning;
  Tuning tuning = tetrahedron_tuning;
  // Cells whose warped faces were cut into triangles have many neighbours to choose from.
  if (mesh.cell_faces.values.size() > 6 * static_cast<std::size_t>(mesh.cell_count()))
    tuning.kept_quality = kept_by_warped_cells;
  constexpr Index cells_of_a_large_group = 7;
  if (mesh.cell_count() / cells_of_a_large_group > target) tuning.kept_quality = kept_by_large_unions;
  return tuning;
}

}  // namespace

Energy::Energy(const FineMesh& fine, Index target, int seed, Groups& groups, const Progress& progress)
    : fine_(fine), groups_(groups), scorers_(&fine, &groups), tuning_(tuning_for(fine.mesh, target)) {
  const Mesh& mesh = fine.mesh;
  const Index cells = mesh.cell_count();
  assign_large(cell_bulks_, cells);
  std::vector<double> measures(cells);
  parallel_for(
      cells, light_grain,
      [&](Index cell, int /*thread*/) {
        const auto [measure, centroid, covariance] = cell_moments(mesh, cell);
        cell_bulks_[cell] = {measures[cell] = measure, centroid,
                             measure * (covariance[0].x + covariance[1].y + covariance[2].z)};
      },
      progress.part(0, 0.2));
  const std::vector<double> shares =
      !fine.shares.empty() ? fine.shares : target_shares(mesh, measures, target, progress.part(0.2, 0.7));
  assign_large(records_, cells);
  PerThread<CellScorer> cell_scorers(&mesh);
  parallel_for(
      cells, 8 * heavy_grain,
      [&](Index cell, int thread) {
        cell_bulks_[cell].share = shares[cell];
        records_[cell].chance = scramble(scramble(seed) + fine.input_cells[cell]) >> 32;
        record(cell, cell_bulks_[cell], cell_scorers[thread](cell).quality);
      },
      progress.part(0.7, 1));
}

Bulk Energy::bulk_of(std::span<const Index> cells) const {
  Bulk sum = cell_bulks_[cells[0]];
  for (const Index cell : cells.subspan(1)) sum += cell_bulks_[cell];
  return sum;
}

double Energy::score(std::span<const Index> cells, std::span<const Index> more, const Bulk& bulk,
                     int thread) {
  const double radius = std::sqrt(bulk.inertia / bulk.measure);
  const auto measure = [&] {
    const double quality =
        scorers_[thread].quality(cells, more, bulk.centroid, slacks[relaxations_] * radius);
    return quality < quality_floors[relaxations_] ? 0 : quality;
  };
  if (refusals_.empty()) return measure();
  std::uint64_t key = scramble(relaxations_ + count(more) * quality_floors.size());
  for (const double value : {bulk.centroid.x, bulk.centroid.y, bulk.centroid.z, radius})
    key = scramble(key + std::bit_cast<std::uint64_t>(value));
  for (const auto list : {cells, more}) {
    for (const Index cell : list) key = scramble(key + cell);
  }
  std::atomic<std::uint64_t>& slot = refusals_[key % refusals_.size()];
  if (slot.load(std::memory_order_relaxed) == key) return 0;
  const double quality = measure();
  if (quality == 0) slot.store(key, std::memory_order_relaxed);
  return quality;
}

void Energy::remember_refusals() {
  constexpr std::size_t slots_per_group = 32;
  if (fine_.mesh.dimension == 3) refusals_ = decltype(refusals_)(slots_per_group * groups_.size());
}

double Energy::of_size(const Bulk& bulk) const {
  // The measure of the square or cube that has the same spread, over the measure wanted here.
  const double spread = bulk.inertia / bulk.measure;
  const bool is_2d = fine_.mesh.dimension == 2;
  const double excess = (is_2d ? 6 * spread : 8 * spread * std::sqrt(spread)) * bulk.share / bulk.measure;
  return size_price_ * bulk.share * (is_2d ? excess * excess : excess);
}

double Energy::of_quality(double quality) const {
  return quality >= quality_floors[relaxations_] ? tuning_.quality_price / quality : HUGE_VAL;
}

double Energy::of_likely_quality(Index first, Index second) const {
  if (!tuning_.is_brisk) return of_hopeful_quality();
  const double parts = std::max(quality_floors.back(), (quality(first) + quality(second)) / 2);
  return tuning_.quality_price / (tuning_.kept_quality * parts);
}

void Energy::record(Index group, const Bulk& bulk, double quality) {
  records_[group].bulk = bulk;
  records_[group].quality = static_cast<float>(quality);
  // An input cell that is not star-shaped gains much, but not infinitely, from any merge.
  records_[group].energy = of_size(bulk) + tuning_.quality_price / std::max(quality, quality_floors.back());
}

void Energy::merge(Index keeper, Index other, double quality) {
  groups_.merge(keeper, other);
  record(keeper, records_[keeper].bulk += bulk(other), quality);
}

void Energy::assign(Index group, std::span<const Index> cells, double quality) {
  groups_.assign(group, cells);
  if (!cells.empty()) record(group, bulk_of(cells), quality);
}

void Energy::rescore(std::span<const Index> groups, const Progress& progress) {
  if (fine_.mesh.dimension == 3 || !fine_.simplify) return;
  parallel_for(
      count(groups), 4 * heavy_grain,
      [&](Index i, int thread) {
        record(groups[i], bulk(groups[i]), scorers_[thread].quality(groups_.members(groups[i])));
      },
      progress);
}

bool Energy::relax() {
  if (relaxations_ + 1 == quality_floors.size()) return false;
  ++relaxations_;
  if (!tuning_.is_brisk || relaxations_ > 1) size_price_ /= 2;
  for (const Index group : groups_.occupied()) record(group, bulk(group), quality(group));
  return true;
}

std::uint64_t Energy::rank(double cost, Index first, Index second) const {
  constexpr double steps_per_unit = 512;
  constexpr double limit = 1 << 30;
  // The odd offset keeps the round costs of regular grids away from the steps.
  const double step = std::clamp(cost * steps_per_unit + 0.381966, -limit, limit) + limit;
  const std::uint32_t chance = records_[first].chance + records_[second].chance;
  return static_cast<std::uint64_t>(step) << 32 | chance;
}

}  // namespace vem
