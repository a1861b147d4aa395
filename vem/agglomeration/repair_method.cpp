#include <algorithm>

#include "vem/agglomeration/methods.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// A merge that leaves the cell bad must at least make it this much better.
constexpr double least_improvement = 1.2;
// Keeps a stack of thin layers from growing into one cell.
constexpr Index most_merged_cells = 8;

class Repairer {
 public:
  Repairer(const FineMesh& fine, double threshold, Groups& groups)
      : fine_(fine),
        mesh_(fine.mesh),
        threshold_(threshold),
        groups_(groups),
        scorers_(&fine, &groups),
        moments_(mesh_.cell_count()),
        scores_(mesh_.cell_count()) {}

  Index run(const Progress& progress) {
    parallel_for(mesh_.cell_count(), light_grain,
                 [&](Index cell, int /*thread*/) { moments_[cell] = cell_moments(mesh_, cell); });
    parallel_for(
        mesh_.cell_count(), 4 * heavy_grain,
        [&](Index cell, int thread) { scores_[cell] = score(groups_.members(cell), {}, scorers_[thread]); },
        progress.part(0, 0.5));
    std::vector<Index> bad = groups_.occupied();
    for (bool merged = true; std::exchange(merged, false);) {
      std::erase_if(bad, [&](Index group) { return !is_bad(group); });
      std::sort(bad.begin(), bad.end(), [&](Index a, Index b) {
        return std::pair(static_cast<float>(scores_[a]), fine_.input_cells[a]) <
               std::pair(static_cast<float>(scores_[b]), fine_.input_cells[b]);
      });
      for (Index i = 0; i < count(bad); ++i) {
        merged |= is_bad(bad[i]) && merge_with_best_neighbour(bad[i]);
        if (i % light_grain == 0) progress.report(0.5);
      }
    }
    return count(bad);
  }

 private:
  [[nodiscard]] bool is_bad(Index group) const {
    return !groups_.members(group).empty() && scores_[group] < threshold_;
  }

  /// The least of the union's quality, its thickness over its length, and its size over its neighbours'.
  double score(std::span<const Index> cells, std::span<const Index> more, UnionScorer& scorer) const {
    const double quality = scorer.quality(cells, more);
    double measure = 0;
    double around = 0;
    Index neighbours = 0;
    Vec3 first;
    std::array<Vec3, 3> second;
    for (const auto list : {cells, more}) {
      for (const Index cell : list) {
        const CellMoments& own = moments_[cell];
        const Vec3 offset = own.centroid - moments_[cells[0]].centroid;
        measure += own.measure;
        first += own.measure * offset;
        for (int i = 0; i < 3; ++i) second[i] += own.measure * (own.covariance[i] + offset[i] * offset);
        for (const Index face : mesh_.cell_faces[cell]) {
          const Index beyond = mesh_.neighbour(cell, face);
          if (beyond == none) continue;
          around += moments_[beyond].measure;
          ++neighbours;
        }
      }
    }
    for (int i = 0; i < 3; ++i) second[i] -= first[i] / measure * first;
    const auto spreads = principal_axes(second).values;
    const double thickness = std::sqrt(std::max(0.0, spreads[mesh_.dimension - 1]) / spreads[0]);
    const double size = neighbours == 0 ? 1 : std::pow(measure * neighbours / around, 1.0 / mesh_.dimension);
    return std::min({quality, thickness, size});
  }

  bool merge_with_best_neighbour(Index group) {
    groups_.find_neighbours(fine_, group, neighbours_);
    Index best = none;
    double best_merit = 0;
    double best_score = 0;
    for (const auto& [other, faces] : neighbours_) {
      const auto own = groups_.members(group);
      const auto theirs = groups_.members(other);
      if (own.size() + theirs.size() > most_merged_cells) continue;
      const double after = score(own, theirs, scorers_[0]);
      if (after == 0 || after < std::min(threshold_, least_improvement * scores_[group])) continue;
      // A bad neighbour mended on the way counts double.
      const double merit =
          after * scorers_[0].quality(own, theirs) * (is_bad(other) && after >= threshold_ ? 2 : 1);
      if (merit <= best_merit) continue;
      best = other;
      best_merit = merit;
      best_score = after;
    }
    if (best == none) return false;
    groups_.merge(group, best);
    scores_[group] = best_score;
    return true;
  }

  const FineMesh& fine_;
  const Mesh& mesh_;
  double threshold_;
  Groups& groups_;
  PerThread<UnionScorer> scorers_;
  std::vector<CellMoments> moments_;
  std::vector<double> scores_;
  std::vector<Groups::Neighbour> neighbours_;
};

}  // namespace

Index group_bad_cells(const FineMesh& fine, double threshold, Groups& groups, const Progress& progress) {
  return Repairer(fine, threshold, groups).run(progress);
}

}  // namespace vem
