#include "vem/io/cell_shapes.hpp"

#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkTetra.h>
#include <vtkWedge.h>
#include <array>
#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

/// Edges come in VTK's order, and after them the middles of faces and of the cell.
std::vector<std::vector<int>> supports_of(int dimension, int corners) {
  if (dimension == 1) return {{0, 1}};
  if (dimension == 2 && corners == 3) return {{0, 1}, {1, 2}, {2, 0}, {0, 1, 2}};
  if (dimension == 2) return {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 1, 2, 3}};
  if (corners == 4) return {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  if (corners == 5) return {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}};
  if (corners == 6)
    return {{0, 1}, {1, 2}, {2, 0}, {3, 4},       {4, 5},       {5, 3},
            {0, 3}, {1, 4}, {2, 5}, {0, 1, 3, 4}, {1, 2, 4, 5}, {0, 2, 3, 5}};
  return {{0, 1},
          {1, 2},
          {2, 3},
          {3, 0},
          {4, 5},
          {5, 6},
          {6, 7},
          {7, 4},
          {0, 4},
          {1, 5},
          {2, 6},
          {3, 7},
          {0, 3, 4, 7},
          {1, 2, 5, 6},
          {0, 1, 4, 5},
          {2, 3, 6, 7},
          {0, 1, 2, 3},
          {4, 5, 6, 7},
          {0, 1, 2, 3, 4, 5, 6, 7}};
}

void list_sides(CellShape& shape) {
  const vtkNew<vtkGenericCell> cell;
  cell->SetCellType(shape.vtk_type);
  for (int node = 0; node < shape.nodes; ++node) cell->GetPointIds()->SetId(node, node);
  const int sides = shape.dimension == 3   ? cell->GetNumberOfFaces()
                    : shape.dimension == 2 ? cell->GetNumberOfEdges()
                                           : 0;
  for (int i = 0; i < sides; ++i) {
    vtkCell* side = shape.dimension == 3 ? cell->GetFace(i) : cell->GetEdge(i);
    CellShape::Side& added = shape.sides.emplace_back(CellShape::Side{side->GetCellType(), {}, 0});
    for (const vtkIdType node : *side->GetPointIds()) {
      added.nodes.push_back(static_cast<int>(node));
      if (node < shape.corners) added.corners |= 1U << node;
    }
  }
}

void find_mirror(CellShape& shape) {
  const bool has_triangular_base = shape.corners == 4 || shape.corners == 6;
  const std::array<int, 8> corners =
      has_triangular_base ? std::array{0, 2, 1, 3, 5, 4, 6, 7} : std::array{0, 3, 2, 1, 4, 7, 6, 5};
  for (std::vector<int> support : shape.supports) {
    for (int& corner : support) corner = corners[corner];
    const auto is_it = [&](const std::vector<int>& other) {
      return std::is_permutation(other.begin(), other.end(), support.begin(), support.end());
    };
    shape.mirrored.push_back(static_cast<int>(
        std::find_if(shape.supports.begin(), shape.supports.end(), is_it) - shape.supports.begin()));
  }
}

std::vector<CellShape> list_shapes() {
  std::vector<CellShape> shapes{{VTK_VERTEX, 0, 1, 1},
                                {VTK_LINE, 1, 2, 2},
                                {VTK_QUADRATIC_EDGE, 1, 2, 3},
                                {VTK_TRIANGLE, 2, 3, 3},
                                {VTK_QUADRATIC_TRIANGLE, 2, 3, 6},
                                {VTK_QUAD, 2, 4, 4},
                                {VTK_QUADRATIC_QUAD, 2, 4, 8},
                                {VTK_BIQUADRATIC_QUAD, 2, 4, 9},
                                {VTK_TETRA, 3, 4, 4},
                                {VTK_QUADRATIC_TETRA, 3, 4, 10},
                                {VTK_PYRAMID, 3, 5, 5},
                                {VTK_QUADRATIC_PYRAMID, 3, 5, 13},
                                {VTK_WEDGE, 3, 6, 6},
                                {VTK_QUADRATIC_WEDGE, 3, 6, 15},
                                {VTK_BIQUADRATIC_QUADRATIC_WEDGE, 3, 6, 18},
                                {VTK_HEXAHEDRON, 3, 8, 8},
                                {VTK_QUADRATIC_HEXAHEDRON, 3, 8, 20},
                                {VTK_TRIQUADRATIC_HEXAHEDRON, 3, 8, 27}};
  for (CellShape& shape : shapes) {
    for (int corner = 0; corner < shape.corners; ++corner) shape.supports.push_back({corner});
    const std::vector<std::vector<int>> middles = supports_of(shape.dimension, shape.corners);
    shape.supports.insert(shape.supports.end(), middles.begin(),
                          middles.begin() + (shape.nodes - shape.corners));
    list_sides(shape);
    if (shape.dimension == 3) find_mirror(shape);
  }
  return shapes;
}

}  // namespace

bool vtk_mirrors_wedges() {
  const vtkNew<vtkWedge> wedge;
  for (int i = 0; i < 6; ++i) {
    wedge->PointIds->SetId(i, i);
    wedge->Points->SetPoint(i, i % 3 == 1 ? 1 : 0, i % 3 == 2 ? 1 : 0, i < 3 ? 0 : 1);
  }
  const vtkNew<vtkIdList> ids;
  const vtkNew<vtkPoints> tetrahedra;
  wedge->Triangulate(0, ids, tetrahedra);
  std::array<std::array<double, 3>, 4> first{};
  for (int i = 0; i < 4; ++i) tetrahedra->GetPoint(i, first[i].data());
  return vtkTetra::ComputeVolume(first[0].data(), first[1].data(), first[2].data(), first[3].data()) < 0;
}

bool CellShape::is_inside_out(std::span<const Vec3> points, std::span<const Index> cell) const {
  static const bool has_mirrored_wedges = vtk_mirrors_wedges();
  if (dimension < 3) return false;
  const int base = corners == 4 || corners == 6 ? 3 : 4;
  Vec3 rise;
  for (int corner = 0; corner < corners; ++corner)
    rise += (points[cell[corner]] - points[cell[0]]) / (corner < base ? -base : corners - base);
  return (dot(area_vector(points, cell.first(base)), rise) < 0) != (corners == 6 && has_mirrored_wedges);
}

const CellShape* find_shape(int dimension, int nodes) {
  static const std::vector<CellShape> shapes = list_shapes();
  const auto found = std::find_if(shapes.begin(), shapes.end(), [&](const CellShape& shape) {
    return shape.dimension == dimension && shape.nodes == nodes;
  });
  return found == shapes.end() ? nullptr : &*found;
}

}  // namespace vem
