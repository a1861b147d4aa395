#include "vem/agglomeration/stacked_cells.hpp"

#include "vem/base/threads.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// A cell's score is the area that it shares with neighbours over its narrowest section. A cube scores 3, a
// column through a whole plate 2, and a layer about its width over its thickness.
constexpr double stacked_score = 12;
constexpr double flat_score = 6;

struct Surface {
  /// The sum of area × n nᵀ.
  std::array<Vec3, 3> facing;
  double inner_area = 0;

  /// The area of its narrowest section, or a lower bound if that shows it to be chunky.
  [[nodiscard]] double section(int dimension) const {
    const double total = facing[0].x + facing[1].y + facing[2].z;
    // The least eigenvalue is at least 4 det / trace², which settles most cells.
    const double bound = 4 * dot(cross(facing[0], facing[1]), facing[2]) / (total * total);
    return inner_area <= flat_score * bound ? bound : principal_axes(facing).values[dimension - 1];
  }
};

}  // namespace

void protect_stacked_cells(const Mesh& fine, std::span<const Index> labels,
                           const std::vector<bool>& anisotropic, Index cell_count, CoarseFaces& faces,
                           std::vector<bool>& pinned) {
  std::vector<Surface> surfaces(cell_count);
  for (Index face = 0; face < fine.face_count(); ++face) {
    if (faces.labels[face] == none) continue;
    const Vec3 vector = face_vector(fine, face);
    const double area = norm(vector);
    for (const Index cell : faces.cells[faces.labels[face]]) {
      if (cell == none) continue;
      for (int i = 0; i < 3; ++i) surfaces[cell].facing[i] += vector[i] / area * vector;
      if (!fine.is_boundary(face)) surfaces[cell].inner_area += area;
    }
  }
  std::vector<double> sections(cell_count);
  parallel_for(cell_count, light_grain,
               [&](Index cell, int /*thread*/) { sections[cell] = surfaces[cell].section(fine.dimension); });
  const auto scores = [&](Index cell, double score) {
    return surfaces[cell].inner_area > score * sections[cell];
  };

  // One flat layer between chunky cells does not lock, so a cell must lie on another flat one, or on a cut.
  std::vector<double> on_flat(cell_count, 0);
  for (Index face = 0; face < fine.face_count(); ++face) {
    if (faces.labels[face] == none || fine.is_boundary(face)) continue;
    const auto [first, second] = faces.cells[faces.labels[face]];
    if (!scores(first, flat_score) || (second != none && !scores(second, flat_score))) continue;
    const double area = norm(face_vector(fine, face));
    on_flat[first] += area;
    if (second != none) on_flat[second] += area;
  }
  std::vector<bool> stacked(cell_count);
  for (Index cell = 0; cell < cell_count; ++cell)
    stacked[cell] = scores(cell, stacked_score) && on_flat[cell] > flat_score / 2 * sections[cell];
  for (Index cell = 0; cell < count(anisotropic); ++cell) {
    if (anisotropic[cell]) stacked[labels[cell]] = true;
  }
  for (Index face = 0; face < faces.loops.size(); ++face) {
    const auto [first, second] = faces.cells[face];
    if (!stacked[first] && (second == none || !stacked[second])) continue;
    faces.tags[face] = CoarseFaces::never_fuses;
    for (const Index vertex : faces.loops[face]) pinned[vertex] = true;
  }
}

}  // namespace vem
