#include "vem/mesh/cell_geometry.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/kernel.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/spatial_order.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

/// Sums moments over signed simplices that have one corner at the origin.
class MomentSum {
 public:
  MomentSum(const Vec3& origin, int dimension) : origin_(origin), corners_(dimension + 1) {}

  void add(double measure, const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 sum = a + b + c;
    measure_ += measure;
    first_ += measure * sum;
    for (int i = 0; i < 3; ++i) second_[i] += measure * (a[i] * a + b[i] * b + c[i] * c + sum[i] * sum);
  }

  [[nodiscard]] CellMoments result() const {
    const Vec3 mean = first_ / (corners_ * measure_);
    CellMoments moments{measure_, origin_ + mean, {}};
    for (int i = 0; i < 3; ++i) {
      moments.covariance[i] = second_[i] / (corners_ * (corners_ + 1) * measure_) - mean[i] * mean;
    }
    return moments;
  }

 private:
  Vec3 origin_;
  double corners_;
  double measure_ = 0;
  Vec3 first_;
  std::array<Vec3, 3> second_;
};

}  // namespace

Vec3 face_vector(const Mesh& mesh, Index face) {
  const auto loop = mesh.face_vertices[face];
  if (mesh.dimension == 3) return area_vector(mesh.points, loop);
  const Vec3 normal = normalized(area_vector(mesh.points, mesh.cell_vertices[mesh.face_cells[face][0]]));
  return cross(mesh.points[loop[1]] - mesh.points[loop[0]], normal);
}

Vec3 face_centroid(const Mesh& mesh, Index face) {
  const auto loop = mesh.face_vertices[face];
  return mesh.dimension == 3 ? polygon_centroid(mesh.points, loop)
                             : 0.5 * (mesh.points[loop[0]] + mesh.points[loop[1]]);
}

CellMoments polygon_moments(std::span<const Vec3> points, std::span<const Index> loop) {
  const Vec3& origin = points[loop[0]];
  const Vec3 normal = normalized(area_vector(points, loop));
  MomentSum sum(origin, 2);
  for (std::size_t i = 2; i < loop.size(); ++i) {
    const Vec3 a = points[loop[i - 1]] - origin;
    const Vec3 b = points[loop[i]] - origin;
    sum.add(dot(cross(a, b), normal) / 2, a, b, {});
  }
  return sum.result();
}

CellMoments cell_moments(const Mesh& mesh, Index cell) {
  if (mesh.dimension == 2) return polygon_moments(mesh.points, mesh.cell_vertices[cell]);
  const Vec3& origin = mesh.points[mesh.cell_vertices[cell][0]];
  MomentSum sum(origin, 3);
  for (const Index face : mesh.cell_faces[cell]) {
    const auto loop = mesh.face_vertices[face];
    const Vec3 a = mesh.points[loop[0]] - origin;
    for (std::size_t i = 2; i < loop.size(); ++i) {
      const Vec3 b = mesh.points[loop[i - 1]] - origin;
      const Vec3 c = mesh.points[loop[i]] - origin;
      const double volume = dot(a, cross(b, c)) / 6;
      if (volume != 0) sum.add(mesh.points_outward(face, cell) ? volume : -volume, a, b, c);
    }
  }
  return sum.result();
}

double cell_measure(const Mesh& mesh, Index cell) {
  if (mesh.dimension == 2) return norm(area_vector(mesh.points, mesh.cell_vertices[cell]));
  const Vec3& origin = mesh.points[mesh.cell_vertices[cell][0]];
  double sum = 0;
  for (const Index face : mesh.cell_faces[cell]) {
    const auto loop = mesh.face_vertices[face];
    const double cone = dot(mesh.points[loop[0]] - origin, area_vector(mesh.points, loop));
    sum += mesh.points_outward(face, cell) ? cone : -cone;
  }
  return sum / 3;
}

void tile_cell(const Mesh& mesh, Index cell, std::vector<Simplex>& simplices) {
  simplices.clear();
  if (mesh.dimension == 2) return tile_polygon(mesh.points, mesh.cell_vertices[cell], simplices);
  thread_local std::vector<Triangle> surface;
  surface.clear();
  for (const Index face : mesh.cell_faces[cell]) {
    const std::size_t first = surface.size();
    triangulate(mesh.points, mesh.face_vertices[face], surface);
    if (mesh.points_outward(face, cell)) continue;
    for (Triangle& triangle : std::span(surface).subspan(first)) std::swap(triangle[1], triangle[2]);
  }
  // The pieces must add up to the cell as stored, however coarse its coordinates are.
  const double size = bounds(mesh.points, mesh.cell_vertices[cell]).diagonal();
  tile_polyhedron(mesh.points, surface, tolerance(size, 0), simplices);
}

std::optional<Vec3> star_centre(const Mesh& mesh, Index cell) {
  const auto vertices = mesh.cell_vertices[cell];
  const Vec3& origin = mesh.points[vertices[0]];
  const Vec3 up = mesh.dimension == 2 ? normalized(area_vector(mesh.points, vertices)) : Vec3{};
  thread_local std::vector<HalfSpace> sides;
  sides.clear();
  for (const Index face : mesh.cell_faces[cell]) {
    const Vec3& corner =
        mesh.points[mesh.dimension == 2 ? vertices[sides.size()] : mesh.face_vertices[face][0]];
    const Vec3 outward = mesh.dimension == 2
                             ? cross(mesh.points[vertices[(sides.size() + 1) % vertices.size()]] - corner, up)
                             : (mesh.points_outward(face, cell) ? 1 : -1) * face_vector(mesh, face);
    sides.push_back(HalfSpace::through(corner - origin, normalized(outward)));
  }
  Box box;
  Vec3 middle;
  for (const Index vertex : vertices) {
    box.add(mesh.points[vertex] - origin);
    middle += (mesh.points[vertex] - origin) / count(vertices);
  }
  const double size = box.diagonal();
  constexpr double clearance = 0.03;
  if (std::all_of(sides.begin(), sides.end(),
                  [&](const HalfSpace& side) { return side.height(middle) < -clearance * size; }))
    return origin + middle;
  // A polygon stands for the prism on it.
  const Kernel kernel = polyhedron_kernel(box.grown(size), sides, tolerance(size, 0));
  if (kernel.measure == 0) return {};
  Vec3 centre = kernel.inner_point - dot(kernel.inner_point, up) * up;
  // A flat mesh must stay flat to the last digit.
  for (int axis = 0; axis < 3; ++axis) centre[axis] = std::clamp(centre[axis], box.low[axis], box.high[axis]);
  return origin + centre;
}

Box whole_box(const Mesh& mesh) {
  Box own;
  for (const Vec3& point : mesh.points) own.add(point);
  Box all;
  for (const Box& box : mesh.communicator().gather(std::vector{own})) all.add(box);
  return all;
}

std::vector<Index> cells_in_spatial_order(const Mesh& mesh, int depth) {
  std::vector<Vec3> centres(mesh.cell_count());
  parallel_for(mesh.cell_count(), light_grain, [&](Index cell, int /*thread*/) {
    centres[cell] = bounds(mesh.points, mesh.cell_vertices[cell]).centre();
  });
  return order_in_blocks(centres, depth);
}

}  // namespace vem
