#include "vem/element/entities.hpp"

#include <limits>

#include "vem/base/threads.hpp"
#include "vem/element/lagrange.hpp"
#include "vem/element/serendipity.hpp"

namespace vem {

Entities::Entities(const Mesh& mesh, int order, Space space)
    : mesh_(mesh), space_(space), order_(order), lowest_order_(order) {
  if (order > 1) edges_ = find_edges(mesh);
  number(std::vector<std::uint8_t>(edges_.ends.size(), order));
}

Entities::Entities(const Mesh& mesh, Edges edges, std::span<const std::uint8_t> edge_orders, Space space)
    : mesh_(mesh), space_(space), lowest_order_(highest_order), edges_(std::move(edges)) {
  for (const int order : edge_orders) {
    order_ = std::max(order_, order);
    lowest_order_ = std::min(lowest_order_, order);
  }
  order_ = mesh.communicator().max(order_);
  lowest_order_ = mesh.communicator().min(lowest_order_);
  number(edge_orders);
}

void Entities::number(std::span<const std::uint8_t> edge_orders) {
  vertex_numbers_.resize(mesh_.vertex_count());
  std::iota(vertex_numbers_.begin(), vertex_numbers_.end(), 0);
  std::array<Index, 4> sizes{mesh_.vertex_count(), count(edge_orders)};
  if (!edge_orders.empty()) {
    sizes[mesh_.dimension - 1] = mesh_.face_count();
    sizes[mesh_.dimension] = mesh_.cell_count();
  }
  std::partial_sum(sizes.begin(), sizes.end(), starts_.begin() + 1);
  orders_.assign(size(), 1);
  dof_counts_.assign(size(), 1);
  for (Index edge = 0; edge < sizes[1]; ++edge)
    dof_counts_[at(1, edge)] = (orders_[at(1, edge)] = edge_orders[edge]) - 1;
  count_moments();
  if (std::accumulate(dof_counts_.begin(), dof_counts_.end(), GlobalIndex{0}) >
      std::numeric_limits<Index>::max())
    fail("There are over two billion DOFs on one rank. Lower Order or use more ranks.");
  list_cells();
}

void Entities::count_moments() {
  PerThread<std::array<std::vector<Index>, 2>> scratch;
  for (int d = 2; d <= mesh_.dimension; ++d) {
    const Lists& sides = d == mesh_.dimension ? mesh_.cell_faces : edges_.face_edges;
    parallel_for(starts_[d + 1] - starts_[d], light_grain, [&](Index index, int thread) {
      std::uint8_t& order = orders_[at(d, index)];
      for (const Index side : sides[index]) order = std::max(order, orders_[at(d - 1, side)]);
      int moments = entity_dofs(d, order);
      if (is_lagrange(d, index)) {
        moments = lagrange_moments(d, order);
      } else if (space_ == Space::serendipity && d < mesh_.dimension) {
        auto& [loop, places] = scratch[thread];
        standard_loop(mesh_, index, loop, places);
        moments = serendipity_moments(mesh_.points, loop, order);
      }
      dof_counts_[at(d, index)] = moments;
    });
  }
}

void Entities::list_cells() {
  PerThread<std::vector<Index>> seen_in(edges_.ends.size(), none);
  of_cells_ = parallel_lists(mesh_.cell_count(), light_grain, [&](Index cell, Lists& lists, int thread) {
    if (is_lagrange(mesh_.dimension, cell)) {
      append_simplex(mesh_.dimension, cell, simplex_parts(mesh_.dimension, cell), lists.values);
      return lists.close_list();
    }
    if (order_ == 1) return lists.push_back(mesh_.cell_vertices[cell]);
    const auto add = [&](Index entity) {
      if (dof_counts_[entity] > 0) lists.values.push_back(entity);
    };
    for (const Index vertex : mesh_.cell_vertices[cell]) add(vertex);
    for (const Index face : mesh_.cell_faces[cell]) {
      for (const Index edge : edges_.face_edges[face]) {
        if (std::exchange(seen_in[thread][edge], cell) != cell) add(at(1, edge));
      }
      if (mesh_.dimension == 3) add(at(2, face));
    }
    add(at(mesh_.dimension, cell));
    lists.close_list();
  });
}

SimplexParts Entities::simplex_parts(int dimension, Index index) const {
  const bool is_cell = dimension == mesh_.dimension;
  const auto vertices = is_cell ? mesh_.cell_vertices[index] : mesh_.face_vertices[index];
  SimplexParts parts;
  for (const Index vertex : vertices) {
    const auto is_lower = [&](Index other) { return mesh_.vertex_id(other) < mesh_.vertex_id(vertex); };
    int place = 0;
    for (const Index other : vertices) place += static_cast<int>(is_lower(other));
    parts.corners[place] = vertex;
  }
  if (order_ == 1) return parts;
  const auto corner_of = [&](Index vertex) {
    return static_cast<int>(vertex == parts.corners[1]) + 2 * static_cast<int>(vertex == parts.corners[2]) +
           3 * static_cast<int>(vertex == parts.corners[3]);
  };
  const auto faces = is_cell ? mesh_.cell_faces[index] : std::span<const Index>(&index, 1);
  for (const Index face : faces) {
    __builtin_prefetch(mesh_.face_vertices[face].data());
    __builtin_prefetch(edges_.face_edges[face].data());
  }
  for (const Index face : faces) {
    const auto loop = mesh_.face_vertices[face];
    const auto edges = edges_.face_edges[face];
    const std::array corners{corner_of(loop[0]), corner_of(loop[1]), corner_of(loop.back()),
                             corner_of(loop[0])};
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const auto [low, high] = std::minmax(corners[i], corners[i + 1]);
      parts.edges[high * (high - 1) / 2 + low] = edges[i];
    }
    if (dimension == 3) parts.faces[6 - corners[0] - corners[1] - corners[2]] = face;
  }
  return parts;
}

