#include "vem/import/grid_cells.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDataSetAttributes.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <bit>
#include <cmath>

#include "vem/base/matching.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/hull.hpp"
#include "vem/import/polyhedron_faces.hpp"

namespace vem {
namespace {

/// The linear type whose corners come first in a curved cell's point list.
int linear_type(int type) {
  switch (type) {
    case VTK_QUADRATIC_EDGE:
    case VTK_CUBIC_LINE:
    case VTK_LAGRANGE_CURVE:
    case VTK_BEZIER_CURVE:
      return VTK_LINE;
    case VTK_QUADRATIC_TRIANGLE:
    case VTK_BIQUADRATIC_TRIANGLE:
    case VTK_LAGRANGE_TRIANGLE:
    case VTK_BEZIER_TRIANGLE:
      return VTK_TRIANGLE;
    case VTK_QUADRATIC_QUAD:
    case VTK_BIQUADRATIC_QUAD:
    case VTK_QUADRATIC_LINEAR_QUAD:
    case VTK_LAGRANGE_QUADRILATERAL:
    case VTK_BEZIER_QUADRILATERAL:
      return VTK_QUAD;
    case VTK_QUADRATIC_POLYGON:
      return VTK_POLYGON;
    case VTK_QUADRATIC_TETRA:
    case VTK_LAGRANGE_TETRAHEDRON:
    case VTK_BEZIER_TETRAHEDRON:
      return VTK_TETRA;
    case VTK_QUADRATIC_HEXAHEDRON:
    case VTK_TRIQUADRATIC_HEXAHEDRON:
    case VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON:
    case VTK_LAGRANGE_HEXAHEDRON:
    case VTK_BEZIER_HEXAHEDRON:
      return VTK_HEXAHEDRON;
    case VTK_QUADRATIC_WEDGE:
    case VTK_QUADRATIC_LINEAR_WEDGE:
    case VTK_BIQUADRATIC_QUADRATIC_WEDGE:
    case VTK_LAGRANGE_WEDGE:
    case VTK_BEZIER_WEDGE:
      return VTK_WEDGE;
    case VTK_QUADRATIC_PYRAMID:
    case VTK_TRIQUADRATIC_PYRAMID:
    case VTK_LAGRANGE_PYRAMID:
    case VTK_BEZIER_PYRAMID:
      return VTK_PYRAMID;
    default:
      return type;
  }
}

Lists pattern(std::initializer_list<std::initializer_list<Index>> polygons) {
  Lists lists;
  for (const auto polygon : polygons) lists.push_back(polygon);
  return lists;
}

Lists prism_pattern(Index sides) {
  Lists faces;
  for (Index i = sides - 1; i >= 0; --i) faces.values.push_back(i);
  faces.close_list();
  for (Index i = 0; i < sides; ++i) faces.values.push_back(sides + i);
  faces.close_list();
  for (Index i = 0; i < sides; ++i) {
    for (const Index corner : {i, (i + 1) % sides, sides + (i + 1) % sides, sides + i})
      faces.values.push_back(corner);
    faces.close_list();
  }
  return faces;
}

struct Shape {
  Index corners = 0;
  Lists polygons;
};

/// The types with a fixed number of corners. The others have none here.
const std::array<Shape, VTK_HEXAGONAL_PRISM + 1>& fixed_shapes() {
  static const auto shapes = [] {
    std::array<Shape, VTK_HEXAGONAL_PRISM + 1> table;
    table[VTK_LINE] = {2, pattern({{0, 1}})};
    table[VTK_TRIANGLE] = {3, pattern({{0, 1, 2}})};
    table[VTK_QUAD] = {4, pattern({{0, 1, 2, 3}})};
    table[VTK_PIXEL] = {4, pattern({{0, 1, 3, 2}})};
    table[VTK_TETRA] = {4, pattern({{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}})};
    table[VTK_PYRAMID] = {5, pattern({{3, 2, 1, 0}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}})};
    table[VTK_WEDGE] = {6, prism_pattern(3)};
    table[VTK_HEXAHEDRON] = {8, prism_pattern(4)};
    table[VTK_VOXEL] = {8, prism_pattern(4)};
    for (Index& corner : table[VTK_VOXEL].polygons.values) corner ^= corner >> 1 & 1;
    table[VTK_PENTAGONAL_PRISM] = {10, prism_pattern(5)};
    table[VTK_HEXAGONAL_PRISM] = {12, prism_pattern(6)};
    return table;
  }();
  return shapes;
}

void append_hull(std::span<const Vec3> points, std::span<const Index> ids, Lists& polygons) {
  std::vector<Vec3> corners;
  for (const Index id : ids) corners.push_back(points[id]);
  const auto is_finite = [](const Vec3& corner) { return std::isfinite(norm(corner)); };
  Lists faces = std::all_of(corners.begin(), corners.end(), is_finite) ? convex_hull(corners) : Lists{};
  // Without a hull the points still go through, so that the checks name what is wrong with them.
  if (faces.size() == 0) return polygons.push_back(ids);
  for (Index& corner : faces.values) corner = ids[corner];
  for (Index face = 0; face < faces.size(); ++face) polygons.push_back(faces[face]);
}

void append_strip(std::span<const Index> ids, Lists& polygons) {
  const Index before = polygons.size();
  for (Index i = 2; i < count(ids); ++i) {
    // Strips turn corners with triangles that repeat a point.
    if (ids[i] == ids[i - 1] || ids[i] == ids[i - 2] || ids[i - 1] == ids[i - 2]) continue;
    polygons.push_back({ids[i - 2 + i % 2], ids[i - 1 - i % 2], ids[i]});
  }
  if (polygons.size() == before) polygons.push_back(ids);
}

/// Reads cells on one thread.
class CellReader {
 public:
  CellReader(vtkUnstructuredGrid* grid, const std::vector<Vec3>* points)
      : grid_(*grid), cells_(*grid->GetCells()), points_(*points) {}

