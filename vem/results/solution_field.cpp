#include "vem/results/solution_field.hpp"

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <unordered_map>
#include "vem/base/matching.hpp"
#include "vem/element/element_builder.hpp"
#include "vem/element/polynomial.hpp"
#include "vem/mesh/curved_cells.hpp"

namespace vem {
namespace {

/// The same for the same places in any order.
template <class Items, class Place>
std::uint64_t hash_of_places(const Items& items, const Place& place_of) {
  std::uint64_t sum = 0;
  for (const auto& item : items) {
    std::uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis)
      hash = scramble(hash + 1 + std::bit_cast<std::uint64_t>(place_of(item)[axis] + 0.0));
    sum += hash;
  }
  return sum;
}

std::uint64_t hash_of_vertices(const Mesh& mesh, std::span<const Index> vertices) {
  return hash_of_places(vertices, [&](Index vertex) { return mesh.points[vertex]; });
}

/// None if the cell has no vertex there.
Index vertex_at(const Mesh& mesh, Index cell, const Vec3& point) {
  const auto vertices = mesh.cell_vertices[cell];
  const auto found = std::find_if(vertices.begin(), vertices.end(),
                                  [&](Index vertex) { return mesh.points[vertex] == point; });
  return found == vertices.end() ? none : *found;
}

/// Where a node lies on the flat twin of one of a face's edges, if it does. The nodes of a curved edge divide
/// that evenly.
std::optional<Vec3> place_on_edge(const Mesh& mesh, Index face, const Vec3& from, const Vec3& to,
                                  const Vec3& node) {
  const Vec3 along = to - from;
  const double reach = squared_norm(along);
  const double share = dot(node - from, along) / reach;
  if (share < 0 || share > 1 || squared_norm(node - from - share * along) > reach / 4) return {};
  const int degree = mesh.bend(face) == nullptr ? 1 : mesh.bends.degree;
  for (int step = 0; step < degree; ++step) {
    const Vec3 flat = from + (step == 0 ? share : 1.0 * step / degree) * along;
    if (squared_norm(mesh.on_face(face, flat) - node) <= 1e-8 * reach) return flat;
  }
  return {};
}

/// On an edge u is a polynomial, and on a face or in a cell Π⁰u has the same moments. So interpolating these
/// gives back the very DOFs.
std::function<double(const Vec3&)> trace_in_cell(const DofMap& dofs, ElementBuilder& builder,
                                                 std::span<const double> u, Index cell,
                                                 std::span<const Vec3> corners) {
  const Mesh& mesh = dofs.mesh();

  const Element& element = builder.cell(cell);
  const std::uint64_t wanted = hash_of_places(corners, [](const Vec3& corner) { return corner; });
  for (const Index face : mesh.cell_faces[cell]) {
    const auto loop = mesh.face_vertices[face];
    if (hash_of_vertices(mesh, loop) == wanted) return Polynomial(builder.face(face), u);
    for (std::size_t i = 0; i < loop.size() && corners.size() == 2 && mesh.dimension == 3; ++i) {
      const std::array ends{loop[i], loop[(i + 1) % loop.size()]};
      if (hash_of_vertices(mesh, ends) != wanted) continue;
      std::vector<Index> storage;
      return Polynomial(
          builder.edge(ends[0], ends[1],
                       dofs.entities().order() > 1 ? dofs.entities().edges().face_edges[face][i] : none,
                       storage),
          u);
    }
  }
  return Polynomial(element, u);
}

}  // namespace

SolutionField SolutionField::on_whole_cells(const Mesh& whole, std::shared_ptr<const CellParts> parts) const {
  SolutionField result = *this;
  result.whole_ = &whole;
  result.parts_ = std::move(parts);
  return result;
}

