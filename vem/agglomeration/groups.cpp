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
    Lists result = parallel_lists(count(order), light_grain, [&](Index i, Lists& part, int /*thread*/) {
      part.push_back(lists[order[i]]);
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
  Renumbering faces(input.face_count());
  Renumbering vertices(input.vertex_count());
  for (const Index cell : input_cells) cells(cell);
  mesh.cell_faces = faces.apply(input.cell_faces, input_cells);
  mesh.cell_vertices = vertices.apply(input.cell_vertices, input_cells);
  mesh.face_vertices = vertices.apply(input.face_vertices, faces.olds());
  const std::vector<bool> input_pinned = pinned_vertices(input, options.vertex_tags);
  for (const Index vertex : vertices.olds()) {
    mesh.points.push_back(input.points[vertex]);
    pinned.push_back(input_pinned[vertex]);
  }
  for (const Index face : faces.olds()) {
    const auto [inside, outside] = input.face_cells[face];
    mesh.face_cells.push_back({cells(inside), outside == none ? none : cells(outside)});
    tags.push_back(options.face_tags.empty() ? none : options.face_tags[face]);
    barriers.push_back(outside != none &&
                       (tags.back() != none ||
                        (!options.regions.empty() && options.regions[inside] != options.regions[outside]) ||
                        (input.dimension == 2 && !are_coplanar(input, inside, outside))));
  }
  if (mesh.dimension == 2) return;
  assign_large(face_shapes, mesh.face_count());
  parallel_for(mesh.face_count(), light_grain, [&](Index face, int /*thread*/) {
    face_shapes[face] = face_shape(mesh.points, mesh.face_vertices[face], mesh.precision);
  });
}

Groups::Groups(Index cells) : labels_(cells), members_(cells), size_(cells) {
  for (Index cell = 0; cell < cells; ++cell) members_[cell] = {labels_[cell] = cell};
}

std::vector<Index> Groups::occupied() const {
  std::vector<Index> groups;
  groups.reserve(size_);
  for (Index group = 0; group < count(members_); ++group) {
    if (!members_[group].empty()) groups.push_back(group);
  }
  return groups;
}

void Groups::assign(Index group, std::span<const Index> cells) {
  size_ += (cells.empty() ? 0 : 1) - (members_[group].empty() ? 0 : 1);
  members_[group].assign(cells.begin(), cells.end());
  for (const Index cell : cells) labels_[cell] = group;
}

void Groups::merge(Index keeper, Index other) {
  for (const Index cell : members_[other]) labels_[cell] = keeper;
  members_[keeper].insert(members_[keeper].end(), members_[other].begin(), members_[other].end());
  members_[other].clear();
  --size_;
}

void Groups::find_neighbours(const FineMesh& fine, Index group, std::vector<Neighbour>& neighbours) const {
  neighbours.clear();
  for (const Index cell : members_[group]) {
    for (const Index face : fine.mesh.cell_faces[cell]) {
      const Index beyond = fine.open_neighbour(cell, face);
      if (beyond == none || labels_[beyond] == group) continue;
      const auto known = std::find_if(neighbours.begin(), neighbours.end(),
                                      [&](const Neighbour& n) { return n.group == labels_[beyond]; });
      if (known == neighbours.end()) {
        neighbours.push_back({labels_[beyond], 1});
      } else {
        ++known->shared_faces;
      }
    }
  }
}

}  // namespace vem