  void append(Index cell, Lists& polygons) {
    const int type = linear_type(grid_.GetCellType(cell));
    if (type == VTK_POLYHEDRON) {
      const std::size_t before = polygons.values.size();
      if (!append_polyhedron_faces(grid_, cell, polygons))
        fail("The faces of cell ", cell, " are corrupt. Repair the file.");
      return check_size(cell, polygons.values.size() - before);
    }
    std::span<const Index> ids = point_ids(cell);
    if (type <= VTK_HEXAGONAL_PRISM && shapes_[type].corners > 0) {
      const Shape& shape = shapes_[type];
      if (count(ids) < shape.corners)
        fail("Cell ", cell, " has too few points for its type. Repair the file.");
      const auto start = static_cast<std::int64_t>(polygons.values.size());
      for (const Index corner : shape.polygons.values) polygons.values.push_back(ids[corner]);
      for (Index p = 1; p <= shape.polygons.size(); ++p)
        polygons.offsets.push_back(start + shape.polygons.offsets[p]);
    } else if (type == VTK_POLY_LINE) {
      for (Index i = 1; i < count(ids); ++i) polygons.push_back({ids[i - 1], ids[i]});
    } else if (type == VTK_TRIANGLE_STRIP) {
      append_strip(ids, polygons);
    } else if (type == VTK_CONVEX_POINT_SET) {
      check_size(cell, ids.size());
      append_hull(points_, ids, polygons);
    } else {
      check_size(cell, ids.size());
      polygons.push_back(grid_.GetCellType(cell) == VTK_QUADRATIC_POLYGON ? ids.first(ids.size() / 2) : ids);
    }
  }

 private:
  static void check_size(Index cell, std::size_t corners) {
    if (corners <= most_corners_of_a_cell) return;
    fail("Cell ", cell, " has ", corners, " corners, and the limit is ", most_corners_of_a_cell,
         ". Split it.");
  }

  std::span<const Index> point_ids(Index cell) {
    vtkIdType size = 0;
    const vtkIdType* ids = nullptr;
    cells_.GetCellAtId(cell, size, ids, scratch_);
    ids_.resize(size);
    for (vtkIdType i = 0; i < size; ++i) {
      if (ids[i] < 0 || ids[i] >= count(points_))
        fail("Cell ", cell, " names a point that does not exist. Repair the file.");
      ids_[i] = static_cast<Index>(ids[i]);
    }
    return ids_;
  }

  vtkUnstructuredGrid& grid_;
  vtkCellArray& cells_;
  const std::vector<Vec3>& points_;
  const std::array<Shape, VTK_HEXAGONAL_PRISM + 1>& shapes_ = fixed_shapes();
  vtkNew<vtkIdList> scratch_;
  std::vector<Index> ids_;
};

}  // namespace

int cell_dimension(int vtk_type) {
  const int type = linear_type(vtk_type);
  if (type == VTK_EMPTY_CELL) return none;
  if (type <= VTK_POLY_VERTEX) return 0;
  if (type <= VTK_POLY_LINE) return 1;
  if (type <= VTK_QUAD) return 2;
  if (type <= VTK_HEXAGONAL_PRISM || type == VTK_POLYHEDRON || type == VTK_CONVEX_POINT_SET) return 3;
  fail("Cells of VTK type ", vtk_type, " cannot be read. Apply Tessellate or Tetrahedralize first.");
}

bool is_curved_type(int vtk_type) { return linear_type(vtk_type) != vtk_type; }

void check_cell_count(vtkDataSet& data) {
  if (std::max(data.GetNumberOfCells(), data.GetNumberOfPoints() / 8) <= most_cells_of_a_rank) return;
  fail("The mesh has ", data.GetNumberOfCells(), " cells and ", data.GetNumberOfPoints(),
       " points, and the limit is ", most_cells_of_a_rank, " cells on one rank. Run ParaView on more ranks.");
}

bool is_foreign_cell(int ghost_type) {
  return (ghost_type & (vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL |
                        vtkDataSetAttributes::REFINEDCELL)) != 0;
}

