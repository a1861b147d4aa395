#include "vem/cut/locator.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/geometry/convex_polyhedron.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::cutting {
namespace {

std::vector<Box> boxes_of_roots(const CutMesh& result) {
  std::vector<Box> boxes;
  for (Index root = 0; root < result.roots; ++root)
    boxes.push_back(result.history.rooms[root].box.grown(2 * result.history.tolerance));
  return boxes;
}

/// What planes leave of a triangle or a tetrahedron.
class SimplexPiece {
 public:
  SimplexPiece(const Simplex& simplex, int dimension) : is_flat_(dimension == 2) {
    const auto& c = simplex.corners;
    if (is_flat_) {
      polygon_ = {c[0], c[1], c[2]};
      return;
    }
    Box box;
    for (const Vec3& corner : c) box.add(corner);
    solid_.reset(box);
    for (int i = 0; i < 4; ++i) {
      const Vec3& base = c[(i + 1) % 4];
      const auto side =
          HalfSpace::through(base, normalized(cross(c[(i + 2) % 4] - base, c[(i + 3) % 4] - base)));
      clip(side.height(c[i]) < 0 ? side : side.opposite());
    }
  }

  void clip(const HalfSpace& side) { is_flat_ ? clip_polygon(polygon_, side) : solid_.clip(side, 0); }
  [[nodiscard]] std::span<const Vec3> corners() const { return is_flat_ ? polygon_ : solid_.corners(); }
  [[nodiscard]] double measure() const {
    return is_flat_ ? norm(area_vector(polygon_)) : ConvexPolyhedron(solid_).volume();
  }
  [[nodiscard]] Vec3 middle() const {
    Vec3 sum;
    for (const Vec3& corner : corners()) sum += corner;
    return sum / count(corners());
  }

 private:
  bool is_flat_;
  std::vector<Vec3> polygon_;
  ConvexPolyhedron solid_;
};

Vec3 point_within(const Mesh& mesh, Index cell, std::vector<Simplex>& simplices) {
  Vec3 sum;
  if (count(mesh.cell_vertices[cell]) == mesh.dimension + 1) {
    for (const Index vertex : mesh.cell_vertices[cell]) sum += mesh.points[vertex];
    return sum / (mesh.dimension + 1);
  }
  if (const std::optional<Vec3> centre = star_centre(mesh, cell)) return *centre;
  tile_cell(mesh, cell, simplices);
  const Simplex& largest =
      *std::max_element(simplices.begin(), simplices.end(),
                        [](const Simplex& a, const Simplex& b) { return a.measure < b.measure; });
  for (int i = 0; i <= mesh.dimension; ++i) sum += largest.corners[i];
  return sum / (mesh.dimension + 1);
}

}  // namespace

Locator::Locator(const Mesh& input, std::span<const Index> regions, const CutMesh& result)
    : input_(input),
      regions_(regions),
      history_(result.history),
      cell_count_(result.mesh.cell_count()),
      roots_(boxes_of_roots(result)),
      room_cells_(history_.rooms.size(), none) {
  for (Index cell = 0; cell < cell_count_; ++cell) room_cells_[result.cell_rooms[cell]] = cell;
}

std::vector<Index> Locator::roots_near(Index cell, const Box& box) const {
  std::vector<Index> roots;
  roots_.search(box, [&](Index root) {
    if (regions_.empty() || history_.rooms[root].origin == regions_[cell]) roots.push_back(root);
  });
  return roots;
}

void Locator::find_leaves(Index number, const Vec3& point, std::vector<Index>& leaves) const {
  const Room& room = history_.rooms[number];
  if (!room.is_split()) return leaves.push_back(number);
  const double height = room.plane.height(point);
  for (int half = 0; half < 2; ++half) {
    if ((2 * half - 1) * height < -history_.tolerance) continue;
    for (const Index part : room.parts[half]) {
      if (history_.rooms[part].box.grown(2 * history_.tolerance).meets({point, point}))
        find_leaves(part, point, leaves);
    }
  }
}

std::vector<Index> Locator::labels(const Progress& progress) const {
  std::vector<Index> labels(input_.cell_count(), none);
  PerThread<std::vector<Simplex>> simplices;
  PerThread<std::vector<Index>> found;
  const auto label = [&](Index cell, int thread) {
    const Vec3 point = point_within(input_, cell, simplices[thread]);
    std::vector<Index>& leaves = found[thread];
    leaves.clear();
    for (const Index root : roots_near(cell, {point, point})) find_leaves(root, point, leaves);
    // A point on a face is moved off it, so that one cell holds it.
    const Vec3 probe = point + 1e-4 * (input_.points[input_.cell_vertices[cell][0]] - point);
    for (const Index leaf : leaves) {
      labels[cell] = room_cells_[leaf];
      if (leaf == leaves.back() || history_.holds(history_.rooms[leaf], probe)) break;
    }
  };
  parallel_for(input_.cell_count(), light_grain, label, progress);
  return labels;
}

/// A convex piece lies in just one of the rooms. Where that is not sure, all are tried, and the leaves
/// decide.
template <class Piece, class Visit>
void Locator::share_out(const Piece& piece, std::span<const Index> rooms, bool is_sure,
                        const Visit& visit) const {
  if (piece.corners().empty()) return;
  const Vec3 middle = piece.middle();
  for (const Index number : rooms) {
    const Room& room = history_.rooms[number];
    if (!room.box.grown(2 * history_.tolerance).meets({middle, middle})) continue;
    const bool is_only = is_sure && rooms.size() == 1;
    if (!room.is_split()) {
      if (is_only || history_.holds(room, middle)) visit(room_cells_[number], piece.measure());
      continue;
    }
    double low = 0;
    double high = 0;
    for (const Vec3& corner : piece.corners()) {
      low = std::min(low, room.plane.height(corner));
      high = std::max(high, room.plane.height(corner));
    }
    if (std::min(-low, high) <= history_.tolerance) {
      share_out(piece, room.parts[high > -low ? 1 : 0], is_only, visit);
      continue;
    }
    for (int half = 0; half < 2; ++half) {
      Piece part = piece;
      part.clip(half == 0 ? room.plane : room.plane.opposite());
      share_out(part, room.parts[half], is_only, visit);
    }
  }
}

Overlaps Locator::overlaps(const Progress& progress) const {
  std::vector<Index> news;
  std::vector<Index> olds;
  std::vector<double> measures;
  std::vector<Simplex> simplices;
  for (Index cell = 0; cell < input_.cell_count(); ++cell) {
    if (cell % heavy_grain == 0) progress.report(static_cast<double>(cell) / input_.cell_count());
    const std::vector<Index> roots = roots_near(cell, bounds(input_.points, input_.cell_vertices[cell]));
    tile_cell(input_, cell, simplices);
    for (const Simplex& simplex : simplices) {
      share_out(SimplexPiece(simplex, input_.dimension), roots, true, [&](Index host, double measure) {
        if (!(measure > 0)) return;
        if (news.empty() || news.back() != host || olds.back() != cell) {
          news.push_back(host);
          olds.push_back(cell);
          measures.push_back(0);
        }
        measures.back() += measure;
      });
    }
  }
  Overlaps result{group_by(news, cell_count_)};
  for (Index& entry : result.olds.values) {
    result.measures.push_back(measures[entry]);
    entry = olds[entry];
  }
  return result;
}

}  // namespace vem::cutting
