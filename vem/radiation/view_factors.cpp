#include "vem/radiation/view_factors.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include "vem/base/error.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"
#include "vem/radiation/patches.hpp"
#include "vem/radiation/ray_caster.hpp"

namespace vem {
namespace {

/// Calls visit(hit) for so many rays from some shards, which share them by area.
template <class Visit>
void cast_from(const Scene& scene, const RayCaster& caster, std::span<const Index> shards, std::int64_t first,
               int rays, const Visit& visit) {
  double area = 0;
  for (const Index shard : shards) area += scene.shards[shard].area;
  double reached = 0;
  int ray = 0;
  for (const Index shard : shards) {
    reached += scene.shards[shard].area;
    for (; ray < rays && (ray + 0.5) / rays * area <= reached; ++ray) {
      if (const Index hit = caster.cast(shard, first + ray); hit != RayCaster::lost) visit(hit);
    }
  }
}

/// Where the rays of one patch went.
struct Tally {
  /// Patches in order, and how many rays met each.
  std::vector<std::pair<Index, float>> hits;
  double rays = 0;
  double escaped = 0;
};

std::vector<Tally> tally_rays(const Scene& scene, const Lists& members, const ViewFactors& views,
                              double memory, const Progress& progress) {
  // These bring the view factor of a whole surface to about 0.1%.
  const double wanted = scene.kind == Scene::Kind::extruded ? 1e5 : 6e5;
  constexpr int least_rays = 32;
  const double area = std::accumulate(views.areas.begin(), views.areas.end(), 0.0);
  std::vector<std::int64_t> firsts{0};
  for (const double own : views.areas)
    firsts.push_back(
        firsts.back() +
        std::max<std::int64_t>(least_rays, std::llround(wanted / 2 * (own / area + 1.0 / members.size()))));
  const double triangles =
      static_cast<double>(scene.shards.size()) * (scene.kind == Scene::Kind::revolved ? 256 : 2);
  require_memory(48.0 * static_cast<double>(firsts.back()) + 200 * triangles, memory,
                 message("The view factors of these ", members.size(), " patches"),
                 "Coarsen the surface, or let fewer faces radiate.");
  const RayCaster caster(scene);
  std::vector<Tally> tallies(members.size());
  parallel_for(
      members.size(), 16,
      [&](Index patch, int /*thread*/) {
        Tally& tally = tallies[patch];
        std::vector<Index> seen;
        cast_from(scene, caster, members[patch], firsts[patch],
                  static_cast<int>(firsts[patch + 1] - firsts[patch]), [&](Index hit) {
                    ++tally.rays;
                    if (hit == none || views.patches[hit] == none) {
                      ++tally.escaped;
                    } else {
                      seen.push_back(views.patches[hit]);
                    }
                  });
        std::sort(seen.begin(), seen.end());
        for (const Index other : seen) {
          if (tally.hits.empty() || tally.hits.back().first != other) tally.hits.emplace_back(other, 0);
          ++tally.hits.back().second;
        }
      },
      progress);
  return tallies;
}

/// Pools the rays of both directions, which makes the factors reciprocal. Each patch lists itself too.
void pool_rays(std::span<const Tally> tallies, ViewFactors& views) {
  std::vector<std::vector<std::pair<Index, float>>> arrivals(tallies.size());
  for (Index patch = 0; patch < count(tallies); ++patch) {
    arrivals[patch].emplace_back(patch, 0);
    for (const auto& [other, rays] : tallies[patch].hits) arrivals[other].emplace_back(patch, rays);
  }
  std::vector<double> densities;
  for (Index patch = 0; patch < count(tallies); ++patch)
    densities.push_back(std::max(tallies[patch].rays, 1.0) / views.areas[patch]);
  std::vector<std::pair<Index, float>> both;
  for (Index patch = 0; patch < count(tallies); ++patch) {
    both.clear();
    std::merge(arrivals[patch].begin(), arrivals[patch].end(), tallies[patch].hits.begin(),
               tallies[patch].hits.end(), std::back_inserter(both),
               [](const auto& a, const auto& b) { return a.first < b.first; });
    Index last = none;
    for (const auto& [other, rays] : both) {
      if (std::exchange(last, other) != other) {
        views.partners.values.push_back(other);
        views.shared_areas.push_back(0);
      }
      views.shared_areas.back() += rays / (densities[patch] + densities[other]);
    }
    views.partners.close_list();
  }
}

template <class Visit>
void for_each_pair(ViewFactors& views, const Visit& visit) {
  for (Index patch = 0; patch < views.partners.size(); ++patch) {
    for (auto at = views.partners.offsets[patch]; at < views.partners.offsets[patch + 1]; ++at)
      visit(patch, views.partners.values[at], views.shared_areas[at]);
  }
}

/// Scales the factors, keeping them reciprocal, until each patch has what its own rays say (Sinkhorn's
/// method). What is left goes to the ambient if a ray went there, and else back to the patch.
void close_sums(std::span<const Tally> tallies, ViewFactors& views) {
  const std::size_t size = tallies.size();
  std::vector<double> scales(size, 1);
  std::vector<double> sums(size);
  views.gather(scales, sums);
  std::vector<double> targets;
  for (std::size_t i = 0; i < size; ++i) {
    const double kept = tallies[i].rays > 0 ? 1 - tallies[i].escaped / tallies[i].rays : 1;
    // Few hits say less than the pooled rays.
    targets.push_back(kept < 0.25 || tallies[i].rays == 0 ? std::min(sums[i], views.areas[i])
                                                          : kept * views.areas[i]);
  }
  constexpr int rounds = 12;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < size; ++i) {
      if (sums[i] > 0) scales[i] = std::sqrt(scales[i] * targets[i] / sums[i]);
    }
    views.gather(scales, sums);
  }
  std::vector<double> limits;
  for (std::size_t i = 0; i < size; ++i)
    limits.push_back(std::min(1.0, views.areas[i] / (scales[i] * sums[i] + 1e-300)));
  views.open_areas = views.areas;
  for_each_pair(views, [&](Index a, Index b, double& shared) {
    shared *= scales[a] * scales[b] * std::min(limits[a], limits[b]);
    views.open_areas[a] -= shared;
  });
  for_each_pair(views, [&](Index a, Index b, double& shared) {
    if (a == b && tallies[a].escaped == 0) shared += std::exchange(views.open_areas[a], 0);
  });
}

}  // namespace

