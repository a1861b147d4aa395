#include "vem/agglomeration/stacked_cells.hpp"

#include "vem/base/threads.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// A cube scores 3, a column through a whole plate 2, and a layer about its width over its thickness.
constexpr double stacked_score = 12;

struct Surface {
  /// The sum of area × n nᵀ.
  std::array<Vec3, 3> facing;
  double inner_area = 0;

  /// Whether the area that it shares with neighbours is large beside its narrowest section.
  [[nodiscard]] bool is_stacked(int dimension) const {
    const double total = facing[0].x + facing[1].y + facing[2].z;
    // The least eigenvalue is at least 4 det / trace², which settles most cells.
    const double bound = 4 * dot(cross(facing[0], facing[1]), facing[2]) / (total * total);
    return inner_area > stacked_score * bound &&
           inner_area > stacked_score * principal_axes(facing).values[dimension - 1];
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
  std::vector<char> stacked(cell_count);
  parallel_for(cell_count, light_grain, [&](Index cell, int /*thread*/) {
    stacked[cell] = static_cast<char>(surfaces[cell].is_stacked(fine.dimension));
  });
  for (Index cell = 0; cell < count(anisotropic); ++cell) {
    if (anisotropic[cell]) stacked[labels[cell]] = 1;
  }
  for (Index face = 0; face < faces.loops.size(); ++face) {
    const auto [first, second] = faces.cells[face];
    if (stacked[first] == 0 && (second == none || stacked[second] == 0)) continue;
    faces.tags[face] = CoarseFaces::never_fuses;
    for (const Index vertex : faces.loops[face]) pinned[vertex] = true;
  }
}

}  // namespace vem
