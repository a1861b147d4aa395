#include "vem/cut/checks.hpp"

#include <vtkUnstructuredGrid.h>

#include <map>

#include "vem/geometry/polygon.hpp"
#include "vem/import/contacts.hpp"
#include "vem/import/grid.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::cutting {
namespace {

/// What is left of a measure, and how much of that rounding can explain.
struct Balance {
  double rest = 0;
  double margin = 0;
  Vec3 place;

  [[nodiscard]] bool is_off() const { return !(std::abs(rest) <= margin); }
};

}  // namespace

std::optional<Vec3> find_lost_measure(const Facets& facets, const Skeleton& skeleton, const CutMesh& result) {
  const double margin = 2 * facets.tolerance;
  const bool is_flat = facets.dimension == 2;
  std::map<Index, Balance> regions;
  std::vector<Balance> walls(skeleton.labels.size());
  for (Index wall = 0; wall < count(walls); ++wall) {
    for (const Index facet : skeleton.wall_facets[wall]) {
      const auto loop = facets.loops[facet];
      const Vec3& corner = facets.points[loop[0]];
      const Vec3 vector =
          is_flat ? cross(facets.points[loop[1]] - corner, facets.up) : area_vector(facets.points, loop);
      walls[wall].rest += norm(vector);
      walls[wall].place = corner;
      for (int side = 0; side < 2; ++side) {
        if (facets.labels[facet].regions[side] == none) continue;
        Balance& region =
            regions.try_emplace(facets.labels[facet].regions[side], Balance{0, 0, corner}).first->second;
        region.rest += (1 - 2 * side) * dot(corner - region.place, vector) / facets.dimension;
        region.margin += margin * norm(vector);
      }
    }
  }
  const Mesh& mesh = result.mesh;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    regions[result.cell_regions[cell]].rest -= cell_measure(mesh, cell);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (result.face_walls[face] == none) {
      if (mesh.is_boundary(face)) return face_centroid(mesh, face);
      continue;
    }
    Balance& wall = walls[result.face_walls[face]];
    wall.rest -= norm(face_vector(mesh, face));
    wall.margin += 4 * margin * (is_flat ? 1 : bounds(mesh.points, mesh.face_vertices[face]).diagonal());
  }
  for (const Balance& wall : walls) {
    if (wall.is_off()) return wall.place;
  }
  for (const auto& [number, region] : regions) {
    if (region.is_off()) return region.place;
  }
  return {};
}

Verdict read_back(const Mesh& mesh, const CutOptions& options, const Progress& progress) {
  CellWriter writer;
  add_cells(disconnect(mesh), writer);
  const Import import =
      import_grid(*make_grid(mesh.points, writer, options.rounds_to_float ? VTK_FLOAT : VTK_DOUBLE),
                  {.weld_points = options.weld_points, .tolerate_defects = true, .progress = progress});
  Verdict verdict{{}, import.warnings};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (import.defects[cell] != Defect::sound) verdict.defective_cells.push_back(cell);
  }
  if (!verdict.defective_cells.empty())
    verdict.defect = cell_moments(mesh, verdict.defective_cells[0]).centroid;
  if (verdict.warnings.empty() && !verdict.defect) return verdict;
  Skin skin;
  std::vector<Index> cells;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    cells.push_back(mesh.face_cells[face][0]);
    skin.add(mesh.points, mesh.face_vertices[face], mesh.cell_vertices[cells.back()]);
  }
  for (const auto& [a, b, kind] : find_contacts(skin, mesh.precision)) {
    if (kind != Contact::Kind::gap && kind != Contact::Kind::slit) continue;
    const auto size = [&](Index face) { return bounds(skin.points, skin.loops[face]).diagonal(); };
    verdict.cells_at_slots.push_back(cells[size(a) < size(b) ? a : b]);
  }
  return verdict;
}

}  // namespace vem::cutting
