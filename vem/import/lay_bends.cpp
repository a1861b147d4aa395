#include "vem/import/lay_bends.hpp"

#include <algorithm>
#include <set>

#include "vem/base/error.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/import/defect_report.hpp"
#include "vem/mesh/curved_cells.hpp"
#include "vem/mesh/edges.hpp"

namespace vem {
namespace {

template <class Visit>
void for_each_edge_of_faces(const Mesh& mesh, const Visit& visit) {
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto loop = mesh.face_vertices[face];
    for (std::size_t i = 0; i < loop.size(); ++i) visit(face, loop[i], loop[(i + 1) % loop.size()]);
  }
}

/// An edge that any rank has straight is straight on all.
void agree_on_straight_edges(const Mesh& mesh, BendTable& table) {
  if (!mesh.communicator().distributed()) return;
  std::vector<std::array<Index, 2>> edges;
  std::vector<Key> keys;
  std::vector<char> is_bent;
  for_each_edge_of_faces(mesh, [&](Index /*face*/, Index from, Index to) {
    if (!mesh.is_shared(from) || !mesh.is_shared(to)) return;
    keys.push_back(entity_key(mesh, edges.emplace_back(std::array{from, to})));
    is_bent.push_back(static_cast<char>(table.bends(from, to)));
  });
  Matching(mesh.communicator(), keys).combine(is_bent, [](char a, char b) { return std::min(a, b); });
  for (Index i = 0; i < count(edges); ++i) {
    if (is_bent[i] == 0) table.straighten(edges[i][0], edges[i][1]);
  }
}

/// Returns a vertex of a bent edge that tidying has divided, or has left on a polygon, and straightens those.
Index straighten_cut_edges(const CurvedSides& curved, const Import& import, BendTable& table) {
  const Mesh& mesh = import.mesh;
  Index place = none;
  for_each_edge_of_faces(mesh, [&](Index face, Index from, Index to) {
    if (count(mesh.face_vertices[face]) > 3 && table.straighten(from, to)) place = from;
  });
  if (place != none) return place;
  std::set<std::array<Index, 2>> present;
  for_each_edge_of_faces(mesh, [&](Index /*face*/, Index from, Index to) {
    if (table.bends(from, to)) present.insert({std::min(from, to), std::max(from, to)});
  });
  // Of a quadrilateral's four triangles, each has another of its edges first.
  for (const BentSide& side : curved.sides) {
    const auto [from, to] =
        std::minmax(import.point_vertices[side.corners[0]], import.point_vertices[side.corners[1]]);
    if (from != none && table.bends(from, to) && !present.contains({from, to})) return from;
  }
  return none;
}

bool leaves_its_plane(const Mesh& mesh, Index cell) {
  const Vec3 up = normalized(area_vector(mesh.points, mesh.cell_vertices[cell]));
  for (const Index face : mesh.cell_faces[cell]) {
    const CurvedSimplex* bend = mesh.bend(face);
    if (bend == nullptr) continue;
    for (const CurvedSimplex::Term& term : bend->terms) {
      if (is_real_bend(std::abs(dot(term.vector, up)) / 4, bend->flat().measure, mesh.precision)) return true;
    }
  }
  return false;
}

bool is_curved_shell(const Mesh& mesh) {
  bool is_shell = false;
  for (Index cell = 0; cell < mesh.cell_count() && mesh.dimension == 2 && !is_shell; ++cell)
    is_shell = leaves_its_plane(mesh, cell);
  return mesh.communicator().any(is_shell);
}

/// Straightening a cell changes its neighbours, so it goes on until none is left. Returns those cells.
std::vector<Index> straighten_folded_cells(const CurvedSides& curved, Import& import, BendTable& table) {
  Mesh& mesh = import.mesh;
  std::vector<Index> straightened;
  for (bool has_changed = true; has_changed;) {
    agree_on_straight_edges(mesh, table);
    mesh.bends = table.lay_on_faces();
    std::vector<char> is_folded(mesh.cell_count());
    parallel_for(mesh.cell_count(), 8 * heavy_grain, [&](Index cell, int /*thread*/) {
      is_folded[cell] = static_cast<char>(
          mesh.is_curved(cell) && (std::binary_search(curved.folded_cells.begin(), curved.folded_cells.end(),
                                                      import.cell_origins[cell]) ||
                                   is_inside_out(mesh, cell)));
    });
    const std::size_t before = straightened.size();
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (is_folded[cell] == 0) continue;
      straightened.push_back(cell);
      for (const Index face : mesh.cell_faces[cell]) table.straighten_face(face);
    }
    has_changed = mesh.communicator().any(straightened.size() > before);
  }
  return straightened;
}

}  // namespace

void lay_bends(vtkUnstructuredGrid& grid, const CurvedSides& curved, bool has_divided_faces, Import& import) {
  Mesh& mesh = import.mesh;
  const Communicator& communicator = mesh.communicator();
  if (communicator.any(curved.has_unknown_shapes)) {
    import.warnings.emplace_back(
        "Some higher-order cells are of a kind whose shape ParaView does not know, such as Lagrange "
        "pyramids. "
        "They are read by their corners, so their curved edges become straight.");
  }
  if (!communicator.any(!curved.sides.empty())) return;
  BendTable table(mesh);
  for (BentSide side : curved.sides) {
    const auto corners = std::span(side.corners).first(side.shape.dimension + 1);
    for (Index& corner : corners) corner = import.point_vertices[corner];
    if (std::find(corners.begin(), corners.end(), none) == corners.end()) table.add(side);
  }
  const Index cut_at = has_divided_faces ? straighten_cut_edges(curved, import, table) : none;
  if (const std::string place = communicator.first_text(cut_at == none ? "" : message(mesh.points[cut_at]));
      !place.empty()) {
    import.warnings.push_back("Curved edges near " + place +
                              " are read as straight, since a part or patch that was meshed apart ends on "
                              "them. Mesh the two together, or join the parts with a Bonded row.");
  }
  if (mesh.dimension == 2) mesh.bends = table.lay_on_faces();
  if (is_curved_shell(mesh)) {
    mesh.bends = {};
    import.warnings.emplace_back(
        "Quadratic and higher-order cells of a shell are read by their corners, so curved edges become "
        "straight.");
    return;
  }
  const std::vector<Index> folded = straighten_folded_cells(curved, import, table);
  mesh.bends.degree = communicator.max(mesh.bends.degree);
  const Index total = communicator.sum(count(folded));
  const std::string first = communicator.first_text(
      folded.empty() ? "" : describe_cell(grid, import.cell_origins[folded[0]], communicator));
  if (total == 0) return;
  import.warnings.push_back(message(first, " is turned inside out by its mid-nodes",
                                    total == 1 ? "" : message(", as are ", total - 1, " more"),
                                    ". Such cells are read by their corners, so their curved edges become "
                                    "straight. Refine the mesh there, or "
                                    "let the mesher optimise its high-order cells."));
}

}  // namespace vem
