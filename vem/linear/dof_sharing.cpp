#include "vem/linear/dof_sharing.hpp"

#include <algorithm>

namespace vem {

DofSharing::DofSharing(const DofMap& dofs) : communicator_(dofs.mesh().communicator()) {
  if (!communicator_.distributed()) return;
  const Entities& entities = dofs.entities();
  std::vector<Key> keys;
  for (const Index entity : dofs.ordered_entities()) {
    if (!entities.may_be_shared(entity)) continue;
    Key key = entity_key(dofs.mesh(), entities.vertices(entity));
    key[2] <<= 32;
    for (int i = 0; i < entities.dof_count(entity); ++i, ++key[2]) {
      shared_.push_back(dofs.first(entity) + i);
      keys.push_back(key);
    }
  }
  matching_ = Matching(communicator_, keys);
  const std::vector<int> owners = matching_.owners();
  foreign_.assign(dofs.size(), false);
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
