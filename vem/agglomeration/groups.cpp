#include "vem/agglomeration/groups.hpp"

#include <algorithm>

#include "vem/agglomeration/simplify.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

/// Gives numbers in order of first request.
class Renumbering {
 public:
  explicit Renumbering(Index size) : numbers_(size, none) { olds_.reserve(size); }

  Index operator()(Index old) {
    if (numbers_[old] == none) {
      numbers_[old] = count(olds_);
      olds_.push_back(old);
    }
    return numbers_[old];
  }
  [[nodiscard]] const std::vector<Index>& olds() const { return olds_; }

  /// The given lists in the given order, with their values renumbered.
  Lists apply(const Lists& lists, std::span<const Index> order) {
    Lists result;
    reserve_large(result.offsets, order.size() + 1);
    for (const Index list : order) result.offsets.push_back(result.offsets.back() + count(lists[list]));
    assign_large(result.values, result.offsets.back());
    parallel_for(count(order), light_grain, [&](Index i, int /*thread*/) {
      Index* next = result[i].data();
      for (const Index value : lists[order[i]]) *next++ = value;
    });
    for (Index& value : result.values) value = (*this)(value);
    return result;
  }

 private:
  std::vector<Index> numbers_;
  std::vector<Index> olds_;
};

bool are_coplanar(const Mesh& mesh, Index first, Index second) {
  auto large = mesh.cell_vertices[first];
  auto small = mesh.cell_vertices[second];
  Vec3 normal = area_vector(mesh.points, large);
  Vec3 other = area_vector(mesh.points, small);
  if (squared_norm(normal) < squared_norm(other)) {
    std::swap(large, small);
    std::swap(normal, other);
  }
  // Rounding tilts a narrow cell, and the tilt grows across its neighbour.
  const double size = bounds(mesh.points, large).diagonal() + bounds(mesh.points, small).diagonal();
  const double margin = tolerance(size, mesh.precision * size * size / norm(normal)) * norm(normal);
  return dot(normal, other) > 0 && std::all_of(small.begin(), small.end(), [&](Index vertex) {
           return std::abs(dot(mesh.points[vertex] - mesh.points[large[0]], normal)) <= margin;
         });
}

}  // namespace

FineMesh::FineMesh(const Mesh& input, const AgglomerateOptions& options)
    : mesh{input.dimension, {}, input.precision},
      input_cells(cells_in_spatial_order(input)),
      simplify(options.simplify) {
  Renumbering cells(input.cell_count());
  Renumbering face_numbers(input.face_count());
  Renumbering vertices(input.vertex_count());
  for (const Index cell : input_cells) cells(cell);
  mesh.cell_faces = face_numbers.apply(input.cell_faces, input_cells);
  mesh.cell_vertices = vertices.apply(input.cell_vertices, input_cells);
  mesh.face_vertices = vertices.apply(input.face_vertices, face_numbers.olds());
  const std::vector<bool> input_pinned = pinned_vertices(input, options.vertex_tags);
  for (const Index vertex : vertices.olds()) {
    mesh.points.push_back(input.points[vertex]);
    pinned.push_back(input_pinned[vertex]);
  }
  for (const Index face : face_numbers.olds()) {
    const auto [inside, outside] = input.face_cells[face];
    mesh.face_cells.push_back({cells(inside), outside == none ? none : cells(outside)});
    tags.push_back(options.face_tags.empty() ? none : options.face_tags[face]);
    barriers.push_back(outside != none &&
                       (tags.back() != none ||
                        (!options.regions.empty() && options.regions[inside] != options.regions[outside]) ||
                        (input.dimension == 2 && !are_coplanar(input, inside, outside))));
  }
  assign_large(links, mesh.cell_faces.values.size());
  parallel_for(mesh.cell_count(), light_grain, [&](Index cell, int /*thread*/) {
    Link* link = links.data() + mesh.cell_faces.offsets[cell];
    for (const Index face : mesh.cell_faces[cell]) {
      *link++ = {mesh.neighbour(cell, face), static_cast<std::uint32_t>(face),
                 mesh.points_outward(face, cell), barriers[face]};
    }
  });
  if (mesh.dimension == 2) return;
  assign_large(faces, mesh.face_count());
  parallel_for(mesh.face_count(), light_grain, [&](Index face, int /*thread*/) {
    const auto loop = mesh.face_vertices[face];
    faces[face] = {face_shape(mesh.points, loop, mesh.precision), loop[0], count(loop)};
  });
}

Groups::Groups(Index cells) : labels_(cells), places_(cells), size_(cells) {
  for (Index cell = 0; cell < cells; ++cell) places_[cell] = {labels_[cell] = cell, 1};
  pool_ = labels_;
}

std::vector<Index> Groups::occupied() const {
  std::vector<Index> groups;
  groups.reserve(size_);
  for (Index group = 0; group < count(places_); ++group) {
    if (places_[group].size > 0) groups.push_back(group);
  }
  return groups;
}

Index* Groups::move_to_end(Index group, Index size) {
  if (pool_.size() > 2 * labels_.size()) {
    std::vector<Index> tidy;
    tidy.reserve(pool_.capacity());
    for (Place& place : places_) {
      const auto first = pool_.begin() + std::exchange(place.start, count(tidy));
      if (place.size > 0) tidy.insert(tidy.end(), first, first + place.size);
    }
    pool_.swap(tidy);
  }
  const Place old = std::exchange(places_[group], {count(pool_), size});
  pool_.resize(pool_.size() + size);
  Index* start = pool_.data() + places_[group].start;
  std::copy_n(pool_.data() + old.start, std::min(old.size, size), start);
  return start;
}

void Groups::assign(Index group, std::span<const Index> cells) {
  size_ += (cells.empty() ? 0 : 1) - (places_[group].size == 0 ? 0 : 1);
  std::copy(cells.begin(), cells.end(), move_to_end(group, count(cells)));
  for (const Index cell : cells) labels_[cell] = group;
}

void Groups::merge(Index keeper, Index other) {
  const Index kept = places_[keeper].size;
  Index* next = move_to_end(keeper, kept + places_[other].size) + kept;
  for (const Index cell : members(other)) labels_[*next++ = cell] = keeper;
  places_[other].size = 0;
  --size_;
}

void Groups::find_neighbours(const FineMesh& fine, Index group, std::vector<Neighbour>& neighbours) const {
  neighbours.clear();
  for (const Index cell : members(group)) {
    for (const FineMesh::Link& link : fine.links_of(cell)) {
      if (link.beyond == none || link.is_barrier != 0 || labels_[link.beyond] == group) continue;
      const Index other = labels_[link.beyond];
      auto known = neighbours.begin();
      while (known != neighbours.end() && known->group != other) ++known;
      if (known == neighbours.end()) {
        neighbours.push_back({other, 1});
      } else {
        ++known->shared_faces;
      }
    }
  }
}

}  // namespace vem
