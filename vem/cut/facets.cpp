#include "vem/cut/facets.hpp"

#include <algorithm>
#include <tuple>

#include "vem/cut/closed_surface.hpp"
#include "vem/geometry/polygon.hpp"

namespace vem::cutting {
namespace {

Index entry_or(const std::vector<Index>& values, Index i, Index otherwise) {
  return values.empty() ? otherwise : values[i];
}

void add_facet(Facets& facets, const CutOptions& options, std::span<const Index> loop, bool is_turned,
               std::array<Index, 2> regions, Index origin) {
  facets.loops.push_back(loop);
  const auto own = facets.loops[facets.loops.size() - 1];
  if (is_turned) std::reverse(own.begin(), own.end());
  const Index tag = entry_or(options.face_tags, origin, none);
  Index vertex_tag = entry_or(options.vertex_tags, loop[0], none);
  for (const Index vertex : options.vertex_tags.empty() ? loop.first(0) : loop) {
    if (options.vertex_tags[vertex] != options.vertex_tags[loop[0]]) vertex_tag = -2 - origin;
  }
  facets.labels.push_back({regions, tag, entry_or(options.face_groups, origin, tag), vertex_tag});
  facets.origins.push_back(origin);
}

void add_faces_that_stay(const Mesh& mesh, const CutOptions& options, Facets& facets) {
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto [first, second] = mesh.face_cells[face];
    std::array regions{entry_or(options.regions, first, 0),
                       second == none ? none : entry_or(options.regions, second, 0)};
    if (regions[0] == regions[1] && entry_or(options.face_tags, face, none) == none) continue;
    const auto loop = mesh.face_vertices[face];
    bool is_turned =
        mesh.dimension == 2 && dot(area_vector(mesh.points, mesh.cell_vertices[first]), facets.up) < 0;
    const Vec3 normal = mesh.dimension == 2 ? cross(mesh.points[loop[1]] - mesh.points[loop[0]], facets.up)
                                            : area_vector(mesh.points, loop);
    if (second != none && (dot(normal, odd_direction) < 0) != is_turned) {
      is_turned = !is_turned;
      std::swap(regions[0], regions[1]);
    }
    add_facet(facets, options, loop, is_turned, regions, face);
    if (sway_of(mesh, face) > 0) facets.labels.back().vertex_tag = -2 - face;
  }
}

void sort_by_position(const Mesh& mesh, Facets& facets) {
  std::vector<Index> numbers(mesh.vertex_count(), none);
  std::vector<Index>& vertices = facets.vertex_origins;
  for (const Index vertex : facets.loops.values) {
    if (std::exchange(numbers[vertex], 0) == none) vertices.push_back(vertex);
  }
  std::sort(vertices.begin(), vertices.end(), [&](Index a, Index b) {
    const Vec3& p = mesh.points[a];
    const Vec3& q = mesh.points[b];
    return std::tie(p.x, p.y, p.z, a) < std::tie(q.x, q.y, q.z, b);
  });
  for (const Index vertex : vertices) {
    numbers[vertex] = count(facets.points);
    facets.points.push_back(mesh.points[vertex]);
  }
  Lists loops = std::exchange(facets.loops, {});
  for (Index& vertex : loops.values) vertex = numbers[vertex];
  for (Index i = 0; facets.dimension == 3 && i < loops.size(); ++i)
    std::rotate(loops[i].begin(), std::min_element(loops[i].begin(), loops[i].end()), loops[i].end());
  std::vector<Index> order(loops.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    return std::lexicographical_compare(loops[a].begin(), loops[a].end(), loops[b].begin(), loops[b].end());
  });
  const std::vector<Facets::Label> labels = std::exchange(facets.labels, {});
  const std::vector<Index> origins = std::exchange(facets.origins, {});
  for (const Index facet : order) {
    facets.loops.push_back(loops[facet]);
    facets.labels.push_back(labels[facet]);
    facets.origins.push_back(origins[facet]);
  }
}

}  // namespace

std::optional<Vec3> common_normal(const Mesh& mesh) {
  if (mesh.dimension != 2 || mesh.cell_count() == 0) return {};
  // Three points far apart give the same plane however the mesh is numbered.
  const auto furthest = [&](const auto& distance) {
    return *std::max_element(mesh.points.begin(), mesh.points.end(), [&](const Vec3& p, const Vec3& q) {
      return std::tuple(distance(p), p.x, p.y, p.z) < std::tuple(distance(q), q.x, q.y, q.z);
    });
  };
  const Vec3 a = furthest([](const Vec3& p) { return dot(p, odd_direction); });
  const Vec3 b = furthest([&](const Vec3& p) { return squared_norm(p - a); });
  const Vec3 c = furthest([&](const Vec3& p) { return squared_norm(cross(p - a, b - a)); });
  const Vec3 normal = normalized(cross(b - a, c - a));
  const double margin = 3 * flatness_of(mesh.points, mesh.precision);
  for (const Vec3& point : mesh.points) {
    if (!(std::abs(dot(point - a, normal)) <= margin)) return {};
  }
  return dot(normal, odd_direction) < 0 ? -normal : normal;
}

Facets facets_of(const Mesh& mesh, const CutOptions& options) {
  const std::optional<Vec3> up = common_normal(mesh);
  Facets facets{up ? 2 : 3, up.value_or(Vec3{}), flatness_of(mesh.points, mesh.precision)};
  if (mesh.dimension == facets.dimension) {
    add_faces_that_stay(mesh, options, facets);
  } else {
    const EnclosedBodies bodies = enclosed_bodies(mesh, options.progress.part(0, 0.1));
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      add_facet(facets, options, mesh.cell_vertices[cell], bodies.faces_inward[cell],
                {bodies.of_cells[cell], none}, cell);
    }
  }
  sort_by_position(mesh, facets);
  return facets;
}

}  // namespace vem::cutting