std::vector<bool> find_foreign_cells(vtkDataSet& data) {
  std::vector<bool> foreign;
  const auto mark = [&](vtkIdType cell) {
    foreign.resize(data.GetNumberOfCells(), false);
    foreign[cell] = true;
  };
  const auto values = [](vtkUnsignedCharArray* ghosts, vtkIdType size) {
    return ghosts == nullptr ? std::span<unsigned char>()
                             : std::span(ghosts->GetPointer(0), std::min(size, ghosts->GetNumberOfValues()));
  };
  const auto cell_ghosts = values(data.GetCellGhostArray(), data.GetNumberOfCells());
  for (Index cell = 0; cell < count(cell_ghosts); ++cell) {
    if (is_foreign_cell(cell_ghosts[cell])) mark(cell);
  }
  const auto point_ghosts = values(data.GetPointGhostArray(), data.GetNumberOfPoints());
  const auto hides = [](int ghost_type) { return (ghost_type & vtkDataSetAttributes::HIDDENPOINT) != 0; };
  if (std::none_of(point_ghosts.begin(), point_ghosts.end(), hides)) return foreign;
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
    data.GetCellPoints(cell, points);
    for (const vtkIdType point : *points) {
      if (point >= 0 && point < count(point_ghosts) && hides(point_ghosts[point])) mark(cell);
    }
  }
  return foreign;
}

GridSurvey survey_grid(vtkUnstructuredGrid& grid) {
  check_cell_count(grid);
  GridSurvey survey;
  survey.dimensions.assign(grid.GetNumberOfCells(), none);
  if (survey.dimensions.empty()) return survey;
  const std::vector<bool> foreign = find_foreign_cells(grid);
  for (Index cell = 0; cell < count(survey.dimensions); ++cell) {
    if (!foreign.empty() && foreign[cell]) continue;
    const int type = grid.GetCellType(cell);
    const int dimension = cell_dimension(type);
    survey.dimensions[cell] = static_cast<std::int8_t>(dimension);
    survey.highest_dimension = std::max(survey.highest_dimension, dimension);
    survey.has_curved_cells |= is_curved_type(type);
  }
  return survey;
}

std::vector<Vec3> read_points(vtkUnstructuredGrid& grid) {
  std::vector<Vec3> points(grid.GetNumberOfPoints());
  for (Index point = 0; point < count(points); ++point) {
    std::array<double, 3> x{};
    grid.GetPoints()->GetPoint(point, x.data());
    points[point] = {x[0], x[1], x[2]};
  }
  return points;
}

std::vector<GlobalIndex> read_global_ids(vtkUnstructuredGrid& grid) {
  vtkDataArray& array = *grid.GetPointData()->GetGlobalIds();
  std::vector<GlobalIndex> ids(grid.GetNumberOfPoints(), none);
  for (vtkIdType point = 0; point < std::min<vtkIdType>(count(ids), array.GetNumberOfTuples()); ++point) {
    const double id = array.GetComponent(point, 0);
    if (id >= 0 && id < static_cast<double>(std::numeric_limits<GlobalIndex>::max()))
      ids[point] = static_cast<GlobalIndex>(id);
  }
  return ids;
}

std::uint64_t hash_of_data(vtkUnstructuredGrid& grid, Index cell) {
  vtkCellData& data = *grid.GetCellData();
  std::uint64_t hash = 0;
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    vtkDataArray* array = data.GetArray(index);
    if (array == nullptr || array == data.GetGlobalIds() || cell >= array->GetNumberOfTuples()) continue;
    for (int component = 0; component < array->GetNumberOfComponents(); ++component) {
      // Adding zero makes the two zeros one.
      const double value = array->GetComponent(cell, component) + 0.0;
      hash = scramble(hash + (std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value)));
    }
  }
  return hash;
}

void read_cells(vtkUnstructuredGrid& grid, const GridSurvey& survey, Draft& draft) {
  CellSoup& soup = draft.soup;
  soup.first_polygon.assign(1, 0);
  soup.polygons.clear();
  draft.origins.clear();
  const Index cells = count(survey.dimensions);
  if (cells == 0) return;
  std::vector<Index> sizes(cells, 0);
  PerThread<CellReader> readers(&grid, &soup.points);
  soup.polygons = parallel_lists(cells, light_grain, [&](Index cell, Lists& polygons, int thread) {
    if (survey.dimensions[cell] != soup.dimension) return;
    const Index before = polygons.size();
    readers[thread].append(cell, polygons);
    sizes[cell] = polygons.size() - before;
  });
  if (soup.polygons.values.size() > std::numeric_limits<Index>::max()) {
    fail("The mesh has over two billion face corners on one rank. Run ParaView on more ranks.");
  }
  for (Index cell = 0; cell < cells; ++cell) {
    if (survey.dimensions[cell] != soup.dimension) continue;
    if (soup.dimension == 3) {
      soup.first_polygon.push_back(soup.first_polygon.back() + sizes[cell]);
      draft.origins.push_back(cell);
    } else {
      draft.origins.insert(draft.origins.end(), sizes[cell], cell);
    }
  }
}

}  // namespace vem
