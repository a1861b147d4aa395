#include "vem/input/flatten.hpp"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkHyperTreeGridToUnstructuredGrid.h>
#include <vtkIntArray.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>

#include <algorithm>

#include "vem/base/error.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/mixed_arrays.hpp"

namespace vem::pipeline {
namespace {

struct Rows {
  vtkDataSetAttributes* data;
  const std::vector<Index>* items;
};

vtkAbstractArray* counterpart(vtkAbstractArray& model, vtkDataSetAttributes& data) {
  vtkAbstractArray* array = data.GetAbstractArray(model.GetName());
  const bool fits = array != nullptr && array->GetNumberOfComponents() == model.GetNumberOfComponents() &&
                    array->IsNumeric() == model.IsNumeric();
  return fits ? array : nullptr;
}

bool is_unsigned(vtkAbstractArray& array) {
  auto* numbers = vtkDataArray::SafeDownCast(&array);
  return numbers != nullptr && numbers->GetDataTypeMin() == 0;
}

vtkSmartPointer<vtkAbstractArray> join_array(vtkAbstractArray& first, std::span<const Rows> parts) {
  vtkAbstractArray* model = &first;
  vtkIdType total = 0;
  bool needs_sign = false;
  for (const auto& [data, items] : parts) {
    total += count(*items);
    vtkAbstractArray* own = counterpart(first, *data);
    needs_sign |= own == nullptr ? !items->empty() : !is_unsigned(*own);
    if (own != nullptr && std::pair(is_floating(*own), own->GetDataTypeSize()) >
                              std::pair(is_floating(*model), model->GetDataTypeSize()))
      model = own;
  }
  // An unsigned array has no -1 for where it is missing.
  const int signed_type = model->GetDataTypeSize() < 4 ? VTK_INT : VTK_LONG_LONG;
  auto joined =
      array_like(*model, total, needs_sign && is_unsigned(*model) ? signed_type : model->GetDataType());
  if (auto* numbers = vtkDataArray::SafeDownCast(joined))
    numbers->Fill(is_floating(*numbers) ? NAN : std::max(-1.0, numbers->GetDataTypeMin()));
  vtkIdType row = 0;
  for (const auto& [data, items] : parts) {
    vtkAbstractArray* own = counterpart(first, *data);
    for (const Index item : *items) {
      if (own != nullptr && own->GetDataType() == joined->GetDataType()) {
        joined->SetTuple(row, item, own);
      } else if (own != nullptr && own->IsNumeric() != 0 && !is_floating(*joined)) {
        // A double would round long integers.
        for (int i = 0, width = own->GetNumberOfComponents(); i < width; ++i)
          joined->SetVariantValue(row * width + i,
                                  own->GetVariantValue(static_cast<vtkIdType>(item) * width + i));
      } else if (own != nullptr && own->IsNumeric() != 0) {
        vtkDataArray::SafeDownCast(joined)->SetTuple(row, vtkDataArray::SafeDownCast(own)->GetTuple(item));
      }
      ++row;
    }
  }
  return joined;
}

void join_attributes(std::span<const Rows> parts, vtkDataSetAttributes& result) {
  for (const Rows& part : parts) {
    for (int index = 0; index < part.data->GetNumberOfArrays(); ++index) {
      vtkAbstractArray* array = part.data->GetAbstractArray(index);
      const char* name = array->GetName();
      if (name == nullptr || result.HasArray(name) != 0 ||
          std::string_view(name) == vtkDataSetAttributes::GhostArrayName())
        continue;
      add_in_role(join_array(*array, parts), *part.data, index, result);
    }
  }
}

/// A short array would be read past its end.
void check_lengths(vtkDataSet& data) {
  for (const auto& [arrays, wanted] :
       {std::pair<vtkFieldData*, vtkIdType>{data.GetPointData(), data.GetNumberOfPoints()},
        {data.GetCellData(), data.GetNumberOfCells()}}) {
    for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
      vtkAbstractArray* array = arrays->GetAbstractArray(index);
      if (array->GetNumberOfTuples() >= wanted) continue;
      fail("The array ", array->GetName() == nullptr ? "without a name" : array->GetName(), " has ",
           array->GetNumberOfTuples(), " values where the mesh needs ", wanted,
           ". Remove it with Pass Arrays.");
    }
  }
}

Selection select_own_cells(vtkDataSet* data) {
  check_lengths(*data);
  check_cell_count(*data);
  Selection selection = select_all(data);
  if (const std::vector<bool> foreign = find_foreign_cells(*data); !foreign.empty())
    std::erase_if(selection.cells, [&](Index cell) { return foreign[cell]; });
  return selection;
}

/// Why the step that made this data set failed, or nothing.
std::string earlier_error(vtkDataSet& data) {
  vtkFieldData* fields = data.GetFieldData();
  auto* text = fields == nullptr ? nullptr : vtkStringArray::SafeDownCast(fields->GetAbstractArray("Error"));
  if (text == nullptr || text->GetNumberOfValues() != 1 || data.GetNumberOfCells() > 0) return "";
  return text->GetValue(0);
}

/// Finds the data sets of any input, and the block that each belongs to.
struct Blocks {
  std::vector<Selection> selections;
  std::vector<int> ids;
  int next_id = 0;

  void add(vtkDataObject* object) {
    if (auto* tree = vtkMultiBlockDataSet::SafeDownCast(object)) {
      for (unsigned i = 0; i < tree->GetNumberOfBlocks(); ++i) add(tree->GetBlock(i));
    } else if (auto* collection = vtkPartitionedDataSetCollection::SafeDownCast(object)) {
      for (unsigned i = 0; i < collection->GetNumberOfPartitionedDataSets(); ++i)
        add(collection->GetPartitionedDataSet(i));
    } else {
      if (auto* pieces = vtkCompositeDataSet::SafeDownCast(object)) {
        for (vtkDataObject* piece : vtkCompositeDataSet::GetDataSets<vtkDataObject>(pieces)) add_piece(piece);
      } else {
        add_piece(object);
      }
      ++next_id;
    }
  }

