#include "vem/output/cut_output.hpp"

#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>

#include <algorithm>
#include <map>

#include "vem/cut/sources.hpp"
#include "vem/import/mid_nodes.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/input/array_values.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"
#include "vem/output/cut_points.hpp"
#include "vem/output/named_leftovers.hpp"
#include "vem/output/transfer.hpp"

namespace vem::pipeline {
namespace {

/// The cell arrays that differ within some of the lists of rows.
std::vector<std::string> arrays_varying_within(vtkCellData& data, const Lists& rows) {
  std::vector<std::string> names;
  for (const std::string& name : users_arrays(data, {})) {
    const ArrayValues values(data.GetAbstractArray(name.c_str()), rows.values);
    bool varies = false;
    for (Index list = 0; list < rows.size() && !varies; ++list) {
      const auto first = static_cast<Index>(rows.offsets[list]);
      for (Index i = first + 1; i < rows.offsets[list + 1] && !varies; ++i)
        varies = !values.are_alike(first, i);
    }
    if (varies) names.push_back(name);
  }
  return names;
}

/// Lists the output's cells, and the rows of the input's data that each takes.
class CutCells {
 public:
  CutCells(const Input& input, const BoundaryCells& boundary, const CutMesh& result)
      : shapes(result.rounded ? result.rounded->mesh : result.mesh),
        input_(input),
        boundary_(boundary),
        result_(result),
        data_(*boundary.data) {
    shapes.add_cells(writer);
    owners.resize(result.mesh.cell_count());
    std::iota(owners.begin(), owners.end(), 0);
  }

  /// Only arrays that vary within a region need the true overlaps.
  void add_rows_of_cells(std::span<const Index> regions, const Progress& progress) {
    const cutting::Locator locator(input_.mesh, regions, result_);
    labels = locator.labels(progress.part(0, 0.2));
    Lists members = group_by(
        regions.empty() ? std::vector<Index>(labels.size(), 0) : std::vector(regions.begin(), regions.end()),
        regions.empty() ? 1 : *std::max_element(regions.begin(), regions.end()) + 1);
    for (Index& cell : members.values) cell = input_.cell_origins[cell];
    cutting::Overlaps overlaps;
    if (!arrays_varying_within(data_, members).empty()) overlaps = locator.overlaps(progress.part(0.2, 1));
    for (Index cell = 0; cell < result_.mesh.cell_count(); merges.rows.close_list(), ++cell) {
      if (!add_rows(overlaps, cell, [&](Index old) { return input_.cell_origins[old]; }))
        merges.add(members[result_.cell_regions[cell]][0], 1);
    }
  }

  /// A body takes the row of one facet, and blank_where_unlike() keeps what all agree on.
  void add_rows_of_bodies() {
    labels.resize(input_.mesh.cell_count());
    for (Index face = 0; face < result_.mesh.face_count(); ++face) {
      if (result_.face_walls[face] == none) continue;
      wall_cells_.try_emplace(result_.face_walls[face], result_.mesh.face_cells[face][0]);
    }
    for (const auto& [wall, cell] : wall_cells_) {
      for (const Index facet : result_.wall_faces[wall]) {
        labels[facet] = cell;
        body_rows_[result_.cell_regions[cell]].push_back(input_.cell_origins[facet]);
      }
    }
    for (const Index body : result_.cell_regions) {
      merges.add(body_rows_[body][0], 1);
      merges.rows.close_list();
    }
  }

  void blank_where_unlike(vtkCellData& output) const {
    std::map<Index, std::vector<std::string>> unlike;
    for (const auto& [body, rows] : body_rows_) {
      Lists list;
      list.push_back(rows);
      unlike[body] = arrays_varying_within(data_, list);
    }
    for (Index cell = 0; cell < result_.mesh.cell_count(); ++cell) {
      for (const std::string& name : unlike[result_.cell_regions[cell]]) {
        vtkAbstractArray* array = output.GetAbstractArray(name.c_str());
        vtkDataArray* numbers = vtkDataArray::SafeDownCast(array);
        for (int i = 0, width = array->GetNumberOfComponents(); i < width; ++i) {
          if (numbers == nullptr) {
            array->SetVariantValue(cell * width + i, "");
          } else {
            numbers->SetComponent(cell, i,
                                  is_floating(*array) ? NAN : std::max(-1.0, numbers->GetDataTypeMin()));
          }
        }
      }
    }
  }

