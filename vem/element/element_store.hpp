#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <unordered_map>
#include "vem/element/element.hpp"

namespace vem {

/// Keeps the projections of virtual elements, so that none is built twice: for the matrix and the estimate,
/// or in two rounds on the way to a tolerance. Any thread may use it.
class ElementStore {
 public:
  /// Stands for all that decides an element: its vertices, its order, and those of its facets.
  using Signature = std::uint64_t;

  /// Once it holds so much, it takes no more.
  explicit ElementStore(double most_bytes) : most_bytes_(most_bytes) {}

  /// Null if it has none.
  std::shared_ptr<const Projections> find(Signature signature);
  void keep(Signature signature, const Projections& projections);
  /// Frees those that have not been asked for since the last call.
  void forget_unused();

  /// How many it was given, kept or not.
  [[nodiscard]] std::int64_t built() const { return built_; }

 private:
  struct Entry {
    std::shared_ptr<const Projections> projections;
    bool is_used = true;
  };

  std::mutex mutex_;
  std::unordered_map<Signature, Entry> entries_;
  double most_bytes_;
  double bytes_ = 0;
  std::int64_t built_ = 0;
};

}  // namespace vem
