#pragma once

#include "vem/geometry/half_space.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// The indicators of Sorgente et al., section 3.1.
struct CellQuality {
  double quality = 0;
  double kernel_ratio = 0;
  double size_ratio = 0;
  double count_ratio = 0;
  /// Polygons only.
  double alignment_ratio = 0;
  double measure = 0;
  double diameter = 0;
};

CellQuality polygon_quality(std::span<const Vec3> points, std::span<const Index> loop, double precision);

/// What a face adds to the quality of a polyhedron.
struct FaceShape {
  Vec3 normal;
  double area;
  double diameter;
  double kernel_ratio;
  double size_ratio;
};

FaceShape face_shape(std::span<const Vec3> points, std::span<const Index> loop, double precision);

/// All that the quality of a polyhedron needs of its faces, but for the kernel.
struct FaceSums {
  /// `distance` is that of the face's plane from some origin, negative if the face looks towards it.
  void add(const FaceShape& shape, Index corners, double distance) {
    ++faces;
    cones += shape.area * distance;
    kernel_product *= shape.kernel_ratio;
    size_ratios += shape.size_ratio;
    count_ratios += 3.0 / corners;
    least_diameter = least_diameter < shape.diameter ? least_diameter : shape.diameter;
  }
  [[nodiscard]] double volume() const { return cones / 3; }
  /// Takes the volume of the kernel over that of the polyhedron.
  [[nodiscard]] CellQuality score(double kernel_ratio, double diameter) const;

  Index faces = 0;
  double cones = 0;
  double kernel_product = 1;
  double size_ratios = 0;
  double count_ratios = 0;
  double least_diameter = HUGE_VAL;
};

/// Scores a polyhedron given face by face. It keeps its memory from one to the next.
class PolyhedronScorer {
 public:
  PolyhedronScorer(std::span<const Vec3> points, double precision) : points_(points), precision_(precision) {}

  void clear();
  void add_face(std::span<const Index> loop, const FaceShape& shape, bool outward);
  /// Takes each vertex once.
  CellQuality score(std::span<const Index> vertices);

 private:
  double kernel_ratio(std::span<const Index> vertices, double volume, double diameter);

  std::span<const Vec3> points_;
  double precision_;
  Vec3 origin_;
  std::vector<HalfSpace> sides_;
  std::vector<double> inverse_widths_;
  std::vector<Vec3> corners_;
  FaceSums sums_;
};

/// Scores the cells of a mesh on one thread.
class CellScorer {
 public:
  explicit CellScorer(const Mesh* mesh) : mesh_(*mesh), polyhedron_(mesh->points, mesh->precision) {}
  CellQuality operator()(Index cell);

 private:
  const Mesh& mesh_;
  PolyhedronScorer polyhedron_;
};

}  // namespace vem