  void add_boundary_cells(const Progress& progress) {
    const Mesh& mesh = result_.mesh;
    const bool is_surface = input_.mesh.dimension < mesh.dimension;
    if (is_surface ? users_arrays(data_, {}).empty() : !boundary_.any) return;
    const auto rows_on = [&](Index old) {
      return is_surface ? std::span(&input_.cell_origins[old], 1) : boundary_.of_faces[old];
    };
    Lists rows;
    for (Index wall = 0; wall < result_.wall_faces.size(); ++wall) {
      for (std::size_t layer = 0; layer < rows_on(result_.wall_faces[wall][0]).size(); ++layer) {
        for (const Index old : result_.wall_faces[wall]) rows.values.push_back(rows_on(old)[layer]);
        rows.close_list();
      }
    }
    cutting::Overlaps overlaps;
    if (!arrays_varying_within(data_, rows).empty())
      overlaps = cutting::face_overlaps(input_.mesh, result_, progress);
    for (Index piece = 0; piece < (result_.rounded ? result_.rounded->mesh : mesh).face_count(); ++piece) {
      const Index face = result_.rounded ? result_.rounded->face_origins[piece] : piece;
      if (result_.face_walls[face] == none) continue;
      // A face in two physical groups has two cells, and fused faces all have as many.
      const auto first_rows = rows_on(result_.wall_faces[result_.face_walls[face]][0]);
      for (std::size_t layer = 0; layer < first_rows.size(); ++layer) {
        shapes.add_face(piece, writer);
        if (!add_rows(overlaps, face, [&](Index old) { return rows_on(old)[layer]; }))
          merges.add(first_rows[layer], 1);
        close(mesh.face_cells[face][0]);
      }
    }
  }

  /// Keeps the lines and points whose vertices remain, and returns the rest.
  std::vector<Index> add_other_cells() {
    std::vector<Index> new_vertices(input_.mesh.vertex_count(), none);
    for (Index vertex = 0; vertex < count(result_.vertex_origins); ++vertex)
      new_vertices[result_.vertex_origins[vertex]] = vertex;
    std::vector<Index> new_points = input_.point_vertices;
    for (Index& vertex : new_points) vertex = vertex == none ? none : new_vertices[vertex];
    std::vector<bool> is_attached(input_.cell_dimensions.size(), false);
    for (const FaceCell& attached : input_.face_cells)
      is_attached[attached.cell] = input_.mesh.dimension == result_.mesh.dimension;
    std::vector<Index> dropped;
    vtkNew<vtkIdList> points;
    for (Index cell = 0; cell < count(is_attached); ++cell) {
      const auto own = input_.cell_dimensions[cell];
      if (own == none || own == input_.mesh.dimension || is_attached[cell]) continue;
      input_.grid->GetCellPoints(cell, points);
      if (std::any_of(points->begin(), points->end(), [&](vtkIdType point) {
            return point < 0 || point >= count(new_points) || new_points[point] == none;
          })) {
        dropped.push_back(cell);
        continue;
      }
      writer.add_copy(*input_.grid, cell, new_points);
      merges.add(cell, 1);
      close(none);
    }
    return dropped;
  }

  MidNodeWriter shapes;
  CellWriter writer;
  Merges merges;
  /// For each, the cut cell that it is or lies on, or none.
  std::vector<Index> owners;
  /// For each old cell, a new one that it reaches into.
  std::vector<Index> labels;

 private:
  template <class Row>
  bool add_rows(const cutting::Overlaps& overlaps, Index item, const Row& row_of) {
    if (item >= overlaps.olds.size() || overlaps.olds[item].empty()) return false;
    for (auto i = overlaps.olds.offsets[item]; i < overlaps.olds.offsets[item + 1]; ++i)
      merges.add(row_of(overlaps.olds.values[i]), overlaps.measures[i]);
    return true;
  }
  void close(Index owner) {
    merges.rows.close_list();
    owners.push_back(owner);
  }

