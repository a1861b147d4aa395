#pragma once

#include <vtkCellData.h>

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// The cells that lie on faces of this rank's piece, even those that ParaView has dealt to another rank.
struct BoundaryCells {
  explicit BoundaryCells(const Input& input);

  /// The input's cell arrays, with a row appended for each cell that came from another rank.
  vtkSmartPointer<vtkCellData> data;
  /// For each face, the rows of the cells on it. Empty unless `any` is set.
  Lists of_faces;
  /// Whether there is one on any rank.
  bool any = false;
};

}  // namespace vem::pipeline
