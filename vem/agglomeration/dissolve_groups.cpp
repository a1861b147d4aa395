#include <algorithm>

#include "vem/agglomeration/changes.hpp"

namespace vem {
namespace {

// A cell is offered to no more than this many groups.
constexpr Index most_offers = 3;
// Groups are tried in batches, until fewer than one in `groups_per_success` dissolves.
constexpr Index least_batch = 200;
constexpr Index groups_per_success = 25;

/// Tries to hand every cell of a group to a neighbour, one at a time and each where it looks cheapest.
class Dissolver {
 public:
  Dissolver(Energy& energy, Index group, int thread)
      : energy_(energy),
        groups_(energy.groups()),
        thread_(thread),
        group_(group),
        left_(groups_.members(group).begin(), groups_.members(group).end()) {}

  Change run() {
    for (bool placed = true; placed && !left_.empty();)
      placed = std::erase_if(left_, [&](Index cell) { return place(cell); }) > 0;
    if (!left_.empty()) return {};
    takers_.push_back({group_, {}, 0});
    return {energy_.rank(cost_ - energy_.of_group(group_), group_, group_), std::move(takers_)};
  }

 private:
  struct Offer {
    Index group;
    Index shared_faces;
    Bulk bulk;
    double size_cost;
    std::uint64_t rank;
  };

  // These two see the groups as this change has left them so far.
  [[nodiscard]] Index holder_of(Index cell) const {
    for (const Change::Group& taker : takers_) {
      if (groups_.of(cell) == group_ &&
          std::find(taker.cells.begin(), taker.cells.end(), cell) != taker.cells.end())
        return taker.group;
    }
    return groups_.of(cell);
  }
  [[nodiscard]] std::span<const Index> members(Index group) const {
    for (const Change::Group& taker : takers_) {
      if (taker.group == group) return taker.cells;
    }
    return groups_.members(group);
  }

  void list_offers(Index cell) {
    offers_.clear();
    for (const FineMesh::Link& link : energy_.fine().links_of(cell)) {
      if (link.beyond == none || link.is_barrier != 0) continue;
      const Index group = holder_of(link.beyond);
      if (group == group_ || std::isinf(energy_.of_quality(energy_.quality(group)))) continue;
      auto known = std::find_if(offers_.begin(), offers_.end(),
                                [&](const Offer& offer) { return offer.group == group; });
      if (known == offers_.end()) known = offers_.insert(known, {group, 0});
      ++known->shared_faces;
    }
    for (Offer& offer : offers_) {
      offer.bulk = energy_.bulk_of(members(offer.group));
      offer.size_cost = -energy_.of_size(offer.bulk);
      offer.size_cost += energy_.of_size(offer.bulk += energy_.cell_bulk(cell));
      // A cell that fills a hollow is the likeliest to leave its taker star-shaped.
      offer.rank = energy_.rank(offer.size_cost - offer.shared_faces, offer.group, group_);
    }
    std::sort(offers_.begin(), offers_.end(), [](const Offer& a, const Offer& b) { return a.rank < b.rank; });
    offers_.resize(std::min(count(offers_), most_offers));
  }

  bool place(Index cell) {
    list_offers(cell);
    for (const Offer& offer : offers_) {
      const auto cells = members(offer.group);
      const std::array<Index, 3> attempt{cell, offer.group, count(cells)};
      if (std::find(refused_.begin(), refused_.end(), attempt) != refused_.end()) continue;
      const double quality = energy_.score(cells, {&cell, 1}, offer.bulk, thread_);
      if (std::isinf(energy_.of_quality(quality))) {
        refused_.push_back(attempt);
        continue;
      }
      auto taker = std::find_if(takers_.begin(), takers_.end(),
                                [&](const Change::Group& known) { return known.group == offer.group; });
      if (taker == takers_.end())
        taker =
            takers_.insert(taker, {offer.group, {cells.begin(), cells.end()}, energy_.quality(offer.group)});
      cost_ += offer.size_cost + energy_.of_quality(quality) - energy_.of_quality(taker->quality);
      taker->cells.push_back(cell);
      taker->quality = quality;
      return true;
    }
    return false;
  }

  Energy& energy_;
  const Groups& groups_;
  int thread_;
  Index group_;
  std::vector<Index> left_;
  std::vector<Change::Group> takers_;
  std::vector<Offer> offers_;
  /// A cell, a group that would not take it, and that group's size at the time.
  std::vector<std::array<Index, 3>> refused_;
  double cost_ = 0;
};

}  // namespace

void dissolve_groups(Energy& energy, Index target, const Progress& progress) {
  const Groups& groups = energy.groups();
  // The smallest are the easiest to dissolve and the least missed. They come last, and are taken from there.
  std::vector<std::pair<std::uint64_t, Index>> waiting;
  for (const Index group : groups.occupied())
    waiting.emplace_back(energy.rank(-energy.bulk(group).share, group, group), group);
  std::sort(waiting.begin(), waiting.end());
  const Index batch_size = std::max(least_batch, groups.size() / 16);
  while (!waiting.empty() && groups.size() > target) {
    std::vector<Index> batch;
    for (; !waiting.empty() && count(batch) < batch_size; waiting.pop_back())
      batch.push_back(waiting.back().second);
    std::sort(batch.begin(), batch.end());
    const Index before = groups.size();
    while (!batch.empty() && groups.size() > target) {
      std::vector<Change> changes(batch.size());
      parallel_for(
          count(batch), 8,
          [&](Index i, int thread) { changes[i] = Dissolver(energy, batch[i], thread).run(); }, progress);
      // Those that succeed but lose a neighbour to another change try again.
      std::vector<Index> again;
      for (std::size_t i = 0; i < batch.size(); ++i) {
        if (!changes[i].groups.empty()) again.push_back(batch[i]);
      }
      apply_changes(energy, std::move(changes), target);
      std::erase_if(again, [&](Index group) { return groups.members(group).empty(); });
      batch = std::move(again);
    }
    if ((before - groups.size()) * groups_per_success < batch_size) return;
  }
}

}  // namespace vem
