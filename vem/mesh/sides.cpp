#include "vem/mesh/sides.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "vem/base/matching.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

// Sides are sorted into buckets by their lowest vertex, each small enough to be paired within the cache.
constexpr Index sides_per_bucket = 4096;

struct Entry {
  /// The hash of the vertex set, with the direction of the loop in its lowest bit.
  std::uint32_t low;
  std::uint32_t high;
  Index side;
};

Entry make_entry(std::span<const Index> loop, std::size_t lowest, Index side) {
  const std::size_t size = loop.size();
  const bool rising =
      size == 2 ? lowest == 0
                : loop[lowest + 1 == size ? 0 : lowest + 1] < loop[lowest == 0 ? size - 1 : lowest - 1];
  const std::uint64_t hash = vertex_set_hash(loop);
  return {static_cast<std::uint32_t>(hash << 1) | (rising ? 1U : 0U), static_cast<std::uint32_t>(hash >> 32),
          side};
}

struct Scratch {
  std::vector<const Entry*> table;
  std::vector<Index> clashing;
};

}  // namespace

std::uint64_t vertex_set_hash(std::span<const Index> vertices) {
  std::uint64_t hash = 0;
  for (const Index vertex : vertices) hash += scramble(vertex + 1);
  return hash;
}

Sides::Sides(const CellSoup& soup) : soup_(&soup) {
  if (soup.dimension == 2) {
    ends_.reserve(soup.polygons.values.size());
    for (Index cell = 0; cell < soup.cell_count(); ++cell) {
      const auto loop = soup.polygons[cell];
      for (std::size_t i = 0; i < loop.size(); ++i)
        ends_.push_back({loop[i], loop[i + 1 == loop.size() ? 0 : i + 1]});
    }
  }
  twins_.assign(begin(soup.cell_count()), none);
  pair_up();
  for (Index side = 0; side < size(); ++side) {
    if (twins_[side] == none) open_.push_back(side);
  }
}

Index Sides::cell(Index side) const {
  const auto find = [&](const auto& starts) {
    return static_cast<Index>(std::upper_bound(starts.begin(), starts.end(), side) - starts.begin() - 1);
  };
  return soup_->dimension == 2 ? find(soup_->polygons.offsets) : find(soup_->first_polygon);
}

void Sides::pair_up() {
  if (size() == 0) return;
  const Index vertices = count(soup_->points);
  const int shift =
      static_cast<int>(std::bit_width(static_cast<std::uint64_t>(vertices) * sides_per_bucket / size() / 2));
  const Index buckets = static_cast<Index>(static_cast<std::int64_t>(vertices) >> shift) + 1;
  const auto lowest_of = [](std::span<const Index> loop) {
    return std::min_element(loop.begin(), loop.end()) - loop.begin();
  };
  const auto bucket_of = [&](Index vertex) { return static_cast<std::int64_t>(vertex) >> shift; };

  // A counting sort in which each run of sides has its own stretch of every bucket.
  const Index grain = std::max(4 * light_grain, size() / thread_count() + 1);
  const Index runs = (size() - 1) / grain + 1;
  std::vector<std::vector<Index>> next(runs, std::vector<Index>(buckets, 0));
  parallel_runs(size(), grain, [&](Index first, Index last, int /*thread*/) {
    std::vector<Index>& sizes = next[first / grain];
    for (Index side = first; side < last; ++side) ++sizes[bucket_of((*this)[side][lowest_of((*this)[side])])];
  });
  std::vector<Index> starts(buckets + 1, 0);
  for (Index bucket = 0; bucket < buckets; ++bucket) {
    starts[bucket + 1] = starts[bucket];
    for (auto& run : next) starts[bucket + 1] += std::exchange(run[bucket], starts[bucket + 1]);
  }
  const auto entries = std::make_unique_for_overwrite<Entry[]>(size());
  parallel_runs(size(), grain, [&](Index first, Index last, int /*thread*/) {
    std::vector<Index>& places = next[first / grain];
    for (Index side = first; side < last; ++side) {
      const auto loop = (*this)[side];
      const auto lowest = lowest_of(loop);
      entries[places[bucket_of(loop[lowest])]++] = make_entry(loop, lowest, side);
    }
  });

  PerThread<Scratch> scratch;
  parallel_for(buckets, 8, [&](Index bucket, int thread) {
    auto& [table, clashing] = scratch[thread];
    const std::span items(entries.get() + starts[bucket], entries.get() + starts[bucket + 1]);
    table.assign(std::bit_ceil(2 * items.size() + 1), nullptr);
    for (const Entry& entry : items) {
      std::size_t slot = entry.high & (table.size() - 1);
      while (table[slot] != nullptr &&
             (table[slot]->high != entry.high || (table[slot]->low ^ entry.low) > 1)) {
        slot = (slot + 1) & (table.size() - 1);
      }
      const Entry* first = table[slot];
      if (first == nullptr) {
        table[slot] = &entry;
      } else if (const Index second = twins_[first->side]; second == none) {
        twins_[first->side] = entry.side;
        twins_[entry.side] = first->side;
        if (first->low == entry.low) clashing.insert(clashing.end(), {first->side, entry.side});
      } else {
        for (const Index side : {first->side, second, entry.side}) {
          if (side == crowded) continue;
          twins_[side] = crowded;
          clashing.push_back(side);
        }
      }
    }
  });
  for (int thread = 0; thread < scratch.size(); ++thread) {
    clashing_.insert(clashing_.end(), scratch[thread].clashing.begin(), scratch[thread].clashing.end());
  }
  std::sort(clashing_.begin(), clashing_.end());
  clashing_.erase(std::unique(clashing_.begin(), clashing_.end()), clashing_.end());
}

}  // namespace vem
