#pragma once

#include "vem/geometry/box.hpp"
#include "vem/geometry/half_space.hpp"

namespace vem {

/// A box cut down plane by plane. Every corner keeps exactly three edges, some of no length, so that rounding
/// can move corners but never tear the surface (Sugihara's topology-first clipping).
class ConvexPolyhedron {
 public:
  void reset(const Box& box);
  /// Removes what lies more than `tolerance` outside the half-space.
  void clip(const HalfSpace& half_space, double tolerance);

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::span<const Vec3> corners() const { return std::span(corners_).first(size_); }
  /// A point inside: the mean of the corners.
  [[nodiscard]] Vec3 middle() const;
  double volume();

  /// Calls visit(a, b, c) on triangles that tile the surface, anticlockwise from outside.
  template <class Visit>
  void for_each_triangle(const Visit& visit) {
    visited_.assign(3 * static_cast<std::size_t>(size_), 0);
    for (int start = 0; start < 3 * size_; ++start) {
      if (visited_[start] != 0) continue;
      int edge = next(start);
      visited_[edge] = 1;
      for (int after = next(edge); after != start && edge != start; edge = after, after = next(after)) {
        visited_[after] = 1;
        visit(corners_[start / 3], corners_[edge / 3], corners_[after / 3]);
      }
    }
  }

 private:
  /// The half-edge that follows round the same face. Half-edges 3c to 3c + 2 leave corner c.
  [[nodiscard]] int next(int edge) const {
    const int twin = twins_[edge];
    return twin % 3 == 2 ? twin - 2 : twin + 1;
  }
  void link(int a, int b) {
    twins_[a] = b;
    twins_[b] = a;
  }
  void reserve(int corners);

  int size_ = 0;
  std::vector<Vec3> corners_;
  std::vector<int> twins_;
  std::vector<double> heights_;
  std::vector<int> removed_;
  std::vector<char> visited_;
};

}  // namespace vem
