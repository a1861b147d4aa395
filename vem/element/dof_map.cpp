#include "vem/element/dof_map.hpp"

#include <algorithm>

#include "vem/mesh/cell_geometry.hpp"

namespace vem {

DofMap::DofMap(const Entities& entities, const std::vector<bool>& fixed_entities)
    : entities_(entities),
      first_(entities.size(), none),
      ordered_cells_(cells_in_spatial_order(entities.mesh())) {
  // Classes 0 to 3 are free, and 5 to 8 fixed.
  constexpr Index condensed = 4;
  const int condensed_dimension = entities.space() == Space::serendipity ? mesh().dimension : none;
  std::vector<Index> met;
  std::vector<Index> classes;
  met.reserve(entities.size());
  for (const Index cell : ordered_cells_) {
    for (const Index entity : entities.of_cells()[cell]) {
      if (std::exchange(first_[entity], 0) != none) continue;
      const int dimension = entities.dimension(entity);
      met.push_back(entity);
      classes.push_back(dimension == condensed_dimension ? condensed
                                                         : (fixed_entities[entity] ? 8 : 3) - dimension);
    }
  }
  ordered_entities_ = group_by(classes, 9).values;
  for (Index& entity : ordered_entities_) {
    const Index kind = classes[entity];
    entity = met[entity];
    first_[entity] = size_;
    size_ += entities.dof_count(entity);
    if (kind < condensed) free_size_ = size_;
    if (kind <= condensed) first_fixed_ = size_;
  }
}

std::span<const Index> DofMap::fixed_entities() const {
  return {std::partition_point(ordered_entities_.begin(), ordered_entities_.end(),
                               [&](Index entity) { return first_[entity] < first_fixed_; }),
          ordered_entities_.end()};
}

Index DofMap::cell_dof_count(Index cell) const {
  Index sum = 0;
  for (const Index entity : entities_.of_cells()[cell]) sum += entities_.dof_count(entity);
  return sum;
}

}  // namespace vem
