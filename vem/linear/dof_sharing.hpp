#pragma once

#include <functional>
#include <span>
#include <vector>
#include "vem/base/matching.hpp"

namespace vem {

/// Joins the ranks' DOFs into one system, in which each has one owner.
///
/// A vector of values, such as a solution, holds the same number on every rank that has the DOF. A vector of
/// sums over cells, such as a load, holds each rank's part until add_parts is called.
class DofSharing {
 public:
  /// Takes the DOFs that other ranks may have too, and keys that name them alike on all.
  DofSharing(const Communicator& communicator, Index size, std::vector<Index> shared,
             std::span<const Key> keys);

  [[nodiscard]] const Communicator& communicator() const { return communicator_; }
  [[nodiscard]] bool owns(Index dof) const { return foreign_.empty() || !foreign_[dof]; }

  /// Folds the entries of all ranks for each shared DOF that the vector reaches.
  template <class T, class Fold>
  void combine(std::span<T> values, const Fold& fold) const {
    if (!communicator_.distributed()) return;
    std::vector<T> shared(shared_.size());
    for (std::size_t i = 0; i < shared_.size(); ++i) {
      if (shared_[i] < count(values)) shared[i] = values[shared_[i]];
    }
    matching_.combine(shared, fold);
    for (std::size_t i = 0; i < shared_.size(); ++i) {
      if (shared_[i] < count(values)) values[shared_[i]] = shared[i];
    }
  }
  void add_parts(std::span<double> values) const { combine(values, std::plus<>()); }
  /// The product of two vectors of values.
  [[nodiscard]] double dot(std::span<const double> a, std::span<const double> b) const;

  /// Numbers the given DOFs, which every rank must agree on, across all ranks, owner by owner.
  struct Numbering {
    /// For each DOF below the vector's size, its number or none.
    std::vector<GlobalIndex> numbers;
    GlobalIndex first_owned = 0;
    GlobalIndex owned = 0;
    GlobalIndex total = 0;
  };
  [[nodiscard]] Numbering number(const std::vector<bool>& chosen) const;

 private:
  Communicator communicator_;
  std::vector<Index> shared_;
  std::vector<bool> foreign_;
  Matching matching_;
};

}  // namespace vem