ViewFactors::ViewFactors(const Scene& scene, double memory, const Progress& progress)
    : patches(scene.shards.size(), none) {
  const Lists members = group_into_patches(scene, scene.kind == Scene::Kind::solid ? 3000 : 1000);
  areas.assign(members.size(), 0);
  for (Index patch = 0; patch < members.size(); ++patch) {
    for (const Index shard : members[patch]) {
      patches[shard] = patch;
      areas[patch] += scene.shards[shard].area;
    }
  }
  if (areas.empty()) return;
  const std::vector<Tally> tallies = tally_rays(scene, members, *this, memory, progress);
  pool_rays(tallies, *this);
  close_sums(tallies, *this);
}

void ViewFactors::gather(std::span<const double> values, std::span<double> result) const {
  for (Index patch = 0; patch < partners.size(); ++patch) {
    result[patch] = std::transform_reduce(partners[patch].begin(), partners[patch].end(),
                                          shared_areas.begin() + partners.offsets[patch], 0.0, std::plus<>(),
                                          [&](Index other, double shared) { return shared * values[other]; });
  }
}

// With S the shared areas and D the roots of reflectivity over area, the reflected flux is D y, where
// (I - D S D) y = D times the heat that arrives directly. That matrix suits conjugate gradients.
std::vector<double> ViewFactors::irradiation(std::span<const double> emitted,
                                             std::span<const double> reflectivities,
                                             std::span<const double> ambient) const {
  const std::size_t size = areas.size();
  std::vector<double> arriving(size);
  gather(emitted, arriving);
  std::vector<double> roots(size);
  std::vector<double> residual(size);
  for (std::size_t i = 0; i < size; ++i) {
    arriving[i] += open_areas[i] * ambient[i];
    roots[i] = std::sqrt(reflectivities[i] / areas[i]);
    residual[i] = roots[i] * arriving[i];
  }
  const auto square_of = [](std::span<const double> v) {
    return std::transform_reduce(v.begin(), v.end(), v.begin(), 0.0);
  };
  std::vector<double> way = residual;
  std::vector<double> reflected(size);
  std::vector<double> received(size);
  double square = square_of(residual);
  const double enough = 1e-26 * square;
  constexpr int most_steps = 2000;
  for (int step = 0; step < most_steps && square > enough; ++step) {
    std::transform(roots.begin(), roots.end(), way.begin(), reflected.begin(), std::multiplies<>());
    gather(reflected, received);
    const double length = square / (square_of(way) - std::transform_reduce(reflected.begin(), reflected.end(),
                                                                           received.begin(), 0.0));
    for (std::size_t i = 0; i < size; ++i) {
      arriving[i] += length * received[i];
      residual[i] -= length * (way[i] - roots[i] * received[i]);
    }
    const double before = std::exchange(square, square_of(residual));
    for (std::size_t i = 0; i < size; ++i) way[i] = residual[i] + square / before * way[i];
  }
  std::transform(arriving.begin(), arriving.end(), areas.begin(), arriving.begin(), std::divides<>());
  return arriving;
}

std::vector<double> shares_kept_within(const Scene& scene, Index rows) {
  std::vector<Index> shard_rows;
  for (const Shard& shard : scene.shards) shard_rows.push_back(shard.row);
  const Lists members = group_by(shard_rows, rows);
  std::vector<double> shares(rows, 0);
  if (members.values.empty()) return shares;
  const RayCaster caster(scene);
  constexpr int rays = 2000;
  for (Index row = 0; row < rows; ++row) {
    cast_from(scene, caster, members[row], 0, rays,
              [&](Index hit) { shares[row] += hit != none && shard_rows[hit] != none ? 1.0 / rays : 0; });
  }
  return shares;
}

}  // namespace vem
