#include "vem/import/imprint.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "vem/base/error.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/import/overlay.hpp"
#include "vem/import/stamps.hpp"
#include "vem/mesh/cell_soup.hpp"
#include "vem/mesh/convex_pieces.hpp"

namespace vem {
namespace {

/// One round of cutting.
class Imprint {
 public:
  /// The points are those of the mesh, then those of the stamps, and then the crossings.
  Imprint(const Stamps& stamps, std::vector<std::array<Index, 2>> pairs, Import& import)
      : import_(import),
        mesh_(import.mesh),
        stamps_(stamps),
        pairs_(std::move(pairs)),
        points_(mesh_.points),
        loops_(stamps.loops) {
    const std::vector<Index> vertices = stamps.vertices_in(mesh_);
    points_.insert(points_.end(), stamps.points.begin(), stamps.points.end());
    for (Index& point : loops_.values)
      point = vertices[point] == none ? mesh_.vertex_count() + point : vertices[point];
    for (auto& [face, stamp] : pairs_) stamp += mesh_.face_count();
  }

  void run() {
    const auto shape = [&](Index which) -> std::span<const Index> {
      return which < mesh_.face_count() ? mesh_.face_vertices[which] : loops_[which - mesh_.face_count()];
    };
    const Overlay overlay(points_, mesh_.precision, shape, pairs_, crossings_);
    CellSoup soup{mesh_.dimension};
    for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
      for (const Index face : mesh_.cell_faces[cell]) {
        const Lists pieces = pieces_of(face, overlay);
        for (Index piece = 0; piece < pieces.size() && mesh_.dimension == 3; ++piece) {
          soup.polygons.push_back(pieces[piece]);
          const auto loop = soup.polygons[soup.polygons.size() - 1];
          if (!mesh_.points_outward(face, cell)) std::reverse(loop.begin() + 1, loop.end());
        }
      }
      if (mesh_.dimension == 3) soup.close_polyhedron();
      if (mesh_.dimension == 2) soup.polygons.push_back(overlay.refined(mesh_.cell_vertices[cell]));
    }
    number_new_vertices(soup);
    Mesh cut = connect(std::move(soup));
    cut.precision = mesh_.precision;
    mesh_ = std::move(cut);
  }

 private:
  /// They are convex, so that a centroid tells which shells lie on each.
  [[nodiscard]] Lists pieces_of(Index face, const Overlay& overlay) const {
    const auto whole = mesh_.face_vertices[face];
    const Lists* cut = overlay.pieces(face);
    Lists pieces;
    if (cut == nullptr) pieces.push_back(overlay.refined(whole));
    if (mesh_.is_cut(face) && (cut != nullptr || pieces.values.size() > whole.size())) {
      fail(
          "A patch near ", mesh_.points[whole[0]],
          " covers only parts of faces, and cannot be imprinted where two ranks meet. Apply Agglomerate Mesh "
          "before "
          "Redistribute DataSet, with Target Percent 100 to keep the cells, or tag the patch in the mesher.");
    }
    const double margin = tolerance(bounds(points_, whole).diagonal(), mesh_.precision);
    for (Index i = 0; cut != nullptr && i < cut->size(); ++i) {
      const auto loop = (*cut)[i];
      if (is_convex(points_, loop, margin) ||
          !append_convex_pieces(points_, arrows_of(loop), normalized(area_vector(points_, whole)), margin,
                                pieces))
        pieces.push_back(loop);
    }
    return pieces;
  }

  /// `beside` is a vertex that stands in where the grid has no points to say it with.
  [[nodiscard]] PointOrigin origin_of(Index point, Index beside) const {
    const std::vector<PointOrigin>& origins = import_.point_origins;
    const Index place = point - mesh_.vertex_count();
    if (place < count(stamps_.points)) {
      const Index own = stamps_.grid_points[place];
      return own == none ? origins[beside] : PointOrigin{own, own};
    }
    const auto [from, to, fraction] = crossings_[place - count(stamps_.points)];
    if (origins[from].fraction == 0 && origins[to].fraction == 0)
      return {origins[from].from, origins[to].from, fraction};
    return origins[fraction < 0.5 ? from : to];
  }

  void number_new_vertices(CellSoup& soup) {
    soup.points = mesh_.points;
    std::map<Index, Index> numbers;
    for (Index cell = 0; cell < soup.cell_count(); ++cell) {
      for (const Index point : soup.corners(cell)) {
        if (point < mesh_.vertex_count() || !numbers.try_emplace(point, count(soup.points)).second) continue;
        soup.points.push_back(points_[point]);
        import_.point_origins.push_back(origin_of(point, mesh_.cell_vertices[cell][0]));
      }
    }
    for (Index& point : soup.polygons.values) point = point < mesh_.vertex_count() ? point : numbers[point];
  }

  Import& import_;
  Mesh& mesh_;
  const Stamps& stamps_;
  std::vector<std::array<Index, 2>> pairs_;
  std::vector<Vec3> points_;
  Lists loops_;
  std::vector<PointOrigin> crossings_;
};

}  // namespace

std::optional<std::vector<Index>> imprint_patches(vtkUnstructuredGrid& grid, const LowerCells& lower,
                                                  Import& import) {
  const Communicator communicator = import.mesh.communicator();
  if (!communicator.any(!lower.strays.empty())) return {};
  const Stamps stamps(import.mesh, grid, lower);
  std::set<std::uint64_t> kinds;
  // Patches that overlap take a round each.
  constexpr int most_rounds = 8;
  std::vector<std::array<Index, 2>> pairs = stamps.partial_covers(import.mesh);
  if (!communicator.any(!pairs.empty())) return {};
  std::string failure;
  for (int round = 0; !pairs.empty() && failure.empty();
       ++round, pairs = stamps.partial_covers(import.mesh)) {
    for (const auto& [face, stamp] : pairs) kinds.insert(stamps.labels[stamp].kind);
    if (round < most_rounds) {
      Imprint(stamps, pairs, import).run();
      continue;
    }
    failure = message(
        "A patch near ", stamps.points[stamps.loops[pairs[0][1]][0]],
        " covers only a part of a face, and could not be imprinted on it. So its area is inexact. Tag "
        "the patch in the mesher.");
  }
  if (failure = communicator.first_text(failure); !failure.empty()) import.warnings.push_back(failure);
  std::vector<Index> cells;
  for (const auto& [kind, cell] : stamps.labels) {
    if (cell != none && kinds.contains(kind)) cells.push_back(cell);
  }
  return cells;
}

}  // namespace vem
