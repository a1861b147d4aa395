#include "vem/output/field_mesh.hpp"

#include <vtkHigherOrderTetra.h>
#include <vtkHigherOrderTriangle.h>

#include <algorithm>
#include <limits>

#include "vem/base/disjoint_sets.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/rank_share.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/curved_cells.hpp"

namespace vem::pipeline {
namespace {

/// For each node of a Lagrange simplex in VTK's order, how many steps it is towards each corner.
std::vector<Steps> lagrange_nodes(int dimension, int order) {
  std::vector<Steps> nodes(polynomial_count(dimension, order));
  for (Index node = 0; node < count(nodes); ++node) {
    std::array<vtkIdType, 4> index{};
    (dimension == 2 ? vtkHigherOrderTriangle::BarycentricIndex : vtkHigherOrderTetra::BarycentricIndex)(
        node, index.data(), order);
    nodes[node][0] = order;
    for (int axis = 0; axis < dimension; ++axis)
      nodes[node][0] -= nodes[node][axis + 1] = static_cast<int>(index[axis]);
  }
  return nodes;
}

std::int64_t slot_of(const Mesh& mesh, Index cell, Index vertex) {
  const auto vertices = mesh.cell_vertices[cell];
  return &*std::find(vertices.begin(), vertices.end(), vertex) - mesh.cell_vertices.values.data();
}

/// Joins the entries of Mesh::cell_vertices that are the same point of the field.
DisjointSets join_corners(const Mesh& mesh, std::span<const Index> value_places,
                          std::span<const char> interfaces) {
  std::vector<bool> is_parted(mesh.vertex_count(), false);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    for (const Index vertex : interfaces[face] != 0 ? mesh.face_vertices[face] : std::span<const Index>())
      is_parted[vertex] = true;
  }
  DisjointSets corners(count(value_places));
  std::vector<Index> first_slots(
      value_places.empty() ? 0 : *std::max_element(value_places.begin(), value_places.end()) + 1, none);
  for (Index slot = 0; slot < count(value_places); ++slot) {
    if (is_parted[mesh.cell_vertices.values[slot]]) continue;
    Index& first = first_slots[value_places[slot]];
    if (first == none) first = slot;
    corners.join(first, slot);
  }
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto [inside, outside] = mesh.face_cells[face];
    if (outside == none || interfaces[face] != 0) continue;
    for (const Index vertex : mesh.face_vertices[face]) {
      if (!is_parted[vertex]) continue;
      const auto a = static_cast<Index>(slot_of(mesh, inside, vertex));
      const auto b = static_cast<Index>(slot_of(mesh, outside, vertex));
      if (value_places[a] == value_places[b]) corners.join(a, b);
    }
  }
  return corners;
}

/// Adds simplices on corners that exist, and numbers the points on their edges and faces once.
class Weaver {
 public:
  Weaver(FieldMesh& field, int dimension, int order)
      : field_(field), corners_(dimension + 1), order_(order), nodes_(lagrange_nodes(dimension, order)) {}

  Index add_point(const Vec3& point, Index vertex = none) {
    field_.points.push_back(point);
    field_.point_vertices.push_back(vertex);
    last_links_.push_back(none);
    return count(last_links_) - 1;
  }

  void add_simplex(const std::array<Index, 4>& corners) {
    std::array<int, 4> rising{0, 1, 2, 3};
    for (int i = 1; i < corners_; ++i) {
      for (int j = i; j > 0 && corners[rising[j]] < corners[rising[j - 1]]; --j)
        std::swap(rising[j], rising[j - 1]);
    }
    std::array<Index, 16> first_points{};
    first_points.fill(none);
    for (const Steps& steps : nodes_) {
      std::array<Index, 4> support{none, none, none, none};
      std::array<int, 4> along{};
      int size = 0;
      unsigned mask = 0;
      Vec3 offset;
      for (const int corner : std::span(rising).first(corners_)) {
        if (steps[corner] == 0) continue;
        along[size] = steps[corner] - 1;
        support[size++] = corners[corner];
        mask |= 1U << corner;
        offset += static_cast<double>(steps[corner]) / order_ *
                  (field_.points[corners[corner]] - field_.points[support[0]]);
      }
      const Vec3 place = field_.points[support[0]] + offset;
      Index point = size == 1 ? support[0] : size == corners_ ? add_point(place) : none;
      if (point == none) {
        if (first_points[mask] == none) first_points[mask] = first_point_on(support, size);
        const int row = along[1] + along[2];
        point = first_points[mask] + (size == 2 ? row : row * (row + 1) / 2 + along[2]);
        field_.points[point] = place;
      }
      field_.connectivity.push_back(point);
    }
  }

 private:
  /// An edge or a face, in the chain of its lowest corner.
  struct Link {
    Index second;
    Index third;
    Index first_point;
    Index earlier;
  };

  Index first_point_on(const std::array<Index, 4>& support, int size) {
    for (Index link = last_links_[support[0]]; link != none; link = links_[link].earlier) {
      if (links_[link].second == support[1] && links_[link].third == support[2])
        return links_[link].first_point;
    }
    const Index first = count(field_.points);
    links_.push_back({support[1], support[2], first, std::exchange(last_links_[support[0]], count(links_))});
    for (int left = polynomial_count(size - 1, order_ - size); left > 0; --left) add_point({});
    return first;
  }

  FieldMesh& field_;
  int corners_;
  int order_;
  std::vector<Steps> nodes_;
  std::vector<Index> last_links_;
  std::vector<Link> links_;
};

}  // namespace

