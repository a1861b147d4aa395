#include "vem/element/dof_map.hpp"

#include <algorithm>

#include "vem/base/memory.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {

DofMap::DofMap(const Entities& entities, const std::vector<bool>& fixed_entities,
               std::weak_ptr<ElementStore> store)
    : entities_(entities),
      store_(std::move(store)),
      first_(entities.size(), none),
      ordered_cells_(cells_in_spatial_order(entities.mesh())) {
  // Classes 0 to 3 are free, and 5 to 8 fixed.
  constexpr Index condensed = 4;
  const int condensed_dimension = entities.space() == Space::serendipity ? mesh().dimension : none;
  std::vector<Index> met;
  std::vector<Index> classes;
  met.reserve(entities.size());
  reserve_large(cell_nodes_.values, entities.of_cells().values.size());
  cell_nodes_.offsets.reserve(ordered_cells_.size() + 1);
  cell_places_.resize(ordered_cells_.size());
  for (const Index cell : ordered_cells_) {
    cell_places_[cell] = cell_nodes_.size();
    cell_nodes_.push_back(entities.of_cells()[cell]);
  }
  for (Index coupling = 0; coupling < mesh().couplings.size(); ++coupling) {
    for (const Index face : mesh().couplings[coupling]) entities.append_face(face, cell_nodes_.values);
    cell_nodes_.close_list();
  }
  for (Index joint = 0; joint < mesh().joints.size(); ++joint) {
    const auto own = entities.of_cells()[mesh().joint_cells[joint]];
    std::vector<Index> all(own.begin(), own.end());
    for (const Index tie : mesh().joints[joint]) {
      if (mesh().ties[tie][1] != none) entities.append_face(mesh().ties[tie][1], all);
    }
    std::sort(all.begin(), all.end());
    cell_nodes_.push_back(std::span(all.begin(), std::unique(all.begin(), all.end())));
  }
  // For now first_ and the cells' lists hold the places in `met`.
  for (Index& entity : cell_nodes_.values) {
    if (first_[entity] == none) {
      const int dimension = entities.dimension(entity);
      first_[entity] = count(met);
      met.push_back(entity);
      classes.push_back(dimension == condensed_dimension ? condensed
                                                         : (fixed_entities[entity] ? 8 : 3) - dimension);
    }
    entity = first_[entity];
  }
  ordered_entities_ = group_by(classes, 9).values;
  std::vector<Index> nodes(met.size());
  for (Index& entity : ordered_entities_) {
    const Index kind = classes[entity];
    nodes[entity] = count(node_starts_);
    entity = met[entity];
    node_starts_.push_back(first_[entity] = size_);
    size_ += entities.dof_count(entity);
    if (kind < condensed) free_size_ = size_;
    if (kind <= condensed) first_fixed_ = size_;
  }
  node_starts_.push_back(size_);
  cell_sizes_.resize(ordered_cells_.size());
  for (Index place = 0; place < cell_nodes_.size(); ++place) {
    Index size = 0;
    for (Index& node : cell_nodes_[place]) {
      node = nodes[node];
      size += node_starts_[node + 1] - node_starts_[node];
    }
    if (place < count(ordered_cells_)) cell_sizes_[ordered_cells_[place]] = size;
  }
}

std::span<const Index> DofMap::fixed_entities() const {
  return {std::partition_point(ordered_entities_.begin(), ordered_entities_.end(),
                               [&](Index entity) { return first_[entity] < first_fixed_; }),
          ordered_entities_.end()};
}

}  // namespace vem