std::optional<double> SolutionField::at_node_of_edge(Index cell, const Vec3& point) const {
  const Mesh& mesh = dofs_->mesh();
  const Entities& entities = dofs_->entities();
  thread_local std::vector<Index> storage;
  for (const Index part : parts_ ? parts_->parts[cell] : std::span<const Index>(&cell, 1)) {
    for (const Index face : mesh.cell_faces[part]) {
      const auto loop = mesh.face_vertices[face];
      for (Index i = 0; i < (mesh.dimension == 2 ? 1 : count(loop)); ++i) {
        const Index next = loop[(i + 1) % loop.size()];
        const std::optional<Vec3> flat =
            place_on_edge(mesh, face, mesh.points[loop[i]], mesh.points[next], point);
        if (!flat) continue;
        storage.clear();
        const Index edge = entities.order() > 1 ? entities.edges().face_edges[face][i] : none;
        return Polynomial(edge_element(*dofs_, loop[i], next, edge, storage), *u_)(*flat);
      }
    }
  }
  return {};
}

std::function<double(Index, const Vec3&)> SolutionField::node_reader() const {
  return [this, builder = std::make_shared<ElementBuilder>(*dofs_), last = none,
          polynomial = std::optional<Polynomial>()](Index cell, const Vec3& node) mutable {
    if (const std::optional<double> known = at_node_of_edge(cell, node)) return *known;
    const Index part = parts_ ? parts_->part_at(cell, node) : cell;
    if (std::exchange(last, part) != part || !polynomial) polynomial.emplace(builder->cell(part), *u_);
    return (*polynomial)(node);
  };
}

std::array<Index, 2> SolutionField::corner_at(Index cell, const Vec3& point) const {
  for (const Index part : parts_ ? parts_->parts[cell] : std::span<const Index>(&cell, 1)) {
    if (const Index vertex = vertex_at(dofs_->mesh(), part, point); vertex != none) return {part, vertex};
  }
  return {none, none};
}

std::function<double(const Vec3&)> SolutionField::trace(ElementBuilder& builder, Index cell,
                                                        std::span<const Vec3> corners) const {
  const auto [first_part, vertex] = corner_at(cell, corners[0]);
  if (corners.size() == 1)
    return [value = (*u_)[dofs_->first(vertex)]](const Vec3& /*point*/) { return value; };
  if (!parts_ || parts_->parts[cell].size() == 1)
    return trace_in_cell(*dofs_, builder, *u_, first_part, corners);
  const CurvedSimplex* bend = bend_at(*whole_, cell, corners);
  return [this, &builder, cell, bend, known = std::map<Index, Polynomial>()](const Vec3& flat) mutable {
    const Vec3 point = bend == nullptr ? flat : bend->moved(flat);
    const Index part = parts_->part_at(cell, point);
    if (!known.contains(part)) known.try_emplace(part, builder.cell(part), *u_);
    return known.at(part)(point);
  };
}

bool SolutionField::attach_to(const Mesh& mesh,
                              const std::function<bool(Index cell, Index vertex)>& is_a_point,
                              NamedArray& array) const {
  const Mesh& own = whole_ != nullptr ? *whole_ : dofs_->mesh();
  std::unordered_map<std::uint64_t, Index> by_place;
  for (Index cell = 0; cell < own.cell_count(); ++cell)
    by_place[hash_of_vertices(own, own.cell_vertices[cell])] = cell;
  const auto twins = std::make_shared<std::vector<Index>>();
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto twin = by_place.find(hash_of_vertices(mesh, mesh.cell_vertices[cell]));
    if (twin == by_place.end()) return false;
    twins->push_back(twin->second);
    for (const Index vertex : mesh.cell_vertices[cell]) {
      const Index same = corner_at(twin->second, mesh.points[vertex])[1];
      const double value = array.corner_value ? array.corner_value(cell, vertex, 0) : array.value(vertex, 0);
      if (same == none || (is_a_point(cell, vertex) && value != (*u_)[dofs_->first(same)])) return false;
    }
  }
  array.make_tracer = [field = std::make_shared<const SolutionField>(*this), twins]() -> NamedArray::Tracer {
    return [field, twins, builder = std::make_shared<ElementBuilder>(*field->dofs_)](
               Index cell, std::span<const Vec3> corners) {
      return field->trace(*builder, (*twins)[cell], corners);
    };
  };
  return true;
}

}  // namespace vem
