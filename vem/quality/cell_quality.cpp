#include "vem/quality/cell_quality.hpp"

#include "vem/geometry/kernel.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

double polygon_size_ratio(std::span<const Vec3> points, std::span<const Index> loop, double area,
                          double diameter) {
  double least = area;
  Index from = loop.back();
  for (const Index to : loop) {
    least = std::min(least, squared_norm(points[to] - points[from]));
    from = to;
  }
  return std::sqrt(least) / diameter;
}

double alignment_ratio(std::span<const Vec3> points, std::span<const Index> loop, double margin) {
  const std::size_t size = loop.size();
  if (size == 3) return 1;
  const auto at = [&](std::size_t i) -> const Vec3& { return points[loop[i % size]]; };
  const auto straight = [&](std::size_t i) {
    return is_straight(at(i + size - 1), at(i), at(i + 1), margin);
  };
  std::size_t start = 0;
  while (start < size && straight(start)) ++start;
  double least = 1;
  double shortest = 0;
  double longest = 0;
  for (std::size_t i = start; i < start + size; ++i) {
    const double length = squared_norm(at(i + 1) - at(i));
    const bool continues = i != start && straight(i);
    shortest = continues ? std::min(shortest, length) : length;
    longest = continues ? std::max(longest, length) : length;
    least = std::min(least, shortest / longest);
  }
  return std::sqrt(least);
}

CellQuality polyhedron_quality(double kernel, double size_ratio, double count_ratio, double volume,
                               double diameter) {
  return {std::sqrt(kernel * (size_ratio + count_ratio) / 2),
          kernel,
          size_ratio,
          count_ratio,
          NAN,
          volume,
          diameter};
}

CellQuality tetrahedron_quality(std::span<const Vec3> points, std::span<const Index> vertices) {
  const Vec3 a = points[vertices[1]] - points[vertices[0]];
  const Vec3 b = points[vertices[2]] - points[vertices[0]];
  const Vec3 c = points[vertices[3]] - points[vertices[0]];
  const std::array<double, 6> squares{squared_norm(a),     squared_norm(b),     squared_norm(c),
                                      squared_norm(b - a), squared_norm(c - b), squared_norm(a - c)};
  double size_ratios = 0;
  double narrowest = HUGE_VAL;
  double widest = 0;
  const auto add_face = [&](const Vec3& normal, double p, double q, double r) {
    const double longest = std::max({p, q, r});
    size_ratios += std::sqrt(std::min({norm(normal) / 2, p, q, r}) / longest);
    narrowest = std::min(narrowest, longest);
    widest = std::max(widest, longest);
  };
  add_face(cross(a, b), squares[0], squares[1], squares[3]);
  add_face(cross(b, c), squares[1], squares[2], squares[4]);
  add_face(cross(c, a), squares[2], squares[0], squares[5]);
  add_face(cross(b - a, c - a), squares[3], squares[4], squares[5]);
  const double volume = std::abs(dot(cross(a, b), c)) / 6;
  const double diameter = std::sqrt(widest);
  const double size_ratio =
      (std::min(std::cbrt(volume), std::sqrt(narrowest)) / diameter + size_ratios / 4) / 2;
  return polyhedron_quality(1, size_ratio, 1, volume, diameter);
}

}  // namespace

CellQuality polygon_quality(std::span<const Vec3> points, std::span<const Index> loop, double precision) {
  CellQuality result;
  result.measure = norm(area_vector(points, loop));
  result.diameter = diameter(points, loop);
  const double margin = tolerance(result.diameter, precision);
  result.kernel_ratio = polygon_kernel_ratio(points, loop, margin);
  result.size_ratio = polygon_size_ratio(points, loop, result.measure, result.diameter);
  result.count_ratio = 3.0 / count(loop);
  result.alignment_ratio = alignment_ratio(points, loop, margin);
  result.quality =
      std::sqrt(result.kernel_ratio * (result.size_ratio + result.count_ratio + result.alignment_ratio) / 3);
  return result;
}

FaceShape face_shape(std::span<const Vec3> points, std::span<const Index> loop, double precision) {
  const Vec3 normal = area_vector(points, loop);
  const double area = norm(normal);
  const double size = diameter(points, loop);
  return {normal / area, area, size, polygon_kernel_ratio(points, loop, tolerance(size, precision)),
          polygon_size_ratio(points, loop, area, size)};
}

CellQuality FaceSums::score(double kernel_ratio, double diameter) const {
  return polyhedron_quality(
      kernel_product * kernel_ratio,
      (std::min(std::cbrt(volume()), least_diameter) / diameter + size_ratios / faces) / 2,
      (4 + count_ratios) / faces / 2, volume(), diameter);
}

void PolyhedronScorer::clear() {
  sides_.clear();
  inverse_widths_.clear();
  sums_ = {};
}

void PolyhedronScorer::add_face(std::span<const Index> loop, const FaceShape& shape, bool outward) {
  if (sides_.empty()) origin_ = points_[loop[0]];
  sides_.push_back(HalfSpace::through(points_[loop[0]] - origin_, outward ? shape.normal : -shape.normal));
  inverse_widths_.push_back(shape.diameter / shape.area);
  sums_.add(shape, count(loop), sides_.back().offset);
}

double PolyhedronScorer::kernel_ratio(std::span<const Index> vertices, double volume, double diameter) {
  Box box;
  corners_.clear();
  for (const Index vertex : vertices) {
    corners_.push_back(points_[vertex] - origin_);
    box.add(corners_.back());
  }
  const double margin = tolerance(diameter, precision_);
  // Planes that cut through the cell go first: they empty the kernel soonest, and without them it is the
  // cell.
  std::size_t cutting = 0;
  for (std::size_t side = 0; side < sides_.size(); ++side) {
    // Rounding tilts a narrow face, and the tilt grows across the cell.
    const double slack = tolerance(diameter, precision_ * diameter * inverse_widths_[side]);
    double highest = 0;
    for (const Vec3& corner : corners_) highest = std::max(highest, sides_[side].height(corner));
    if (highest > slack) std::swap(sides_[cutting++], sides_[side]);
  }
  return cutting == 0 ? 1 : std::min(1.0, polyhedron_kernel(box, sides_, margin).measure / volume);
}

CellQuality PolyhedronScorer::score(std::span<const Index> vertices) {
  const double size = diameter(points_, vertices);
  return sums_.score(kernel_ratio(vertices, sums_.volume(), size), size);
}

CellQuality CellScorer::operator()(Index cell) {
  const auto vertices = mesh_.cell_vertices[cell];
  if (mesh_.dimension == 2) return polygon_quality(mesh_.points, vertices, mesh_.precision);
  if (vertices.size() == 4) return tetrahedron_quality(mesh_.points, vertices);
  polyhedron_.clear();
  for (const Index face : mesh_.cell_faces[cell]) {
    const auto loop = mesh_.face_vertices[face];
    polyhedron_.add_face(loop, face_shape(mesh_.points, loop, mesh_.precision),
                         mesh_.points_outward(face, cell));
  }
  return polyhedron_.score(vertices);
}

}  // namespace vem