  const Input& input_;
  const BoundaryCells& boundary_;
  const CutMesh& result_;
  vtkCellData& data_;
  std::map<Index, Index> wall_cells_;
  std::map<Index, std::vector<Index>> body_rows_;
};

std::vector<std::string> groups_left_out(const Input& input, vtkUnstructuredGrid& grid) {
  const GroupTable table({input.grid->GetFieldData()}, {});
  Names names;
  std::set<int> kept_keys;
  vtkDataArray* new_keys = grid.GetPointData()->GetArray(point_keys_array);
  vtkDataArray* old_keys = input.grid->GetPointData()->GetArray(point_keys_array);
  for (Index point = 0; point < grid.GetNumberOfPoints(); ++point) kept_keys.insert(key_at(new_keys, point));
  for (Index point = 0; old_keys != nullptr && point < count(input.point_vertices); ++point) {
    const int key = key_at(old_keys, point);
    if (kept_keys.insert(key).second) names.insert(table.names_of(key).begin(), table.names_of(key).end());
  }
  for (Index cell = 0; !names.empty() && cell < grid.GetNumberOfCells(); ++cell) {
    for (const std::string& name :
         table.names_of(key_at(grid.GetCellData()->GetArray(cell_keys_array), cell)))
      names.erase(name);
  }
  return {names.begin(), names.end()};
}

}  // namespace

CutOutput make_cut_output(const Input& input, const BoundaryCells& boundary, const CutOptions& options,
                          const CutMesh& result, const Progress& progress) {
  const bool is_surface = input.mesh.dimension < result.mesh.dimension;
  CutOutput output;
  CutCells cells(input, boundary, result);
  if (is_surface) {
    cells.add_rows_of_bodies();
  } else {
    cells.add_rows_of_cells(options.regions, progress.part(0, 0.5));
  }
  cells.add_boundary_cells(progress.part(0.5, 0.6));
  std::vector<Index> dropped = cells.add_other_cells();
  cells.writer.make_uniform();
  output.grid =
      make_grid(cells.shapes.points, cells.writer, options.rounds_to_float ? VTK_FLOAT : VTK_DOUBLE);
  vtkUnstructuredGrid& grid = *output.grid;
  output.mixed_arrays = arrays_varying_within(*boundary.data, cells.merges.rows);
  for (const std::string& name : add_cut_point_arrays(input, options, result, grid, progress.part(0.6, 0.9)))
    output.mixed_arrays.push_back(name);
  cells.shapes.finish(grid);
  merge_cell_arrays(*boundary.data, cells.merges, *grid.GetCellData(), progress.part(0.9, 1));

  if (is_surface) cells.blank_where_unlike(*grid.GetCellData());
  grid.GetFieldData()->ShallowCopy(input.grid->GetFieldData());
  remove_own_fields(*grid.GetFieldData());

  const auto ids = add_array<vtkIdTypeArray>(*grid.GetCellData(), "AgglomerateId", count(cells.owners));
  std::copy(cells.owners.begin(), cells.owners.end(), ids.begin());
  const auto sizes = add_array<vtkIntArray>(*grid.GetCellData(), "MergedCells", count(cells.owners));
  std::fill(sizes.begin(), sizes.end(), 0);
  vtkIntArray* old_sizes = vtkIntArray::SafeDownCast(boundary.data->GetArray("MergedCells"));
  for (Index cell = 0; cell < count(cells.labels); ++cell) {
    if (cells.labels[cell] != none)
      sizes[cells.labels[cell]] +=
          old_sizes == nullptr ? 1 : old_sizes->GetTypedComponent(input.cell_origins[cell], 0);
  }
  append_named_leftovers(input, dropped, output.grid);
  output.dropped_cells = count(dropped);
  output.lost_groups = groups_left_out(input, *output.grid);
  add_labels(input, {.labels = std::move(cells.labels)});
  return output;
}

}  // namespace vem::pipeline
