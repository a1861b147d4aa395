#include "vem/steps/on_first_rank.hpp"

#include <vtkCellData.h>
#include <vtkCharArray.h>
#include <vtkCommunicator.h>
#include <vtkIdTypeArray.h>
#include <vtkPointData.h>

#include "vem/input/arrays.hpp"
#include "vem/input/flatten.hpp"

namespace vem::pipeline {
namespace {

std::vector<char> packed_grid(vtkUnstructuredGrid& grid) {
  vtkNew<vtkCharArray> bytes;
  vtkCommunicator::MarshalDataObject(&grid, bytes);
  return {bytes->GetPointer(0), bytes->GetPointer(0) + bytes->GetNumberOfValues()};
}

vtkSmartPointer<vtkUnstructuredGrid> unpacked_grid(std::vector<char>& parcel) {
  vtkNew<vtkCharArray> bytes;
  bytes->SetArray(parcel.data(), std::ssize(parcel), 1);
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  if (!parcel.empty() && vtkCommunicator::UnMarshalDataObject(bytes, grid) == 0)
    fail("The mesh could not be passed between ranks. Run on one rank.");
  return grid;
}

/// Global ids tell the copies of a point from the two sides of a crack.
std::vector<char> packed_piece(const Input& input) {
  if (input.grid->GetNumberOfCells() == 0) return {};
  vtkNew<vtkUnstructuredGrid> piece;
  piece->ShallowCopy(input.grid);
  const auto ids =
      add_array<vtkIdTypeArray>(*piece->GetPointData(), "GlobalPointIds", piece->GetNumberOfPoints());
  for (Index point = 0; point < count(ids); ++point)
    ids[point] =
        input.point_vertices[point] == none ? none : input.mesh.vertex_id(input.point_vertices[point]);
  piece->GetPointData()->SetActiveGlobalIds("GlobalPointIds");
  return packed_grid(*piece);
}

}  // namespace

void on_first_rank(Run& run, const Input& input, const ImportOptions& options, const char* ids_name,
                   const std::function<void(Run&, const Input&)>& work) {
  const Communicator& ranks = run.communicator;
  std::vector<std::vector<char>> parcels(ranks.size());
  parcels[0] = packed_piece(input);
  parcels = ranks.exchange(parcels);
  std::vector<std::vector<vtkIdType>> ids(ranks.size());
  Run alone{.outputs = run.outputs, .progress = run.progress};
  if (ranks.rank() == 0) {
    std::vector<Selection> pieces;
    for (std::vector<char>& parcel : parcels) pieces.push_back(select_all(unpacked_grid(parcel)));
    const auto grid = join(pieces).grid;
    grid->GetFieldData()->ShallowCopy(input.grid->GetFieldData());
    work(alone, Input{import_grid(*grid, options), grid});
    const vtkIdType* next =
        vtkIdTypeArray::SafeDownCast(grid->GetCellData()->GetArray(ids_name))->GetPointer(0);
    for (int rank = 0; rank < ranks.size(); ++rank) {
      ids[rank].assign(next, next + pieces[rank].cells.size());
      next += pieces[rank].cells.size();
    }
    vtkNew<vtkUnstructuredGrid> fields;
    fields->GetFieldData()->ShallowCopy(run.outputs[0]->GetFieldData());
    parcels.assign(ranks.size(), packed_grid(*fields));
  }
  parcels = ranks.exchange(parcels);
  if (ranks.rank() > 0)
    run.outputs[0]->GetFieldData()->ShallowCopy(unpacked_grid(parcels[0])->GetFieldData());
  const std::vector<vtkIdType> own = ranks.exchange(ids)[0];
  std::copy(own.begin(), own.end(),
            add_array<vtkIdTypeArray>(*input.grid->GetCellData(), ids_name, count(own)).begin());
  run.summary = ranks.first_text(alone.summary);
  alone.warnings.resize(ranks.max(count(alone.warnings)));
  for (const std::string& warning : alone.warnings) run.warnings.push_back(ranks.first_text(warning));
}

}  // namespace vem::pipeline
