#include "vem/equation/discrete_space.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include "vem/mesh/edges.hpp"

namespace vem {
namespace {

DofSharing share(const DofMap& dofs) {
  const Entities& entities = dofs.entities();
  const Communicator& communicator = dofs.mesh().communicator();
  std::vector<Index> shared;
  std::vector<Key> keys;
  for (const Index entity : communicator.distributed() ? dofs.ordered_entities() : std::span<const Index>()) {
    if (!entities.may_be_shared(entity)) continue;
    Key key = entity_key(dofs.mesh(), entities.vertices(entity));
    key[2] <<= 32;
    for (int i = 0; i < entities.dof_count(entity); ++i, ++key[2]) {
      shared.push_back(dofs.first(entity) + i);
      keys.push_back(key);
    }
  }
  return {communicator, dofs.size(), std::move(shared), keys};
}

}  // namespace

DiscreteSpace::DiscreteSpace(Entities all, const RowSelection& selection,
                             const std::shared_ptr<ElementStore>& store)
    : entities(std::move(all)),
      fixed(entities, selection),
      dofs(entities, fixed.flags(), store),
      sharing(share(dofs)) {}

std::vector<double> DiscreteSpace::constant(double value) const {
  std::vector<double> u(dofs.size(), 0);
  for (const Index entity : dofs.ordered_entities())
    std::fill_n(&u[dofs.first(entity)], entities.dimension(entity) == 1 ? entities.dof_count(entity) : 1,
                value);
  return u;
}

std::vector<Index> DiscreteSpace::condensed_blocks() const {
  const std::vector<Index>& starts = dofs.node_starts();
  return {std::lower_bound(starts.begin(), starts.end(), dofs.free_size()),
          std::upper_bound(starts.begin(), starts.end(), dofs.first_fixed())};
}

}  // namespace vem
