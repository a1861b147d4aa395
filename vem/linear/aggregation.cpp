#include "vem/linear/aggregation.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace vem {
namespace {

// Of the strongest coupling of a row. In a stack of flat hexahedra those that slant are a quarter of it.
constexpr double strong_share = 0.3;
// Of the diagonal. A row without a stronger coupling is left to the smoother.
constexpr double negligible_share = 0.01;
constexpr double damping = 2.0 / 3;

class Aggregates {
 public:
  explicit Aggregates(const LowerRows& matrix)
      : all_(symmetric_rows(matrix.pattern,
                            {matrix.values, static_cast<std::size_t>(matrix.pattern.starts[matrix.size])},
                            matrix.size)),
        limits_(matrix.size),
        owners_(matrix.size, none) {
    parallel_for(matrix.size, light_grain / 4, [&](Index row, int /*thread*/) {
      double strongest = 0;
      for (Index at = starts()[row]; at < starts()[row + 1]; ++at)
        strongest = std::min(strongest, all_.values[at]);
      limits_[row] =
          -strongest > negligible_share * matrix.diagonal(row) ? strong_share * strongest : -HUGE_VAL;
    });
    for (Index row = 0; row < matrix.size; ++row) found_round(row);
    const std::vector<Index> first_owners = owners_;
    parallel_for(matrix.size, light_grain / 4,
                 [&](Index row, int /*thread*/) { join_nearest(row, first_owners); });
    for (Index row = 0; row < matrix.size; ++row) {
      if (owners_[row] == none && !is_lone(row) && !join_nearest(row, owners_)) owners_[row] = size_++;
    }
  }

  /// One step of Jacobi's method on the strong couplings alone, which keeps the rows short and their sums at
  /// most 1.
  [[nodiscard]] Prolongation smoothed() const {
    const auto fill = [&](Index row, std::vector<Index>& columns, std::vector<double>& values,
                          int /*thread*/) {
      const auto first = std::ssize(columns);
      const auto add = [&](Index owner, double weight) {
        if (owner == none) return;
        const auto place = std::find(columns.begin() + first, columns.end(), owner) - columns.begin();
        if (place == std::ssize(columns)) {
          columns.push_back(owner);
          values.push_back(0);
        }
        values[place] += weight;
      };
      double sum = 0;
      double strength = 0;
      for (Index at = starts()[row]; at < starts()[row + 1]; ++at) {
        sum += all_.values[at];
        strength -= all_.values[at] <= limits_[row] ? all_.values[at] : 0;
      }
      add(owners_[row], 1 - damping);
      for (Index at = starts()[row]; at < starts()[row + 1]; ++at) {
        if (all_.values[at] <= limits_[row])
          add(owners_[column(at)], -damping * all_.values[at] / (strength + std::max(sum, 0.0)));
      }
    };
    return {parallel_rows(count(owners_), fill), PartTree::whole(size_)};
  }

 private:
  [[nodiscard]] const std::vector<Index>& starts() const { return all_.pattern.starts; }
  [[nodiscard]] Index column(Index at) const { return all_.pattern.columns[at]; }
  [[nodiscard]] bool is_lone(Index row) const { return std::isinf(limits_[row]); }
  /// Strong for both rows, which keeps an aggregate within one material.
  [[nodiscard]] bool is_mutual(Index row, Index at) const {
    return all_.values[at] <= std::min(limits_[row], limits_[column(at)]);
  }

  void found_round(Index row) {
    if (owners_[row] != none) return;
    bool has_partners = false;
    for (Index at = starts()[row]; at < starts()[row + 1]; ++at) {
      if (!is_mutual(row, at)) continue;
      if (owners_[column(at)] != none) return;
      has_partners = true;
    }
    if (!has_partners) return;
    for (Index at = starts()[row]; at < starts()[row + 1]; ++at) {
      if (is_mutual(row, at)) owners_[column(at)] = size_;
    }
    owners_[row] = size_++;
  }

  bool join_nearest(Index row, std::span<const Index> owners) {
    double strongest = limits_[row];
    for (Index at = starts()[row]; owners[row] == none && at < starts()[row + 1]; ++at) {
      if (owners[column(at)] == none || all_.values[at] > strongest) continue;
      strongest = all_.values[at];
      owners_[row] = owners[column(at)];
    }
    return owners_[row] != none;
  }

  SparseRows all_;
  /// For each row, the entry up to which a coupling is strong. Those are negative.
  std::vector<double> limits_;
  std::vector<Index> owners_;
  Index size_ = 0;
};

}  // namespace

Prolongation aggregate(const LowerRows& matrix) { return Aggregates(matrix).smoothed(); }

}  // namespace vem
