#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>
#include "vem/base/lists.hpp"

namespace vem {

/// The numbers that a file gives its nodes or elements, which may have gaps and any order.
class Numbering {
 public:
  /// Gives the next place to a number. False if it has one already.
  bool add(std::int64_t number) {
    if (find(number) != none) return false;
    // Small numbers are looked up in a table, which stays in proportion to their count.
    if (number >= 0 && number < 8 * std::ssize(numbers_) + (1 << 16)) {
      if (number >= std::ssize(dense_)) dense_.resize(number + 1, none);
      dense_[number] = size();
    } else {
      sparse_.emplace(number, size());
    }
    numbers_.push_back(number);
    return true;
  }
  /// None if it has no place.
  [[nodiscard]] Index find(std::int64_t number) const {
    if (number >= 0 && number < std::ssize(dense_) && dense_[number] != none) return dense_[number];
    const auto found = sparse_.find(number);
    return found == sparse_.end() ? none : found->second;
  }
  [[nodiscard]] Index size() const { return count(numbers_); }
  [[nodiscard]] std::int64_t number(Index place) const { return numbers_[place]; }

  /// Visits the places of those numbers from `first` to `last` that exist. Both are at least 0, and the step
  /// at least 1.
  template <class Visit>
  void for_each_in(std::int64_t first, std::int64_t last, std::int64_t step, const Visit& visit) const {
    if (last < first) return;
    if (const std::int64_t steps = (last - first) / step; steps < size()) {
      for (std::int64_t i = 0; i <= steps; ++i) {
        if (const Index place = find(first + i * step); place != none) visit(place);
      }
      return;
    }
    for (Index place = 0; place < size(); ++place) {
      if (numbers_[place] >= first && numbers_[place] <= last && (numbers_[place] - first) % step == 0)
        visit(place);
    }
  }

 private:
  std::vector<std::int64_t> numbers_;
  std::vector<Index> dense_;
  std::unordered_map<std::int64_t, Index> sparse_;
};

}  // namespace vem
