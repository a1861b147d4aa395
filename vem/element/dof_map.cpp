#include "vem/element/dof_map.hpp"

#include <algorithm>

#include "vem/base/memory.hpp"
#include "vem/geometry/spatial_order.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {

namespace {

/// Small leaves would put too many DOFs on the borders between them. The number of threads must play no part.
int depth_of_tree(const Entities& entities) {
  GlobalIndex dofs = 0;
  for (Index entity = 0; entity < entities.size(); ++entity) dofs += entities.dof_count(entity);
  const GlobalIndex cells = entities.mesh().cell_count();
  constexpr GlobalIndex most_leaves = 128;
  const GlobalIndex leaves =
      std::min({dofs / 3000, std::max(cells / 5000, std::min<GlobalIndex>(4, cells / 200)), most_leaves});
  return leaves < 2 ? 0 : static_cast<int>(std::bit_width(static_cast<unsigned>(leaves))) - 1;
}

}  // namespace

DofMap::DofMap(const Entities& entities, const std::vector<bool>& fixed_entities,
               std::weak_ptr<ElementStore> store)
    : entities_(entities),
      store_(std::move(store)),
      tree_{depth_of_tree(entities)},
      first_(entities.size(), none),
      ordered_cells_(cells_in_spatial_order(entities.mesh(), tree_.depth)) {
  std::vector<Reach> reaches(entities.size());
  const std::vector<Index> met = find_reaches(list_cliques(), reaches);
  std::vector<Index> nodes(entities.size());
  number(met, reaches, fixed_entities, nodes);
  turn_into_nodes(nodes, reaches);
}

Index DofMap::first_place(Index leaf) const {
  return start_of_block(leaf, count(ordered_cells_), tree_.depth);
}

Index DofMap::leaf_of(Index cell) const {
  return static_cast<Index>((((std::int64_t{cell_places_[cell]} + 1) << tree_.depth) - 1) /
                            count(ordered_cells_));
}

std::vector<Index> DofMap::list_cliques() {
  const Lists& of_cells = entities_.of_cells();
  cell_places_.resize(ordered_cells_.size());
  cell_nodes_ = lists_of_sizes(count(ordered_cells_),
                               [&](Index place) { return count(of_cells[ordered_cells_[place]]); });
  parallel_for(count(ordered_cells_), light_grain, [&](Index place, int /*thread*/) {
    cell_places_[ordered_cells_[place]] = place;
    std::ranges::copy(of_cells[ordered_cells_[place]], cell_nodes_[place].begin());
  });
  std::vector<Index> leaves;
  for (Index coupling = 0; coupling < mesh().couplings.size(); ++coupling) {
    for (const Index face : mesh().couplings[coupling]) entities_.append_face(face, cell_nodes_.values);
    cell_nodes_.close_list();
    leaves.push_back(leaf_of(mesh().cell_at(mesh().couplings[coupling][0])));
  }
  for (Index joint = 0; joint < mesh().joints.size(); ++joint) {
    const auto own = of_cells[mesh().joint_cells[joint]];
    std::vector<Index> all(own.begin(), own.end());
    for (const Index tie : mesh().joints[joint]) {
      if (mesh().ties[tie][1] != none) entities_.append_face(mesh().ties[tie][1], all);
    }
    std::sort(all.begin(), all.end());
    cell_nodes_.push_back(std::span(all.begin(), std::unique(all.begin(), all.end())));
    leaves.push_back(leaf_of(mesh().joint_cells[joint]));
  }
  return leaves;
}