  void add_piece(vtkDataObject* object) {
    vtkSmartPointer<vtkDataSet> data = vtkDataSet::SafeDownCast(object);
    if (vtkHyperTreeGrid::SafeDownCast(object) != nullptr) {
      vtkNew<vtkHyperTreeGridToUnstructuredGrid> leaves;
      leaves->SetInputData(object);
      leaves->Update();
      data = vtkDataSet::SafeDownCast(leaves->GetOutputDataObject(0));
    }
    if (data == nullptr) return;
    if (const std::string error = earlier_error(*data); !error.empty())
      fail("Block ", next_id, " of the input is empty, because an earlier step failed: ", error);
    if (data->GetNumberOfCells() == 0) return;
    selections.push_back(select_own_cells(data));
    ids.push_back(next_id);
  }
};

std::vector<Index> points_of(const Selection& selection) {
  vtkDataSet& data = *selection.data;
  std::vector<bool> used(data.GetNumberOfPoints(), count(selection.cells) == data.GetNumberOfCells());
  vtkNew<vtkIdList> ids;
  for (const Index cell : selection.cells) {
    data.GetCellPoints(cell, ids);
    for (const vtkIdType point : *ids) {
      if (point < 0 || point >= count(used))
        fail("Cell ", cell, " names a point that does not exist. Repair the file.");
      used[point] = true;
    }
  }
  std::vector<Index> points;
  for (Index point = 0; point < count(used); ++point) {
    if (used[point]) points.push_back(point);
  }
  return points;
}

bool has_turned_boxes(vtkUnstructuredGrid& grid) {
  for (vtkIdType cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
    if (is_turned_box(grid, cell)) return true;
  }
  return false;
}

bool has_float_points(const Selection& selection) {
  auto* set = vtkPointSet::SafeDownCast(selection.data);
  return set != nullptr && set->GetPoints() != nullptr && set->GetPoints()->GetDataType() == VTK_FLOAT;
}

}  // namespace

Selection select_all(vtkDataSet* data) {
  Selection selection{data, std::vector<Index>(data->GetNumberOfCells())};
  std::iota(selection.cells.begin(), selection.cells.end(), 0);
  return selection;
}

vtkSmartPointer<vtkCellData> join_cell_data(std::span<const Selection> selections) {
  std::vector<Rows> rows;
  for (const Selection& selection : selections)
    rows.push_back({selection.data->GetCellData(), &selection.cells});
  auto data = vtkSmartPointer<vtkCellData>::New();
  join_attributes(rows, *data);
  return data;
}

FlatInput join(std::span<const Selection> selections) {
  std::vector<Vec3> points;
  CellWriter cells;
  std::vector<std::vector<Index>> kept_points(selections.size());
  std::vector<Rows> point_rows;
  for (std::size_t i = 0; i < selections.size(); ++i) {
    vtkDataSet& data = *selections[i].data;
    kept_points[i] = points_of(selections[i]);
    std::vector<Index> numbers(data.GetNumberOfPoints(), 0);
    for (const Index point : kept_points[i]) {
      std::array<double, 3> x{};
      data.GetPoint(point, x.data());
      numbers[point] = count(points);
      points.push_back({x[0], x[1], x[2]});
    }
    for (const Index cell : selections[i].cells) cells.add_copy(data, cell, numbers);
    point_rows.push_back({data.GetPointData(), &kept_points[i]});
  }
  const bool any_float = std::any_of(selections.begin(), selections.end(), has_float_points);
  const bool all_float = any_float && std::all_of(selections.begin(), selections.end(), has_float_points);
  FlatInput result{make_grid(points, cells, all_float ? VTK_FLOAT : VTK_DOUBLE), any_float};
  join_attributes(point_rows, *result.grid->GetPointData());
  result.grid->GetCellData()->ShallowCopy(join_cell_data(selections));
  return result;
}

FlatInput flatten(vtkDataObject* input) {
  if (auto* data = vtkDataSet::SafeDownCast(input); data != nullptr && !earlier_error(*data).empty())
    fail("The input is empty, because an earlier step failed: ", earlier_error(*data));
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(input);
      grid != nullptr && grid->GetCellGhostArray() == nullptr && find_foreign_cells(*grid).empty() &&
      !has_turned_boxes(*grid)) {
    check_lengths(*grid);
    FlatInput result{vtkSmartPointer<vtkUnstructuredGrid>::New()};
    result.grid->ShallowCopy(grid);
    return result;
  }
  Blocks blocks;
  blocks.add(input);
  FlatInput result = join(blocks.selections);
  if (input == nullptr) return result;
  if (input->GetFieldData() != nullptr) result.grid->GetFieldData()->ShallowCopy(input->GetFieldData());
  for (const Selection& block : blocks.selections) {
    if (vtkFieldData* fields = block.data->GetFieldData())
      record_mixed_arrays(recorded_mixed_arrays(*fields), *result.grid->GetFieldData());
  }
  if (input->IsA("vtkMultiBlockDataSet") != 0 || input->IsA("vtkPartitionedDataSetCollection") != 0) {
    auto id = add_array<vtkIntArray>(*result.grid->GetCellData(), "BlockId", result.grid->GetNumberOfCells())
                  .begin();
    for (std::size_t i = 0; i < blocks.ids.size(); ++i)
      id = std::fill_n(id, blocks.selections[i].cells.size(), blocks.ids[i]);
  }
  return result;
}

}  // namespace vem::pipeline
