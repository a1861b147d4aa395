#include "vem/element/dof_map.hpp"

#include <algorithm>
#include <limits>

#include "vem/base/threads.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {

Entities::Entities(const Mesh& mesh, int order)
    : mesh_(mesh), order_(order), vertex_numbers_(mesh.vertex_count()) {
  std::iota(vertex_numbers_.begin(), vertex_numbers_.end(), 0);
  std::array<Index, 4> sizes{mesh.vertex_count()};
  if (order > 1) {
    edges_ = find_edges(mesh);
    sizes[1] = count(edges_.ends);
    sizes[mesh.dimension - 1] = mesh.face_count();
    sizes[mesh.dimension] = mesh.cell_count();
  }
  GlobalIndex dofs = 0;
  for (int d = 0; d < 4; ++d) {
    dof_counts_[d] = entity_dofs(d, order);
    dofs += static_cast<GlobalIndex>(sizes[d]) * dof_counts_[d];
    if (dofs > std::numeric_limits<Index>::max())
      fail("There are over two billion DOFs on one rank. Lower Order or use more ranks.");
    starts_[d + 1] = starts_[d] + sizes[d];
  }
  of_cells_ = parallel_lists(mesh.cell_count(), light_grain, [&](Index cell, Lists& lists, int /*thread*/) {
    std::vector<Index>& values = lists.values;
    values.insert(values.end(), mesh.cell_vertices[cell].begin(), mesh.cell_vertices[cell].end());
    if (order > 1) {
      for (const Index face : mesh.cell_faces[cell]) append_face(face, values);
      values.push_back(at(mesh.dimension, cell));
    }
    std::sort(values.begin() + lists.offsets.back(), values.end());
    values.erase(std::unique(values.begin() + lists.offsets.back(), values.end()), values.end());
    lists.close_list();
  });
}

std::span<const Index> Entities::vertices(Index entity) const {
  const int d = dimension(entity);
  const Index index = entity - starts_[d];
  if (d == 0) return {&vertex_numbers_[index], 1};
  if (d == 1) return edges_.ends[index];
  return d == mesh_.dimension ? mesh_.cell_vertices[index] : mesh_.face_vertices[index];
}

bool Entities::may_be_shared(Index entity) const {
  const auto corners = vertices(entity);
  return dimension(entity) < mesh_.dimension &&
         std::all_of(corners.begin(), corners.end(), [&](Index vertex) { return mesh_.is_shared(vertex); });
}

void Entities::append_face(Index face, std::vector<Index>& entities) const {
  entities.insert(entities.end(), mesh_.face_vertices[face].begin(), mesh_.face_vertices[face].end());
  if (order_ == 1) return;
  for (const Index edge : edges_.face_edges[face]) entities.push_back(at(1, edge));
  if (mesh_.dimension == 3) entities.push_back(at(2, face));
}

DofMap::DofMap(const Entities& entities, const std::vector<bool>& fixed_entities)
    : entities_(entities),
      first_(entities.size(), none),
      ordered_cells_(cells_in_spatial_order(entities.mesh())) {
  std::vector<Index> met;
  std::vector<Index> classes;
  met.reserve(entities.size());
  for (const Index cell : ordered_cells_) {
    for (const Index entity : entities.of_cells()[cell]) {
      if (std::exchange(first_[entity], 0) != none) continue;
      met.push_back(entity);
      classes.push_back((fixed_entities[entity] ? 7 : 3) - entities.dimension(entity));
    }
  }
  ordered_entities_ = group_by(classes, 8).values;
  for (Index& entity : ordered_entities_) {
    entity = met[entity];
    first_[entity] = size_;
    size_ += entities.dof_count(entity);
    if (!fixed_entities[entity]) free_size_ = size_;
  }
}

Index DofMap::cell_dof_count(Index cell) const {
  Index sum = 0;
  for (const Index entity : entities_.of_cells()[cell]) sum += entities_.dof_count(entity);
  return sum;
}

}  // namespace vem
