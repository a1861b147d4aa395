#include "vem/base/matching.hpp"

#include <algorithm>

namespace vem {

Matching::Matching(const Communicator& communicator, std::span<const Key> keys)
    : communicator_(communicator), size_(count(keys)), sent_(communicator.size()) {
  std::vector<std::vector<Key>> parcels(communicator.size());
  for (Index item = 0; item < size_; ++item) {
    std::uint64_t hash = 0;
    for (const GlobalIndex part : keys[item]) hash = scramble(hash + part);
    const auto rank = hash % communicator.size();
    sent_[rank].push_back(item);
    parcels[rank].push_back(keys[item]);
  }
  parcels = communicator.exchange(parcels);
  for (int rank = 0; rank < communicator.size(); ++rank) {
    for (Index place = 0; place < count(parcels[rank]); ++place) arrivals_.push_back({rank, place, true});
  }
  const auto key = [&](const Arrival& arrival) -> const Key& { return parcels[arrival.rank][arrival.place]; };
  std::stable_sort(arrivals_.begin(), arrivals_.end(),
                   [&](const Arrival& a, const Arrival& b) { return key(a) < key(b); });
  for (std::size_t i = 1; i < arrivals_.size(); ++i) {
    arrivals_[i].first_of_key = key(arrivals_[i]) != key(arrivals_[i - 1]);
  }
}

std::vector<int> Matching::owners() const {
  std::vector<int> ranks(size_, communicator_.rank());
  combine(ranks, [](int lowest, int /*other*/) { return lowest; });
  return ranks;
}

}  // namespace vem