FieldMesh::FieldMesh(const Mesh& mesh, const Solution& solution, const Progress& progress)
    : order(std::max(solution.polynomials.order, mesh.bends.degree)), centres(mesh.cell_count(), none) {
  const int dimension = mesh.dimension;
  points_each = polynomial_count(dimension, order);
  const auto is_simplex = [&](Index cell) { return count(mesh.cell_vertices[cell]) == dimension + 1; };
  std::vector<std::optional<Vec3>> middles(mesh.cell_count());
  std::vector<Index> sizes(mesh.cell_count(), 1);
  parallel_for(
      mesh.cell_count(), heavy_grain,
      [&](Index cell, int /*thread*/) {
        if (is_simplex(cell)) return;
        middles[cell] = star_centre(mesh, cell);
        for (const Index face : mesh.cell_faces[cell])
          sizes[cell] += count(mesh.face_vertices[face]) - (dimension - 1);
      },
      progress.part(0, 0.3));
  const double nodes = points_each * std::accumulate(sizes.begin(), sizes.end(), 0.0);
  constexpr double bytes_per_node = 48;
  require_memory(bytes_per_node * nodes,
                 std::min(memory_for_rank(mesh.communicator().ranks_on_node()),
                          bytes_per_node * std::numeric_limits<Index>::max()),
                 "The Field output", "Turn SampleField off, or lower Order.");
  reserve_large(connectivity, static_cast<std::size_t>(nodes));

  const std::vector<Index>& value_places =
      (solution.cell_vertices.size() > 0 ? solution.cell_vertices : mesh.cell_vertices).values;
  DisjointSets joined = join_corners(mesh, value_places, solution.polynomials.interfaces);
  std::vector<Index> slot_points(value_places.size(), none);
  Weaver weaver(*this, dimension, order);
  Lists cell_points;
  std::vector<Index> last_cells;
  std::vector<Triangle> triangles;
  std::vector<Simplex> loose;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto point_at = [&](Index vertex) {
      const Index slot = joined.root(static_cast<Index>(slot_of(mesh, cell, vertex)));
      if (slot_points[slot] == none)
        slot_points[slot] = weaver.add_point(mesh.points[vertex], value_places[slot]);
      return slot_points[slot];
    };
    const auto add_upright = [&](std::array<Index, 4> corners) {
      if (dimension == 3 &&
          dot(points[corners[3]] - points[corners[0]], area_vector(points, std::span(corners).first(3))) < 0)
        std::swap(corners[1], corners[2]);
      weaver.add_simplex(corners);
    };
    const auto vertices = mesh.cell_vertices[cell];
    const std::size_t first_node = connectivity.size();
    if (is_simplex(cell)) {
      add_upright(
          {point_at(vertices[0]), point_at(vertices[1]), point_at(vertices[2]), point_at(vertices.back())});
    } else if (const std::optional<Vec3>& middle = middles[cell]) {
      const Index centre = centres[cell] = weaver.add_point(*middle);
      triangles.clear();
      for (std::size_t i = 0; i < vertices.size() && dimension == 2; ++i)
        add_upright({centre, point_at(vertices[i]), point_at(vertices[(i + 1) % vertices.size()])});
      for (const Index face : dimension == 3 ? mesh.cell_faces[cell] : std::span<const Index>())
        triangulate(mesh.points, mesh.face_vertices[face], triangles);
      for (const Triangle& base : triangles)
        add_upright({centre, point_at(base[0]), point_at(base[1]), point_at(base[2])});
    } else {
      tile_cell(mesh, cell, loose);
      for (const Simplex& simplex : loose) {
        std::array<Index, 4> corners{};
        for (int i = 0; i <= dimension; ++i) corners[i] = weaver.add_point(simplex.corners[i]);
        weaver.add_simplex(corners);
      }
    }
    starts.push_back(std::ssize(connectivity) / points_each);
    last_cells.resize(points.size(), none);
    for (const Index point : std::span(connectivity).subspan(first_node)) {
      if (std::exchange(last_cells[point], cell) != cell) cell_points.values.push_back(point);
    }
    cell_points.close_list();
    if (cell % light_grain == 0) progress.part(0.3, 1).report(static_cast<double>(cell) / mesh.cell_count());
  }
  point_cells = transpose(cell_points, count(points));
  if (!mesh.bends.shapes.empty()) follow_bends(mesh);
}

// Each simplex takes the bends of the faces and edges that it lies on, so that its inner nodes follow them.
void FieldMesh::follow_bends(const Mesh& mesh) {
  const std::vector<Vec3> flat = points;
  const std::vector<Steps> nodes = lagrange_nodes(mesh.dimension, order);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (auto simplex = starts[cell]; simplex < starts[cell + 1] && mesh.is_curved(cell); ++simplex) {
      const auto own = std::span(connectivity).subspan(simplex * points_each, points_each);
      std::array<Vec3, 4> corners;
      for (int i = 0; i <= mesh.dimension; ++i) corners[i] = flat[own[i]];
      const CurvedSimplex shape = curved_part(mesh, cell, std::span(corners).first(mesh.dimension + 1));
      for (int node = 0; node < points_each; ++node) {
        const Steps& steps = nodes[node];
        if (point_vertices[own[node]] == none)
          points[own[node]] = shape.jet(Vec3{1.0 * steps[1], 1.0 * steps[2], 1.0 * steps[3]} / order).point;
      }
    }
  }
}

}  // namespace vem::pipeline
