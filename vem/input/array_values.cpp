#include "vem/input/array_values.hpp"

#include <vtkDataArray.h>

#include <algorithm>
#include <bit>
#include <unordered_set>

#include <cmath>
#include "vem/base/matching.hpp"
#include "vem/input/array_kinds.hpp"
#include "vem/input/arrays.hpp"

namespace vem::pipeline {

std::set<std::string> names_on_any_rank(const std::vector<std::string>& own,
                                        const Communicator& communicator) {
  std::vector<char> listing;
  for (const std::string& name : own)
    listing.insert(listing.end(), name.c_str(), name.c_str() + name.size() + 1);
  std::set<std::string> names;
  for (const std::vector<char>& parcel : communicator.exchange(std::vector(communicator.size(), listing))) {
    for (std::size_t at = 0; at < parcel.size();) at += names.emplace(&parcel[at]).first->size() + 1;
  }
  return names;
}

std::set<std::string> users_arrays(vtkDataSetAttributes& data, const Communicator& communicator) {
  std::vector<std::string> names;
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    if (!describes_old_mesh(data, index)) names.emplace_back(data.GetArrayName(index));
  }
  return names_on_any_rank(names, communicator);
}

Index Combinations::number(std::span<const Index> rows) {
  key_.clear();
  for (const Index row : rows) {
    for (vtkAbstractArray* array : arrays) append_value(*array, row, key_);
  }
  return numbers_.try_emplace(key_, size()).first->second;
}

ArrayValues::ArrayValues(vtkAbstractArray* array, std::span<const Index> rows)
    : is_floating_(array != nullptr && pipeline::is_floating(*array)) {
  auto* numbers = vtkDataArray::SafeDownCast(array);
  const bool fits_a_double = numbers != nullptr && (is_floating_ || numbers->GetDataTypeSize() < 8);
  if (fits_a_double) components_ = numbers->GetNumberOfComponents();
  values_.resize(rows.size() * components_);
  if (array == nullptr) return;
  Combinations combinations;
  combinations.arrays = {array};
  for (std::size_t item = 0; item < rows.size(); ++item) {
    if (fits_a_double) {
      numbers->GetTuple(rows[item], &values_[item * components_]);
    } else {
      values_[item] = combinations.number(rows.subspan(item, 1));
    }
  }
}

bool ArrayValues::is_whole() const {
  return !is_floating_ || std::none_of(values_.begin(), values_.end(),
                                       [](double value) { return value - std::floor(value) > 0; });
}

bool ArrayValues::are_alike(Index a, Index b) const {
  constexpr double rounding = 1e-12;
  double size = 0;
  double difference = 0;
  for (int component = 0; component < components_; ++component) {
    const double first = (*this)[a][component];
    const double second = (*this)[b][component];
    if (std::isfinite(first)) size = std::max(size, std::abs(first));
    if (first == second || (std::isnan(first) && std::isnan(second))) continue;
    if (!std::isfinite(first - second)) return false;
    difference = std::max(difference, std::abs(first - second));
  }
  return difference <= rounding * size;
}

bool ArrayValues::is_constant() const {
  for (Index item = 1; item < size(); ++item) {
    if (!are_alike(0, item)) return false;
  }
  return true;
}

std::uint64_t ArrayValues::hash(Index item) const {
  std::uint64_t bits = 1;
  // Adding zero makes the two zeros one.
  for (const double value : (*this)[item])
    bits = scramble(bits + (std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value + 0.0)));
  return bits;
}

Index ArrayValues::distinct(Index limit) const {
  std::unordered_set<std::uint64_t> seen;
  for (Index item = 0; item < size() && count(seen) < limit; ++item) seen.insert(hash(item));
  return count(seen);
}

}  // namespace vem::pipeline
