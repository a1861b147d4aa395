#include "vem/import/defect_report.hpp"

#include <vtkCellArray.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <array>
#include <span>

#include "vem/base/error.hpp"

namespace vem {
namespace {

/// Whether cells overlap in a grid that has pyramids where it might have had polyhedra.
bool may_be_decomposed(vtkUnstructuredGrid& grid, std::span<const Defect> defects) {
  const auto overlaps = [](Defect defect) {
    return defect != Defect::sound && defect != Defect::degenerate && defect != Defect::not_finite;
  };
  if (std::none_of(defects.begin(), defects.end(), overlaps)) return false;
  bool has_pyramids = false;
  for (vtkIdType cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
    if (grid.GetCellType(cell) == VTK_POLYHEDRON) return false;
    has_pyramids |= grid.GetCellType(cell) == VTK_PYRAMID;
  }
  return has_pyramids;
}

}  // namespace

std::string describe_cell(vtkUnstructuredGrid& grid, std::int64_t cell, const Communicator& communicator) {
  std::string text = message("Cell ", cell);
  if (communicator.distributed()) text += message(" of rank ", communicator.rank());
  vtkNew<vtkIdList> points;
  grid.GetCells()->GetCellAtId(cell, points);
  if (points->GetNumberOfIds() == 0 || points->GetId(0) < 0 || points->GetId(0) >= grid.GetNumberOfPoints())
    return text;
  std::array<double, 3> x{};
  grid.GetPoint(points->GetId(0), x.data());
  return text + message(", at ", Vec3{x[0], x[1], x[2]}, ",");
}

std::string describe_defects(vtkUnstructuredGrid& grid, std::span<const Defect> defects,
                             const Communicator& communicator) {
  const auto sound = std::count(defects.begin(), defects.end(), Defect::sound);
  const GlobalIndex total = communicator.sum(static_cast<GlobalIndex>(defects.size()) - sound);
  std::string text;
  if (sound < count(defects)) {
    const auto cell =
        std::find_if(defects.begin(), defects.end(), [](Defect defect) { return defect != Defect::sound; }) -
        defects.begin();
    text = message(describe_cell(grid, cell, communicator), " ", describe(defects[cell]), ".");
    if (total > 1) text += message(" In all, ", total, " cells have a defect.");
    if (may_be_decomposed(grid, defects)) {
      text +=
          " If the mesh comes from the OpenFOAM reader, turn its Decompose Polyhedra off: that cuts sound "
          "cells into pieces that overlap.";
    }
  }
  return communicator.first_text(text);
}

}  // namespace vem
