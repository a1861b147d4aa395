#include "vem/input/picked_faces.hpp"

#include <vtkGenericCell.h>

#include <algorithm>
#include <iomanip>

#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/subdivision.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/input/array_values.hpp"
#include "vem/input/flatten.hpp"
#include "vem/io/scanner.hpp"
#include "vem/io/text_output.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/problem/expression.hpp"

namespace vem::pipeline {
namespace {

/// Polygons, or segments in 2D.
struct Shapes {
  std::vector<Vec3> points;
  Lists loops;

  void add(vtkCell& side) {
    const int corners =
        side.GetCellDimension() == 1 ? 2 : std::min<int>(side.GetNumberOfEdges(), side.GetNumberOfPoints());
    for (int i = 0; i < corners; ++i) {
      const double* x = side.GetPoints()->GetPoint(side.GetCellType() == VTK_PIXEL && i > 1 ? 5 - i : i);
      loops.values.push_back(count(points));
      points.push_back({x[0], x[1], x[2]});
    }
    loops.close_list();
  }

  [[nodiscard]] bool holds(Index shape, const Vec3& point, double slack) const {
    const auto loop = loops[shape];
    if (loop.size() == 2) return distance_to_segment(point, points[loop[0]], points[loop[1]]) <= slack;
    return std::abs(dot(point - points[loop[0]], normalized(area_vector(points, loop)))) <= slack &&
           covers(points, loop, point, slack);
  }

  [[nodiscard]] double measure() const {
    double sum = 0;
    for (Index shape = 0; shape < loops.size(); ++shape) {
      const auto loop = loops[shape];
      sum += norm(loop.size() == 2 ? points[loop[1]] - points[loop[0]] : area_vector(points, loop));
    }
    return sum;
  }
};

Shapes parse_shapes(const std::string& name, const std::string& text) {
  Scanner numbers(text, "The selection " + quoted_name(name));
  Shapes shapes;
  while (numbers.find_word()) {
    const Index first = count(shapes.points);
    const Index points = numbers.item_count("the number of points", 3);
    const Index loops = numbers.item_count("the number of polygons", 3);
    for (Index i = 0; i < points; ++i) shapes.points.push_back(numbers.point());
    for (Index i = 0; i < loops; ++i) {
      for (Index left = numbers.integer("the number of corners", 2, points + 1); left > 0; --left)
        shapes.loops.values.push_back(first + numbers.integer("a point number", 0, points));
      shapes.loops.close_list();
    }
  }
  return shapes;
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

void add_group(const std::string& name, const std::vector<bool>& members, NamedGroups& groups) {
  const Index set = groups.sets.size();
  groups.sets.push_back({count(groups.names)});
  groups.names.push_back({name});
  const Lists earlier = std::exchange(groups.face_sets, {});
  for (Index face = 0; face < count(members); ++face) {
    if (members[face]) groups.face_sets.values.push_back(set);
    groups.face_sets.push_back(face < earlier.size() ? earlier[face] : std::span<const Index>());
  }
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
    if (cell->GetCellDimension() == mesh.dimension - 1) direct.add(*cell);
    if (cell->GetCellDimension() != mesh.dimension) continue;
    for (int side = 0; side < (mesh.dimension == 3 ? cell->GetNumberOfFaces() : cell->GetNumberOfEdges());
         ++side)
      of_solids.add(*(mesh.dimension == 3 ? cell->GetFace(side) : cell->GetEdge(side)));
  }
  const std::vector<bool> is_picked = faces_on(direct, mesh, boundary);
  const std::vector<bool> is_of_solid = faces_on(of_solids, mesh, boundary);
  Shapes shapes;
  std::vector<Index> places(mesh.vertex_count(), none);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto is_seen = [&] {
      return mesh.dimension == 2 || dot(eye - face_centroid(mesh, face), face_vector(mesh, face)) > 0;
    };
    if (!is_picked[face] && !(is_of_solid[face] && mesh.is_boundary(face) && is_seen())) continue;
    for (const Index vertex : mesh.face_vertices[face]) {
      if (places[vertex] == none) {
        places[vertex] = count(shapes.points);
        shapes.points.push_back(mesh.points[vertex]);
      }
      shapes.loops.values.push_back(places[vertex]);
    }
    shapes.loops.close_list();
  }
  std::string own = shapes.points.empty() ? "" : message(shapes.points.size(), ' ', shapes.loops.size(), ' ');
  append_points(shapes.points, own);
  append_lists(shapes.loops, own);
  std::replace(own.begin(), own.end(), '\n', ' ');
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
    const Shapes shapes = parse_shapes(name, selections[1]);
    const std::vector<bool> members = faces_on(shapes, mesh, boundary);
    add_group(name, members, problem.groups);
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