std::vector<Index> DofMap::find_reaches(std::span<const Index> other_leaves,
                                        std::vector<Reach>& reaches) const {
  std::vector<Index> met(entities_.size() + 1);
  std::size_t size = 0;
  const auto reach = [&](Index first_clique, Index end_clique, Index leaf) {
    const auto own = static_cast<std::uint8_t>(leaf);
    for (const Index entity : std::span(cell_nodes_.values.begin() + cell_nodes_.offsets[first_clique],
                                        cell_nodes_.values.begin() + cell_nodes_.offsets[end_clique])) {
      const auto [first, last] = reaches[entity];
      met[size] = entity;
      size += static_cast<std::size_t>(first > last);
      reaches[entity] = {std::min(first, own), std::max(last, own)};
    }
  };
  for (Index leaf = 0; leaf < tree_.leaves(); ++leaf) reach(first_place(leaf), first_place(leaf + 1), leaf);
  for (Index other = 0; other < count(other_leaves); ++other)
    reach(count(ordered_cells_) + other, count(ordered_cells_) + other + 1, other_leaves[other]);
  met.resize(size);
  return met;
}

void DofMap::number(std::span<const Index> met, std::span<const Reach> reaches,
                    const std::vector<bool>& fixed_entities, std::vector<Index>& nodes) {
  // Four classes for each part, then one that is condensed, and four that are fixed.
  const Index condensed = 4 * tree_.parts();
  const int condensed_dimension = entities_.space() == Space::serendipity ? mesh().dimension : none;
  std::vector<Index> classes(met.size());
  parallel_for(count(met), light_grain, [&](Index place, int /*thread*/) {
    const int dimension = entities_.dimension(met[place]);
    const auto [first, last] = reaches[met[place]];
    classes[place] = dimension == condensed_dimension ? condensed
                     : fixed_entities[met[place]]
                         ? condensed + 4 - dimension
                         : 4 * tree_.above(first, PartTree::common_height(first, last)) + 3 - dimension;
  });
  Lists members = group_by(classes, condensed + 5);
  ordered_entities_ = std::move(members.values);
  node_starts_.resize(met.size() + 1);
  parallel_for(count(met), light_grain, [&](Index node, int /*thread*/) {
    const Index entity = ordered_entities_[node] = met[ordered_entities_[node]];
    nodes[entity] = node;
    node_starts_[node + 1] = entities_.dof_count(entity);
  });
  std::partial_sum(node_starts_.begin(), node_starts_.end(), node_starts_.begin());
  parallel_for(count(met), light_grain,
               [&](Index node, int /*thread*/) { first_[ordered_entities_[node]] = node_starts_[node]; });
  for (Index kind = 0; kind <= condensed; kind += 4)
    tree_.starts.push_back(node_starts_[members.offsets[kind]]);
  free_size_ = tree_.starts.back();
  first_fixed_ = node_starts_[members.offsets[condensed + 1]];
  size_ = node_starts_.back();
}

void DofMap::turn_into_nodes(std::span<const Index> nodes, std::span<const Reach> reaches) {
  cell_sizes_.resize(ordered_cells_.size());
  std::vector<Index> parts(ordered_cells_.size());
  parallel_for(cell_nodes_.size(), light_grain, [&](Index place, int /*thread*/) {
    Index size = 0;
    Reach all;
    for (Index& entity : cell_nodes_[place]) {
      all = {std::min(all.first, reaches[entity].first), std::max(all.last, reaches[entity].last)};
      size += entities_.dof_count(entity);
      entity = nodes[entity];
    }
    if (place >= count(ordered_cells_)) return;
    cell_sizes_[ordered_cells_[place]] = size;
    parts[place] = tree_.above(all.first, PartTree::common_height(all.first, all.last));
  });
  Lists by_part = group_by(parts, tree_.parts());
  cell_tree_ = {tree_.depth, {by_part.offsets.begin(), by_part.offsets.end()}};
  places_by_part_ = std::move(by_part.values);
}

std::span<const Index> DofMap::fixed_entities() const {
  return {std::partition_point(ordered_entities_.begin(), ordered_entities_.end(),
                               [&](Index entity) { return first_[entity] < first_fixed_; }),
          ordered_entities_.end()};
}

}  // namespace vem