void Entities::append_simplex(int dimension, Index index, const SimplexParts& parts,
                              std::vector<Index>& entities) const {
  entities.insert(entities.end(), parts.corners.begin(), parts.corners.begin() + dimension + 1);
  const int own_order = order(dimension, index);
  if (own_order == 1) return;
  const auto add = [&](Index entity) {
    if (dof_counts_[entity] > 0) entities.push_back(entity);
  };
  for (int i = 0; i < (dimension == 2 ? 3 : 6); ++i) add(at(1, parts.edges[i]));
  for (int i = 0; i < 4 && dimension == 3 && own_order > 2; ++i) add(at(2, parts.faces[i]));
  add(at(dimension, index));
}

bool Entities::is_lagrange(int dimension, Index index) const {
  const Lists& corners = dimension == mesh_.dimension ? mesh_.cell_vertices : mesh_.face_vertices;
  if (count(corners[index]) != dimension + 1) return false;
  const int own = order(dimension, index);
  // The moments inside a curved cell are taken in real space, which only the virtual element does.
  return own == 1 || (space_ == Space::serendipity &&
                      (own <= dimension || dimension < mesh_.dimension || !mesh_.is_curved(index)));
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

Index Entities::edge_between(Index cell, const std::array<Index, 2>& ends) const {
  if (edges_.ends.empty()) return none;
  for (const Index face : mesh_.cell_faces[cell]) {
    for (const Index edge : edges_.face_edges[face]) {
      if (std::is_permutation(ends.begin(), ends.end(), edges_.ends[edge].begin())) return edge;
    }
  }
  return none;
}

void Entities::append_face(Index face, std::vector<Index>& entities) const {
  entities.insert(entities.end(), mesh_.face_vertices[face].begin(), mesh_.face_vertices[face].end());
  if (order_ == 1) return;
  for (const Index edge : edges_.face_edges[face]) {
    if (dof_count(at(1, edge)) > 0) entities.push_back(at(1, edge));
  }
  if (mesh_.dimension == 3 && dof_count(at(2, face)) > 0) entities.push_back(at(2, face));
}

void standard_loop(const Mesh& mesh, Index face, std::vector<Index>& loop, std::vector<Index>& places) {
  const auto listed = mesh.face_vertices[face];
  const Index size = count(listed);
  const auto is_lower = [&](Index a, Index b) { return mesh.vertex_id(a) < mesh.vertex_id(b); };
  const auto start =
      static_cast<Index>(std::min_element(listed.begin(), listed.end(), is_lower) - listed.begin());
  const bool forward = is_lower(listed[(start + 1) % size], listed[(start + size - 1) % size]);
  loop.clear();
  places.clear();
  for (Index i = 0; i < size; ++i) {
    const Index at = (start + (forward ? i : size - i)) % size;
    loop.push_back(listed[at]);
    places.push_back(forward ? at : (at + size - 1) % size);
  }
}

}  // namespace vem
