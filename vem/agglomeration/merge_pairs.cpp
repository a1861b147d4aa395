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
///
/// Every list of pairs is in the order of their first group, and so of space, because most of the time goes
/// on fetching memory.
class PairMerger {
 public:
  explicit PairMerger(Energy& energy)
      : energy_(energy),
        groups_(energy.groups()),
        changed_(groups_.labels().size(), 0),
        best_ranks_(changed_.size(), never) {}

  void run(Index target, const Progress& progress) {
    const double to_remove = groups_.size() - target;
    std::vector<Index> fresh = groups_.occupied();
    for (const Index group : fresh) changed_[group] = 1;
    while (groups_.size() > target) {
      const double done = 1 - (groups_.size() - target) / to_remove;
      replace_pairs_of(fresh);
      if (pairs_.empty()) return;
      score_up_to(pick_threshold(groups_.size() - target), progress.part(done, done));
      fresh = merge_chosen(target);
      if (is_futile(count(fresh))) return;
    }
  }

 private:
  /// Whether a brisk search has long scored pairs in vain. The cheapest come first, and the rest are worse.
  bool is_futile(Index merges) {
    constexpr Index scores_per_merge = 50;
    const Index most_patience = std::max(2000, groups_.size());
    debt_ = std::max<GlobalIndex>(0, debt_ - GlobalIndex{scores_per_merge} * merges);
    return energy_.tuning().is_brisk && debt_ > most_patience;
  }

  [[nodiscard]] Bulk bulk_of(const Pair& pair) const {
    Bulk both = energy_.bulk(pair.first);
    return both += energy_.bulk(pair.second);
  }

  void price(Pair& pair) const {
    const double cost = energy_.of_size(bulk_of(pair)) +
                        (pair.quality < 0 ? energy_.of_likely_quality(pair.first, pair.second)
                                          : energy_.of_quality(pair.quality)) -
                        energy_.of_faces(pair.shared_faces) - energy_.of_group(pair.first) -
                        energy_.of_group(pair.second);
    pair.rank = std::isfinite(cost) ? energy_.rank(cost, pair.first, pair.second) : never;
  }

  [[nodiscard]] bool is_stale(const Pair& pair) const {
    return (changed_[pair.first] | changed_[pair.second]) != 0;
  }

  void replace_pairs_of(std::span<const Index> fresh) {
    constexpr Index grain = 8 * heavy_grain;
    const std::size_t runs = fresh.size() / grain + 1;
    found_.resize(std::max(runs, found_.size()));
    for (std::vector<Pair>& run : found_) run.clear();
    parallel_runs(count(fresh), grain, [&](Index begin, Index end, int /*thread*/) {
      std::vector<Groups::Neighbour> neighbours;
      std::vector<Pair> found = std::move(found_[begin / grain]);
      for (const Index group : fresh.subspan(begin, end - begin)) {
        groups_.find_neighbours(energy_.fine(), group, neighbours);
        for (const auto& [other, faces] : neighbours) {
          if (changed_[other] == 0 || group < other) found.push_back({0, group, other, faces, -1});
        }
      }
      for (Pair& pair : found) price(pair);
      found_[begin / grain] = std::move(found);
    });

    std::size_t kept = 0;
    for (const Pair& pair : pairs_) {
      const bool stays = !is_stale(pair) && pair.rank != never;
      pairs_[kept] = pair;
      kept += stays ? 1 : 0;
    }
    std::size_t total = kept;
    for (const std::vector<Pair>& run : found_) total += run.size();
    pairs_.resize(total);
    for (auto run = found_.rbegin(); run != found_.rend(); ++run) {
      for (auto pair = run->rbegin(); pair != run->rend(); ++pair) {
        while (kept > 0 && pairs_[kept - 1].first > pair->first) pairs_[--total] = pairs_[--kept];
        pairs_[--total] = *pair;
      }
    }
    std::fill(changed_.begin(), changed_.end(), 0);
  }

