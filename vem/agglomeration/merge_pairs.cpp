#include <algorithm>

#include "vem/agglomeration/energy.hpp"

namespace vem {
namespace {

struct Pair {
  std::uint64_t rank;
  Index first;
  Index second;
  Index shared_faces;
  /// Negative until the union has been scored.
  float quality;
};

/// Greedy merging in rounds. A round scores the pairs that look cheapest, side by side, and then merges those
/// that still do. Most pairs are never scored, and the order of merges does not depend on the threads.
class PairMerger {
 public:
  explicit PairMerger(Energy& energy)
      : energy_(energy), groups_(energy.groups()), changed_(groups_.labels().size(), 0) {}

  void run(Index target, const Progress& progress) {
    const double to_remove = groups_.size() - target;
    std::vector<Index> fresh = groups_.occupied();
    for (const Index group : fresh) changed_[group] = 1;
    while (groups_.size() > target) {
      const double done = 1 - (groups_.size() - target) / to_remove;
      replace_pairs_of(fresh);
      if (pairs_.empty()) return;
      const std::uint64_t threshold = pick_threshold(groups_.size() - target);
      fresh = merge(score_up_to(threshold, progress.part(done, done)), target);
    }
  }

 private:
  void price(Pair& pair) const {
    Bulk both = energy_.bulk(pair.first);
    both += energy_.bulk(pair.second);
    const double cost = energy_.of_size(both) +
                        (pair.quality < 0 ? energy_.of_hopeful_quality() : energy_.of_quality(pair.quality)) -
                        energy_.of_faces(pair.shared_faces) - energy_.of_group(pair.first) -
                        energy_.of_group(pair.second);
    pair.rank = std::isfinite(cost) ? energy_.rank(cost, pair.first, pair.second) : never;
  }

  void replace_pairs_of(std::span<const Index> fresh) {
    std::erase_if(pairs_, [&](const Pair& pair) {
      return (changed_[pair.first] | changed_[pair.second]) != 0 || pair.rank == never;
    });
    constexpr Index grain = 8 * heavy_grain;
    std::vector<std::vector<Pair>> runs(fresh.size() / grain + 1);
    parallel_runs(count(fresh), grain, [&](Index begin, Index end, int /*thread*/) {
      std::vector<Groups::Neighbour> neighbours;
      std::vector<Pair> found;
      for (const Index group : fresh.subspan(begin, end - begin)) {
        groups_.find_neighbours(energy_.fine(), group, neighbours);
        for (const auto& [other, faces] : neighbours) {
          if (changed_[other] == 0 || group < other)
            price(found.emplace_back(Pair{0, group, other, faces, -1}));
        }
      }
      runs[begin / grain] = std::move(found);
    });
    for (const auto& run : runs) pairs_.insert(pairs_.end(), run.begin(), run.end());
    std::fill(changed_.begin(), changed_.end(), 0);
  }

  std::uint64_t pick_threshold(Index merges_left) {
    const double share = energy_.tuning().is_brisk ? 0.4 : 0.2;
    // Rounds shrink towards the end, so that the last merges are the best that are left.
    const double wanted =
        share * std::min<double>(groups_.size(), std::max(4.0 * merges_left, groups_.size() / 8.0));
    ranks_.resize(pairs_.size());
    std::transform(pairs_.begin(), pairs_.end(), ranks_.begin(), [](const Pair& pair) { return pair.rank; });
    const auto last = ranks_.begin() + std::min(static_cast<Index>(wanted), count(ranks_) - 1);
    std::nth_element(ranks_.begin(), last, ranks_.end());
    return std::min(*last, never - 1);
  }

  /// Leaves out the pairs that would lose a group to a cheaper one, and keeps the order of the rest.
  void keep_disjoint(std::vector<Pair*>& chosen) {
    std::vector<std::pair<std::uint64_t, Pair**>> by_rank;
    by_rank.reserve(chosen.size());
    for (Pair*& pair : chosen) by_rank.emplace_back(pair->rank, &pair);
    std::sort(by_rank.begin(), by_rank.end());
    for (const auto& [rank, place] : by_rank) {
      if ((changed_[(*place)->first] | changed_[(*place)->second]) != 0) {
        *place = nullptr;
      } else {
        changed_[(*place)->first] = changed_[(*place)->second] = 1;
      }
    }
    std::erase(chosen, nullptr);
    for (const Pair* pair : chosen) changed_[pair->first] = changed_[pair->second] = 0;
  }

  /// Returns the pairs that are still within the threshold, cheapest first.
  std::vector<Pair> score_up_to(std::uint64_t threshold, const Progress& progress) {
    std::vector<Pair*> chosen;
    for (Pair& pair : pairs_) {
      if (pair.rank <= threshold) chosen.push_back(&pair);
    }
    if (energy_.tuning().is_brisk) keep_disjoint(chosen);
    parallel_for(
        count(chosen), heavy_grain,
        [&](Index i, int thread) {
          Pair& pair = *chosen[i];
          if (pair.quality >= 0) return;
          pair.quality = static_cast<float>(
              energy_.scorer(thread).quality(groups_.members(pair.first), groups_.members(pair.second)));
          price(pair);
        },
        progress);
    std::vector<Pair> ready;
    for (const Pair* pair : chosen) {
      if (pair->rank <= threshold) ready.push_back(*pair);
    }
    std::stable_sort(ready.begin(), ready.end(),
                     [](const Pair& a, const Pair& b) { return a.rank < b.rank; });
    return ready;
  }

  /// Returns the groups that grew.
  std::vector<Index> merge(std::span<const Pair> ready, Index target) {
    std::vector<Pair> accepted;
    for (const Pair& pair : ready) {
      if (groups_.size() - count(accepted) == target) break;
      if ((changed_[pair.first] | changed_[pair.second]) != 0) continue;
      changed_[pair.first] = changed_[pair.second] = 1;
      accepted.push_back(pair);
      const std::vector<Index>& input_cells = energy_.fine().input_cells;
      if (input_cells[pair.first] > input_cells[pair.second])
        std::swap(accepted.back().first, accepted.back().second);
    }
    std::sort(accepted.begin(), accepted.end(),
              [](const Pair& a, const Pair& b) { return a.first < b.first; });
    std::vector<Index> grown;
    for (const Pair& pair : accepted) {
      energy_.merge(pair.first, pair.second, pair.quality);
      grown.push_back(pair.first);
    }
    return grown;
  }

  static constexpr std::uint64_t never = ~std::uint64_t{0};

  Energy& energy_;
  const Groups& groups_;
  std::vector<Pair> pairs_;
  std::vector<char> changed_;
  std::vector<std::uint64_t> ranks_;
};

}  // namespace

void merge_pairs(Energy& energy, Index target, const Progress& progress) {
  PairMerger(energy).run(target, progress);
}

}  // namespace vem
