#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace vem {

/// Numbers the entities of one rank's piece.
using Index = std::int32_t;
/// Numbers entities across all ranks.
using GlobalIndex = std::int64_t;
inline constexpr Index none = -1;

template <class Container>
Index count(const Container& container) {
  return static_cast<Index>(std::size(container));
}

/// Many short lists of indices in two flat arrays: list i is values[offsets[i]] up to values[offsets[i + 1]].
struct Lists {
  std::vector<std::int64_t> offsets{0};
  std::vector<Index> values;

  [[nodiscard]] Index size() const { return count(offsets) - 1; }
  std::span<const Index> operator[](Index i) const {
    return {values.data() + offsets[i], values.data() + offsets[i + 1]};
  }
  std::span<Index> operator[](Index i) {
    return {values.data() + offsets[i], values.data() + offsets[i + 1]};
  }

  void push_back(std::span<const Index> list) {
    values.insert(values.end(), list.begin(), list.end());
    close_list();
  }
  void push_back(std::initializer_list<Index> list) { push_back(std::span(list.begin(), list.size())); }
  /// Ends the list made of the values appended since the last one.
  void close_list() { offsets.push_back(static_cast<std::int64_t>(values.size())); }
  void clear() {
    offsets.assign(1, 0);
    values.clear();
  }
  bool operator==(const Lists&) const = default;
};

Lists concatenate(std::span<const Lists> parts);

/// For each key below `key_count`, the items that have it, in rising order. Items with the key none are left
/// out.
Lists group_by(std::span<const Index> keys, Index key_count);

/// For each value below `value_count`, the lists that hold it, in rising order.
Lists transpose(const Lists& lists, Index value_count);

}  // namespace vem
