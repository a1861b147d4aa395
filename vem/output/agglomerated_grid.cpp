#include "vem/output/agglomerated_grid.hpp"

#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/import/mid_nodes.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/input/arrays.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/output/named_leftovers.hpp"
#include "vem/output/transfer.hpp"

namespace vem::pipeline {
namespace {

/// The output's cells as they are listed.
struct CoarseCells {
  MidNodeWriter shapes;
  CellWriter writer;
  Merges merges;
  /// For each, the merged cell that it is or lies on, or none.
  std::vector<Index> owners;

  void close(Index owner) {
    merges.rows.close_list();
    owners.push_back(owner);
  }
};

void add_merged_cells(const Input& input, const Agglomeration& result, CoarseCells& cells) {
  cells.shapes.add_cells(cells.writer);
  Lists& rows = cells.merges.rows;
  rows = group_by(result.labels, result.mesh.cell_count());
  cells.merges.measures.resize(rows.values.size());
  std::vector<double> measures(input.mesh.cell_count());
  parallel_for(count(measures), light_grain,
               [&](Index cell, int /*thread*/) { measures[cell] = cell_measure(input.mesh, cell); });
  parallel_for(count(rows.values), light_grain, [&](Index i, int /*thread*/) {
    cells.merges.measures[i] = measures[rows.values[i]];
    rows.values[i] = input.cell_origins[rows.values[i]];
  });
  cells.owners.resize(rows.size());
  std::iota(cells.owners.begin(), cells.owners.end(), 0);
}

void add_boundary_cells(const Input& input, const BoundaryCells& boundary, const Agglomeration& result,
                        CoarseCells& cells) {
  if (!boundary.any) return;
  const Mesh& mesh = result.mesh;
  const Lists parts = group_by(result.face_labels, mesh.face_count());
  for (Index face = 0; face < mesh.face_count(); ++face) {
    // A face in two physical groups has two cells, and fused faces all have as many.
    for (std::size_t layer = 0; layer < boundary.of_faces[parts[face][0]].size(); ++layer) {
      cells.shapes.add_face(face, cells.writer);
      for (const Index part : parts[face])
        cells.merges.add(boundary.of_faces[part][layer], norm(face_vector(input.mesh, part)));
      cells.close(mesh.face_cells[face][0]);
    }
  }
}

/// Returns those that it cannot keep.
std::vector<Index> add_other_cells(const Input& input, const Agglomeration& result, CoarseCells& cells) {
  const int dimension = input.mesh.dimension;
  std::vector<Index> new_vertices(input.mesh.vertex_count(), none);
  for (Index vertex = 0; vertex < count(result.vertex_origins); ++vertex)
    new_vertices[result.vertex_origins[vertex]] = vertex;
  std::vector<Index> new_points = input.point_vertices;
  for (Index& vertex : new_points) vertex = vertex == none ? none : new_vertices[vertex];
  std::vector<bool> is_attached(input.cell_dimensions.size(), false);
  for (const FaceCell& attached : input.face_cells) is_attached[attached.cell] = true;

  std::vector<Index> dropped;
  vtkNew<vtkIdList> points;
  for (Index cell = 0; cell < count(is_attached); ++cell) {
    const auto own = input.cell_dimensions[cell];
    // Across ranks, a boundary cell without a face here has gone to the rank that has it.
    const bool has_moved = own == dimension - 1 && input.mesh.communicator().distributed();
    if (own == none || own == dimension || is_attached[cell] || has_moved) continue;
    input.grid->GetCellPoints(cell, points);
    if (std::any_of(points->begin(), points->end(), [&](vtkIdType point) {
          return point < 0 || point >= count(new_points) || new_points[point] == none;
        })) {
      dropped.push_back(cell);
      continue;
    }
    cells.writer.add_copy(*input.grid, cell, new_points);
    cells.merges.add(cell, 1);
    cells.close(none);
  }
  return dropped;
}

}  // namespace

AgglomeratedGrid make_agglomerated_grid(const Input& input, const BoundaryCells& boundary,
                                        const Agglomeration& result, const Progress& progress) {
  const Communicator& communicator = input.mesh.communicator();
  CoarseCells cells{MidNodeWriter(result.mesh)};
  add_merged_cells(input, result, cells);
  progress.report(0.3);
  add_boundary_cells(input, boundary, result, cells);
  std::vector<Index> dropped = add_other_cells(input, result, cells);
  // In every version, since a colleague may open the file in ParaView 5.11.
  cells.writer.make_uniform();
  vtkPoints* points = input.grid->GetPoints();
  auto grid = make_grid(cells.shapes.points, cells.writer,
                        points != nullptr && points->GetDataType() == VTK_FLOAT ? VTK_FLOAT : VTK_DOUBLE);

  std::vector<PointOrigin> origins;
  for (const Index vertex : result.vertex_origins) origins.push_back(input.point_origins[vertex]);
  copy_point_arrays(*input.grid->GetPointData(), origins, *grid->GetPointData());
  cells.shapes.finish(*grid);
  merge_cell_arrays(*boundary.data, cells.merges, *grid->GetCellData(), progress.part(0.5, 1));
  grid->GetFieldData()->ShallowCopy(input.grid->GetFieldData());
  remove_own_fields(*grid->GetFieldData());

  const GlobalIndex first_id = communicator.sum_before(result.mesh.cell_count());
  const auto ids = add_array<vtkIdTypeArray>(*grid->GetCellData(), "AgglomerateId", count(cells.owners));
  const auto sizes = add_array<vtkIntArray>(*grid->GetCellData(), "MergedCells", count(cells.owners));
  vtkIntArray* old_sizes = vtkIntArray::SafeDownCast(boundary.data->GetArray("MergedCells"));
  for (Index cell = 0; cell < count(cells.owners); ++cell) {
    ids[cell] = cells.owners[cell] == none ? none : first_id + cells.owners[cell];
    sizes[cell] = 0;
    for (const Index row : cells.merges.rows[cell])
      sizes[cell] += old_sizes == nullptr ? 1 : std::max(1, old_sizes->GetTypedComponent(row, 0));
  }
  append_named_leftovers(input, dropped, grid);
  return {grid, communicator.sum<GlobalIndex>(count(dropped))};
}

void add_labels(const Input& input, const Agglomeration& result) {
  const GlobalIndex first_id = input.mesh.communicator().sum_before(result.mesh.cell_count());
  const auto ids =
      add_array<vtkIdTypeArray>(*input.grid->GetCellData(), "AgglomerateId", count(input.cell_dimensions));
  std::fill(ids.begin(), ids.end(), none);
  for (Index cell = 0; cell < input.mesh.cell_count(); ++cell)
    ids[input.cell_origins[cell]] = first_id + result.labels[cell];
  for (const auto& [cell, host] : input.absorbed_cells) ids[cell] = first_id + result.labels[host];
  for (const auto& [cell, face] : input.face_cells)
    ids[cell] = first_id + result.labels[input.mesh.face_cells[face][0]];
}

}  // namespace vem::pipeline
