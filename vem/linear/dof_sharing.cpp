#include "vem/linear/dof_sharing.hpp"

#include <algorithm>
#include <utility>

namespace vem {

DofSharing::DofSharing(const Communicator& communicator, Index size, std::vector<Index> shared,
                       std::span<const Key> keys)
    : communicator_(communicator), shared_(std::move(shared)) {
  if (!communicator_.distributed()) return;
  matching_ = Matching(communicator_, keys);
  const std::vector<int> owners = matching_.owners();
  foreign_.assign(size, false);
  for (std::size_t i = 0; i < shared_.size(); ++i) foreign_[shared_[i]] = owners[i] != communicator_.rank();
}

double DofSharing::dot(std::span<const double> a, std::span<const double> b) const {
  if (!communicator_.distributed()) return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
  double sum = 0;
  for (Index dof = 0; dof < count(a); ++dof) sum += owns(dof) ? a[dof] * b[dof] : 0;
  return communicator_.sum(sum);
}

DofSharing::Numbering DofSharing::number(const std::vector<bool>& chosen) const {
  Numbering result{std::vector<GlobalIndex>(chosen.size(), none)};
  for (Index dof = 0; dof < count(chosen); ++dof) {
    if (chosen[dof] && owns(dof)) result.numbers[dof] = result.owned++;
  }
  result.first_owned = communicator_.sum_before(result.owned);
  result.total = communicator_.sum(result.owned);
  for (GlobalIndex& number : result.numbers) number += number == none ? 0 : result.first_owned;
  combine(std::span(result.numbers), [](GlobalIndex a, GlobalIndex b) { return std::max(a, b); });
  return result;
}

}  // namespace vem
