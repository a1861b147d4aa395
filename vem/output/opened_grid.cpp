#include "vem/output/opened_grid.hpp"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkPointData.h>

#include <algorithm>
#include <map>

#include "vem/import/polyhedron_faces.hpp"
#include "vem/input/arrays.hpp"

namespace vem::pipeline {
namespace {

/// For each cell of the grid that needs it, points and the copies that replace them.
using Replacements = std::map<Index, std::map<Index, Index>>;

/// Tells which cells are on the same side of the contacts.
class Sides {
 public:
  Sides(const Mesh& mesh, const Lists& cell_vertices)
      : mesh_(mesh), cell_vertices_(cell_vertices), is_split_(mesh.vertex_count(), false) {
    for (std::size_t i = 0; i < cell_vertices.values.size(); ++i) {
      const Index vertex = mesh.cell_vertices.values[i];
      if (cell_vertices.values[i] != vertex) is_split_[vertex] = true;
    }
  }

  [[nodiscard]] bool is_split(Index vertex) const { return is_split_[vertex]; }
  [[nodiscard]] bool touch(Index cell) const {
    const auto vertices = mesh_.cell_vertices[cell];
    return std::any_of(vertices.begin(), vertices.end(), [&](Index vertex) { return is_split(vertex); });
  }
  /// None if the cell lacks the vertex.
  [[nodiscard]] Index copy_in(Index cell, Index vertex) const {
    const auto vertices = mesh_.cell_vertices[cell];
    const auto found = std::find(vertices.begin(), vertices.end(), vertex);
    return found == vertices.end() ? none : cell_vertices_[cell][found - vertices.begin()];
  }
  /// At a vertex. For none, as at a node between corners, at all that they have in common.
  [[nodiscard]] bool agree(Index a, Index b, Index vertex) const {
    const auto vertices = vertex == none ? mesh_.cell_vertices[a] : std::span<const Index>(&vertex, 1);
    return std::all_of(vertices.begin(), vertices.end(), [&](Index common) {
      return copy_in(b, common) == none || copy_in(b, common) == copy_in(a, common);
    });
  }

 private:
  const Mesh& mesh_;
  const Lists& cell_vertices_;
  std::vector<bool> is_split_;
};

vtkSmartPointer<vtkUnstructuredGrid> with_copies(vtkUnstructuredGrid& closed, vtkIdList& originals,
                                                 const Replacements& replacements, bool has_contacts) {
  const vtkIdType kept = closed.GetNumberOfPoints();
  const auto lengthened = [&](vtkAbstractArray& array) {
    auto longer = array_like(array, kept + originals.GetNumberOfIds());
    longer->InsertTuples(0, kept, 0, &array);
    for (vtkIdType i = 0; i < originals.GetNumberOfIds(); ++i)
      longer->SetTuple(kept + i, originals.GetId(i), &array);
    return longer;
  };
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  vtkNew<vtkPoints> points;
  points->SetData(vtkDataArray::SafeDownCast(lengthened(*closed.GetPoints()->GetData())));
  grid->SetPoints(points);
  vtkPointData& data = *closed.GetPointData();
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    // Filters that merge points by their global ids would close the contacts again.
    if (has_contacts && data.GetAbstractArray(index) == data.GetGlobalIds()) continue;
    add_in_role(lengthened(*data.GetAbstractArray(index)), data, index, *grid->GetPointData());
  }

  CellWriter cells;
  std::vector<Index> new_points(kept);
  std::iota(new_points.begin(), new_points.end(), 0);
  const std::map<Index, Index> nothing;
  for (Index cell = 0; cell < closed.GetNumberOfCells(); ++cell) {
    const auto found = replacements.find(cell);
    const std::map<Index, Index>& own = found == replacements.end() ? nothing : found->second;
    for (const auto& [point, copy] : own) new_points[point] = copy;
    cells.add_copy(closed, cell, new_points);
    for (const auto& [point, copy] : own) new_points[point] = point;
  }
  if (clip_needs_uniform_cells()) cells.make_uniform();
  cells.write(*grid);
  grid->GetCellData()->ShallowCopy(closed.GetCellData());
  grid->GetFieldData()->ShallowCopy(closed.GetFieldData());
  return grid;
}

bool mixes_polyhedra(vtkUnstructuredGrid& grid) {
  bool has_polyhedra = false;
  for (vtkIdType cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
    const int type = grid.GetCellType(cell);
    if (has_polyhedra && type >= VTK_QUAD && type <= VTK_HEXAGONAL_PRISM) return true;
    has_polyhedra |= type == VTK_POLYHEDRON;
  }
  return false;
}

}  // namespace

OpenedGrid::OpenedGrid(const Input& input, const Lists& cell_vertices)
    : grid(input.grid), point_vertices(input.point_vertices) {
  if (cell_vertices.size() == 0) {
    if (clip_needs_uniform_cells() && mixes_polyhedra(*grid))
      grid = with_copies(*grid, *vtkNew<vtkIdList>(), {}, false);
    return;
  }
  const Sides sides(input.mesh, cell_vertices);
  struct Use {
    Index cell;
    Index point;
  };
  // For each point, a cell on each of its sides, and the point that stands for it there.
  std::map<Index, std::vector<Use>> uses;
  Replacements replacements;
  vtkNew<vtkIdList> originals;
  vtkNew<vtkIdList> points;
  for_each_host(input, [&](Index grid_cell, Index cell) {
    if (!sides.touch(cell)) return;
    input.grid->GetCellPoints(grid_cell, points);
    for (const vtkIdType id : *points) {
      const auto point = static_cast<Index>(id);
      const Index vertex = input.point_vertices[point];
      if (vertex != none && (!sides.is_split(vertex) || sides.copy_in(cell, vertex) == none)) continue;
      std::vector<Use>& known = uses[point];
      auto use = std::find_if(known.begin(), known.end(),
                              [&](const Use& other) { return sides.agree(cell, other.cell, vertex); });
      if (use == known.end()) {
        use = known.insert(use, {cell, known.empty() ? point : count(point_vertices)});
        if (use->point != point) originals->InsertNextId(point);
        point_vertices.resize(input.point_vertices.size() + originals->GetNumberOfIds());
        point_vertices[use->point] = vertex == none ? none : sides.copy_in(cell, vertex);
      }
      replacements[grid_cell].try_emplace(point, use->point);
    }
  });
  // Even a rank without copies goes this way, so that all have the same arrays.
  if (input.grid->GetPoints() != nullptr) grid = with_copies(*input.grid, *originals, replacements, true);
}

}  // namespace vem::pipeline
