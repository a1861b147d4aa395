#pragma once

#include <array>

#include "vem/base/communicator.hpp"

namespace vem {

/// Names an entity in the same way on every rank.
using Key = std::array<GlobalIndex, 3>;

/// Scatters the bits of a number, for keys and hashes (SplitMix64's finaliser).
inline std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/// Finds the items that have equal keys, on any rank, and combines values over them. Equal keys meet on a
/// rank picked by their hash, so that no rank holds more than its share.
class Matching {
 public:
  Matching() = default;
  Matching(const Communicator& communicator, std::span<const Key> keys);

  /// Replaces each item's value by `fold` over all items with its key, taken in order of rank.
  template <class T, class Fold>
  void combine(std::vector<T>& values, const Fold& fold) const {
    std::vector<std::vector<T>> parcels(communicator_.size());
    for (int rank = 0; rank < count(sent_); ++rank) {
      for (const Index item : sent_[rank]) parcels[rank].push_back(values[item]);
    }
    parcels = communicator_.exchange(parcels);
    for (std::size_t begin = 0, end = 0; begin < arrivals_.size(); begin = end) {
      T total = parcels[arrivals_[begin].rank][arrivals_[begin].place];
      for (end = begin + 1; end < arrivals_.size() && !arrivals_[end].first_of_key; ++end) {
        total = fold(total, parcels[arrivals_[end].rank][arrivals_[end].place]);
      }
      for (std::size_t i = begin; i < end; ++i) parcels[arrivals_[i].rank][arrivals_[i].place] = total;
    }
    parcels = communicator_.exchange(parcels);
    for (int rank = 0; rank < count(sent_); ++rank) {
      for (Index place = 0; place < count(sent_[rank]); ++place)
        values[sent_[rank][place]] = parcels[rank][place];
    }
  }

  /// For each item, the lowest rank that has its key.
  [[nodiscard]] std::vector<int> owners() const;

 private:
  struct Arrival {
    int rank;
    Index place;
    bool first_of_key;
  };

  Communicator communicator_;
  Index size_ = 0;
  std::vector<std::vector<Index>> sent_;
  std::vector<Arrival> arrivals_;
};

}  // namespace vem