  std::uint64_t pick_threshold(Index merges_left) {
    const double share = energy_.tuning().is_brisk ? 0.4 : 0.2;
    // Rounds shrink towards the end, so that the last merges are the best that are left.
    const double wanted =
        share * std::min<double>(groups_.size(), std::max(4.0 * merges_left, groups_.size() / 8.0));
    // A rank's last bits are chance, and pick a sample.
    constexpr double fewest_in_sample = 512;
    const std::uint64_t step = std::bit_floor(
        static_cast<std::uint64_t>(energy_.tuning().is_brisk ? std::max(1.0, wanted / fewest_in_sample) : 1));
    ranks_.clear();
    for (const Pair& pair : pairs_) {
      if ((pair.rank & (step - 1)) == 0) ranks_.push_back(pair.rank);
    }
    const auto place = static_cast<std::size_t>(wanted) / step;
    if (place >= ranks_.size()) return never - 1;
    const auto last = ranks_.begin() + static_cast<std::ptrdiff_t>(place);
    std::nth_element(ranks_.begin(), last, ranks_.end());
    return std::min(*last, never - 1);
  }

  /// Leaves out the pairs that would lose a group to a cheaper one, and marks the groups of the rest as
  /// changed.
  void keep_disjoint() {
    open_ = chosen_;
    while (!open_.empty()) {
      for (const Pair* pair : open_) {
        for (const Index group : {pair->first, pair->second})
          best_ranks_[group] = std::min(best_ranks_[group], pair->rank);
      }
      for (const Pair* pair : open_) {
        if (best_ranks_[pair->first] != pair->rank || best_ranks_[pair->second] != pair->rank ||
            is_stale(*pair))
          continue;
        changed_[pair->first] = changed_[pair->second] = 1;
        is_kept_[pair - pairs_.data()] = 1;
      }
      for (const Pair* pair : open_) best_ranks_[pair->first] = best_ranks_[pair->second] = never;
      std::erase_if(open_, [&](const Pair* pair) { return is_stale(*pair); });
    }
    std::erase_if(chosen_,
                  [&](const Pair* pair) { return std::exchange(is_kept_[pair - pairs_.data()], 0) == 0; });
  }

  void unmark(std::span<Pair* const> pairs) {
    for (const Pair* pair : pairs) changed_[pair->first] = changed_[pair->second] = 0;
  }

  /// Chooses the pairs that are still within the threshold once they are scored.
  void score_up_to(std::uint64_t threshold, const Progress& progress) {
    chosen_.clear();
    for (Pair& pair : pairs_) {
      if (pair.rank <= threshold) chosen_.push_back(&pair);
    }
    is_kept_.resize(pairs_.size(), 0);
    if (energy_.tuning().is_brisk) {
      keep_disjoint();
      unmark(chosen_);
    }
    debt_ += count(chosen_);
    parallel_for(
        count(chosen_), heavy_grain,
        [&](Index i, int thread) {
          Pair& pair = *chosen_[i];
          if (pair.quality >= 0) return;
          pair.quality = static_cast<float>(energy_.score(
              groups_.members(pair.first), groups_.members(pair.second), bulk_of(pair), thread));
          price(pair);
        },
        progress);
    std::erase_if(chosen_, [&](const Pair* pair) { return pair->rank > threshold; });
  }

  /// Returns the groups that grew, in order.
  std::vector<Index> merge_chosen(Index target) {
    keep_disjoint();
    if (const Index allowed = groups_.size() - target; count(chosen_) > allowed) {
      std::stable_sort(chosen_.begin(), chosen_.end(),
                       [](const Pair* a, const Pair* b) { return a->rank < b->rank; });
      chosen_.resize(allowed);
    }
    const std::vector<Index>& input_cells = energy_.fine().input_cells;
    std::vector<Index> grown;
    for (const Pair* pair : chosen_) {
      const bool in_order = input_cells[pair->first] < input_cells[pair->second];
      grown.push_back(in_order ? pair->first : pair->second);
      energy_.merge(grown.back(), in_order ? pair->second : pair->first, pair->quality);
    }
    std::sort(grown.begin(), grown.end());
    return grown;
  }

  static constexpr std::uint64_t never = ~std::uint64_t{0};

  Energy& energy_;
  const Groups& groups_;
  std::vector<Pair> pairs_;
  std::vector<Pair*> chosen_;
  /// The scores that merges have not paid for.
  GlobalIndex debt_ = 0;
  /// For each group.
  std::vector<char> changed_;
  std::vector<std::uint64_t> best_ranks_;
  /// Scratch space, kept from round to round.
  std::vector<std::vector<Pair>> found_;
  std::vector<std::uint64_t> ranks_;
  std::vector<Pair*> open_;
  std::vector<char> is_kept_;
};

}  // namespace

void merge_pairs(Energy& energy, Index target, const Progress& progress) {
  PairMerger(energy).run(target, progress);
}

}  // namespace vem
