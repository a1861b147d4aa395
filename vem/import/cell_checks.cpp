#include "vem/import/cell_checks.hpp"

#include <atomic>

#include "vem/base/disjoint_sets.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

// Beyond these, the products of coordinates that geometry needs would overflow or vanish.
constexpr double greatest_coordinate = 1e30;
constexpr double least_size = 1e-30;

bool is_finite(const Vec3& point) { return squared_norm(point) < greatest_coordinate * greatest_coordinate; }

bool repeats_a_corner(std::span<const Index> loop) {
  return loop.size() < 3 || loop.front() == loop.back() ||
         std::adjacent_find(loop.begin(), loop.end()) != loop.end();
}

/// Checks cells on one thread.
class CellChecker {
 public:
  explicit CellChecker(Draft* draft)
      : soup_(draft->soup), points_(soup_.points), precision_(draft->precision) {}

  Defect check(Index cell) {
    first_ = soup_.begin(cell);
    last_ = soup_.begin(cell + 1);
    const auto corners = soup_.corners(cell);
    if (is_listed_tetrahedron(corners)) return check_tetrahedron(corners);
    for (const Index corner : corners) {
      if (!is_finite(points_[corner])) return Defect::not_finite;
    }
    if (corners.size() < 3) return Defect::degenerate;
    size_ = bounds(points_, corners).diagonal();
    if (size_ < least_size) return Defect::degenerate;
    tolerance_ = tolerance(size_, precision_);
    for (Index polygon = first_; polygon < last_; ++polygon) {
      if (const Defect defect = check_polygon(soup_.polygons[polygon]); defect != Defect::sound)
        return defect;
    }
    return soup_.dimension == 2 ? Defect::sound : check_polyhedron(cell);
  }

 private:
  struct HalfEdge {
    std::uint64_t ends;
    Index face;
    bool rising;
    bool operator<(const HalfEdge& other) const { return ends < other.ends; }
  };

  /// Whether the faces are those that read_cells makes of a VTK_TETRA, which close by construction.
  [[nodiscard]] bool is_listed_tetrahedron(std::span<const Index> c) const {
    if (last_ - first_ != 4 || c.size() != 12) return false;
    const std::array<Index, 12> expected{c[0], c[1], c[2], c[0], c[2], c[5],
                                         c[2], c[1], c[5], c[0], c[5], c[1]};
    return std::equal(expected.begin(), expected.end(), c.begin());
  }

  Defect check_tetrahedron(std::span<const Index> corners) {
    const Vec3& origin = points_[corners[0]];
    const Vec3 a = points_[corners[2]] - origin;
    const Vec3 b = points_[corners[1]] - origin;
    const Vec3 c = points_[corners[5]] - origin;
    const Vec3 ab = cross(a, b);
    const Vec3 bc = cross(b, c);
    const Vec3 ca = cross(c, a);
    const double determinant = dot(ab, c);
    if (!is_finite(origin) || !is_finite(a) || !is_finite(b) || !is_finite(c)) return Defect::not_finite;
    const double widest =
        std::max({squared_norm(ab), squared_norm(bc), squared_norm(ca), squared_norm(ab + bc + ca)});
    const double size = std::sqrt(std::max({squared_norm(a), squared_norm(b), squared_norm(c)}));
    if (size < least_size || std::abs(determinant) <= tolerance(size, precision_) * std::sqrt(widest))
      return Defect::degenerate;
    if (determinant < 0) {
      // Swapping two corners gives the very faces of the upright twin.
      const Index swap = corners[1] ^ corners[2];
      const Index one = corners[1];
      for (Index& corner : std::span(&soup_.polygons[first_][0], 12)) {
        if (corner == one || corner == (one ^ swap)) corner ^= swap;
      }
    }
    return Defect::sound;
  }

  [[nodiscard]] Defect check_polygon(std::span<const Index> loop) const {
    Index previous = loop.back();
    for (const Index corner : loop) {
      if (squared_norm(points_[corner] - points_[previous]) <= tolerance_ * tolerance_)
        return Defect::degenerate;
      previous = corner;
    }
    // A face may be as thin as its neighbours make it; a 2D cell must stand clear of rounding.
    const double size = soup_.dimension == 2 ? size_ : bounds(points_, loop).diagonal();
    const double margin = soup_.dimension == 2 ? tolerance_ : tolerance(size, 0);
    const bool is_thin = 2 * norm(area_vector(points_, loop)) <= margin * size;
    if (loop.size() > 3 && (is_thin || loop.size() > 4 || !is_convex(points_, loop, margin)) &&
        !is_collinear(loop, margin) && crosses_itself(points_, loop, margin)) {
      return Defect::self_intersecting;
    }
    return is_thin ? Defect::degenerate : Defect::sound;
  }

  [[nodiscard]] bool is_collinear(std::span<const Index> loop, double margin) const {
    const Vec3& origin = points_[loop[0]];
    Vec3 along;
    for (const Index corner : loop) {
      if (squared_norm(points_[corner] - origin) > squared_norm(along)) along = points_[corner] - origin;
    }
    return std::all_of(loop.begin(), loop.end(), [&](Index corner) {
      return norm(cross(points_[corner] - origin, along)) <= margin * norm(along);
    });
  }

