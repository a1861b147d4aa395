#pragma once

#include <vtkDataSetAttributes.h>

#include <set>
#include <unordered_map>

#include "vem/base/communicator.hpp"

namespace vem::pipeline {

/// The names that any rank gives. Ranks need not have the same arrays, and an empty one may have none.
std::set<std::string> names_on_any_rank(const std::vector<std::string>& own,
                                        const Communicator& communicator);

/// The arrays of any rank, but for ids and our own.
std::set<std::string> users_arrays(vtkDataSetAttributes& data, const Communicator& communicator);

/// Numbers the distinct combinations of values that rows have in some arrays.
class Combinations {
 public:
  std::vector<vtkAbstractArray*> arrays;

  Index number(std::span<const Index> rows);
  [[nodiscard]] Index size() const { return count(numbers_); }

 private:
  std::string key_;
  std::unordered_map<std::string, Index> numbers_;
};

/// Some rows of an array of any type, as numbers. Text and long integers get a number for each value, and a
/// missing array is 0.
class ArrayValues {
 public:
  ArrayValues(vtkAbstractArray* array, std::span<const Index> rows);

  [[nodiscard]] Index size() const { return count(values_) / components_; }
  [[nodiscard]] int components() const { return components_; }
  std::span<const double> operator[](Index item) const {
    return std::span(values_).subspan(static_cast<std::size_t>(item) * components_, components_);
  }
  [[nodiscard]] bool is_floating() const { return is_floating_; }
  /// Whether all values are whole numbers, or not finite.
  [[nodiscard]] bool is_whole() const;
  /// Floating values are alike if they differ by rounding alone, or are both NaN.
  [[nodiscard]] bool are_alike(Index a, Index b) const;
  [[nodiscard]] bool is_constant() const;
  /// Equal for items that have the very same values.
  [[nodiscard]] std::uint64_t hash(Index item) const;
  /// How many different values there are, counted no further than the limit.
  [[nodiscard]] Index distinct(Index limit) const;

 private:
  std::vector<double> values_;
  int components_ = 1;
  bool is_floating_ = false;
};

}  // namespace vem::pipeline
