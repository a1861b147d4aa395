#include "vem/input/picked_faces.hpp"

#include <vtkGenericCell.h>

#include <algorithm>
#include <iomanip>

#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/subdivision.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/input/array_values.hpp"
#include "vem/input/face_shapes.hpp"
#include "vem/input/flatten.hpp"
#include "vem/input/named_groups.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/problem/expression.hpp"

namespace vem::pipeline {
namespace {

void add_side(vtkCell& side, Shapes& shapes) {
  const int corners =
      side.GetCellDimension() == 1 ? 2 : std::min<int>(side.GetNumberOfEdges(), side.GetNumberOfPoints());
  for (int i = 0; i < corners; ++i) {
    const double* x = side.GetPoints()->GetPoint(side.GetCellType() == VTK_PIXEL && i > 1 ? 5 - i : i);
    shapes.loops.values.push_back(count(shapes.points));
    shapes.points.push_back({x[0], x[1], x[2]});
  }
  shapes.loops.close_list();
}

/// For each face, whether it is an outer or a tagged one that lies mostly on the shapes.
std::vector<bool> faces_on(const Shapes& shapes, const Mesh& mesh, const BoundaryCells& boundary) {
  std::vector<Box> boxes;
  for (Index shape = 0; shape < shapes.loops.size(); ++shape)
    boxes.push_back(bounds(shapes.points, shapes.loops[shape]));
  const BoxTree tree(boxes);
  std::vector<bool> lies_on(mesh.face_count(), false);
  std::vector<Simplex> tiles;
  std::vector<Simplex> pieces;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face) && (!boundary.any || boundary.of_faces[face].empty())) continue;
    const double slack =
        10 * tolerance(bounds(mesh.points, mesh.face_vertices[face]).diagonal(), mesh.precision);
    tiles.clear();
    pieces.clear();
    tile_polygon(mesh.points, mesh.face_vertices[face], tiles);
    for (const Simplex& tile : tiles) subdivide(tile, mesh.dimension - 1, pieces);
    double lead = 0;
    for (const Simplex& piece : pieces) {
      const Vec3 centre = centre_of(piece, mesh.dimension - 1);
      bool is_held = false;
      tree.search(Box{centre, centre}.grown(slack),
                  [&](Index shape) { is_held = is_held || shapes.holds(shape, centre, slack); });
      lead += is_held ? piece.measure : -piece.measure;
    }
    lies_on[face] = lead > 0;
  }
  return lies_on;
}

}  // namespace

std::string describe_picked_faces(const Input& input, const BoundaryCells& boundary, vtkDataObject* selected,
                                  const Vec3& eye) {
  const Mesh& mesh = input.mesh;
  Shapes direct;
  Shapes of_solids;
  const vtkSmartPointer<vtkUnstructuredGrid> grid = flatten(selected).grid;
  vtkNew<vtkGenericCell> cell;
  for (vtkIdType id = 0; id < grid->GetNumberOfCells(); ++id) {
    grid->GetCell(id, cell);
    if (cell->GetCellDimension() == mesh.dimension - 1) add_side(*cell, direct);
    if (cell->GetCellDimension() != mesh.dimension) continue;
    for (int side = 0; side < (mesh.dimension == 3 ? cell->GetNumberOfFaces() : cell->GetNumberOfEdges());
         ++side)
      add_side(*(mesh.dimension == 3 ? cell->GetFace(side) : cell->GetEdge(side)), of_solids);
  }
  std::vector<bool> is_picked = faces_on(direct, mesh, boundary);
  const std::vector<bool> is_of_solid = faces_on(of_solids, mesh, boundary);

  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto is_seen = [&] {
      return mesh.dimension == 2 || dot(eye - face_centroid(mesh, face), face_vector(mesh, face)) > 0;
    };
    if (is_of_solid[face] && mesh.is_boundary(face) && is_seen()) is_picked[face] = true;
  }
  const std::string own = Shapes::among(mesh.points, mesh.face_vertices, is_picked).text();
  std::string text;
  for (const std::string& block : names_on_any_rank({own}, mesh.communicator())) text += block;
  return text;
}

std::vector<std::string> add_picked_groups(const Input& input, const BoundaryCells& boundary,
                                           std::span<const std::string> selections, Problem& problem) {
  const Mesh& mesh = input.mesh;
  std::vector<GroupPattern> patterns;
  for (const std::string& text : problem.expressions()) {
    for (const GroupPattern& pattern : groups_in(text)) patterns.push_back(pattern);
  }
  std::vector<std::string> warnings;
  for (; selections.size() >= 2; selections = selections.subspan(2)) {
    const std::string& name = selections[0];
    if (std::none_of(patterns.begin(), patterns.end(),
                     [&](const GroupPattern& pattern) { return pattern.matches(name); }))
      continue;
    const Shapes shapes = Shapes::parse("The selection " + quoted_name(name), selections[1]);
    const std::vector<bool> members = faces_on(shapes, mesh, boundary);
    add_face_group(name, members, problem.groups);
    double area = 0;
    for (Index face = 0; face < mesh.face_count(); ++face)
      area += members[face] ? norm(face_vector(mesh, face)) / (mesh.is_cut(face) ? 2 : 1) : 0;
    area = mesh.communicator().sum(area);
    constexpr double doubtful_share = 0.02;
    if (std::abs(area - shapes.measure()) <= doubtful_share * shapes.measure()) continue;
    warnings.push_back(message(std::setprecision(3), quoted_name(name), " was selected with an area of ",
                               shapes.measure(), ", and takes ", area,
                               " of this mesh, whose faces differ. Select them again."));
  }
  return warnings;
}

}  // namespace vem::pipeline