  Defect check_polyhedron(Index cell) {
    distinct_corners(soup_, cell, vertices_);
    if (vertices_.size() < 4) return Defect::degenerate;
    if (const Defect defect = wind_faces_alike(); defect != Defect::sound) {
      return defect == Defect::open || !is_flat_cell() ? defect : Defect::degenerate;
    }
    // An odd Euler characteristic means that the surface is pinched at a vertex.
    if ((vertices_.size() + half_edges_.size() / 2 + (last_ - first_)) % 2 != 0) return Defect::non_manifold;

    const Vec3& origin = points_[vertices_[0]];
    Vec3 middle;
    for (const Index vertex : vertices_) middle += points_[vertex] - origin;
    middle = middle / count(vertices_);
    double cones = 0;
    double unsigned_cones = 0;
    double area = 0;
    for (Index face = first_; face < last_; ++face) {
      const Vec3 normal = area_vector(points_, soup_.polygons[face]);
      const double cone = dot(points_[soup_.polygons[face][0]] - origin - middle, normal);
      cones += cone;
      unsigned_cones += std::abs(cone);
      area += norm(normal);
    }
    if (unsigned_cones != std::abs(cones) && !is_flat_cell() && pierces_itself())
      return Defect::self_intersecting;
    if (2 * std::abs(cones) <= tolerance_ * area) return Defect::degenerate;
    if (cones < 0) {
      for (Index face = first_; face < last_; ++face) flip(face);
    }
    return Defect::sound;
  }

  [[nodiscard]] bool is_flat_cell() const {
    const auto loop = soup_.polygons[first_];
    const Vec3 normal = normalized(area_vector(points_, loop));
    return std::all_of(vertices_.begin(), vertices_.end(), [&](Index vertex) {
      return std::abs(dot(points_[vertex] - points_[loop[0]], normal)) <= tolerance_;
    });
  }

  void flip(Index face) { std::reverse(soup_.polygons[face].begin() + 1, soup_.polygons[face].end()); }

  Defect wind_faces_alike() {
    half_edges_.clear();
    for (Index face = first_; face < last_; ++face) {
      Index from = soup_.polygons[face].back();
      for (const Index to : soup_.polygons[face]) {
        const std::uint64_t ends = static_cast<std::uint64_t>(std::min(from, to)) << 32 | std::max(from, to);
        half_edges_.push_back({ends, face - first_, from < to});
        from = to;
      }
    }
    std::sort(half_edges_.begin(), half_edges_.end());
    // Member 2f stands for face f as listed and 2f + 1 for it flipped; a set holds choices that go together.
    windings_.reset(2 * (last_ - first_));
    for (std::size_t i = 0; i < half_edges_.size(); i += 2) {
      if (i + 1 == half_edges_.size() || half_edges_[i] < half_edges_[i + 1]) return Defect::open;
      if (i + 2 < half_edges_.size() && !(half_edges_[i] < half_edges_[i + 2])) return Defect::non_manifold;
      const HalfEdge& a = half_edges_[i];
      const HalfEdge& b = half_edges_[i + 1];
      const Index clash = a.rising == b.rising ? 1 : 0;
      windings_.join(2 * a.face, 2 * b.face + clash);
      windings_.join(2 * a.face + 1, 2 * b.face + 1 - clash);
    }
    for (Index face = 0; face < last_ - first_; ++face) {
      const Index root = windings_.root(2 * face);
      if (root > 1 || root == windings_.root(2 * face + 1)) return Defect::non_manifold;
      if (root == 1) flip(first_ + face);
    }
    return Defect::sound;
  }

  /// Whether an edge passes through a face that it does not end on.
  bool pierces_itself() {
    for (Index face = first_; face < last_; ++face) {
      const auto loop = soup_.polygons[face];
      const Vec3& origin = points_[loop[0]];
      const Vec3 normal = normalized(area_vector(points_, loop));
      double margin = tolerance_;
      for (const Index corner : loop)
        margin = std::max(margin, 2 * std::abs(dot(points_[corner] - origin, normal)));
      const Box reach = bounds(points_, loop).grown(margin);
      for (std::size_t i = 0; i < half_edges_.size(); i += 2) {
        const Vec3& a = points_[half_edges_[i].ends >> 32];
        const Vec3& b = points_[half_edges_[i].ends & 0xffffffff];
        const double from = dot(a - origin, normal);
        const double to = dot(b - origin, normal);
        if (std::min(from, to) >= -margin || std::max(from, to) <= margin) continue;
        const Vec3 point = a + from / (from - to) * (b - a);
        if (reach.meets({point, point}) && covers(points_, loop, point, 0)) return true;
      }
    }
    return false;
  }

  CellSoup& soup_;
  std::span<const Vec3> points_;
  double precision_;
  Index first_ = 0;
  Index last_ = 0;
  double size_ = 0;
  double tolerance_ = 0;
  std::vector<Index> vertices_;
  std::vector<HalfEdge> half_edges_;
  DisjointSets windings_;
};

}  // namespace

void drop_repeated_corners(Draft& draft) {
  const CellSoup& soup = draft.soup;
  std::atomic<bool> needed = false;
  parallel_for(soup.polygons.size(), 8 * light_grain, [&](Index polygon, int /*thread*/) {
    if (repeats_a_corner(soup.polygons[polygon])) needed = true;
  });
  if (!needed) return;
  std::vector<Index> loop;
  rewrite_polygons(draft, [&](Index polygon, Lists& result) {
    loop.assign(soup.polygons[polygon].begin(), soup.polygons[polygon].end());
    loop.erase(std::unique(loop.begin(), loop.end()), loop.end());
    if (loop.size() > 1 && loop.front() == loop.back()) loop.pop_back();
    if (loop.size() >= 3 || soup.dimension == 2) result.push_back(loop);
  });
}

std::vector<Defect> orient_and_check_cells(Draft& draft) {
  std::vector<Defect> defects(draft.soup.cell_count());
  PerThread<CellChecker> checkers(&draft);
  parallel_for(count(defects), 8 * heavy_grain,
               [&](Index cell, int thread) { defects[cell] = checkers[thread].check(cell); });
  return defects;
}

}  // namespace vem
