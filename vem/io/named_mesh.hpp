#pragma once

#include <vtkSmartPointer.h>
#include <vtkUnstructuredGrid.h>
#include <set>
#include <string>
#include <vector>
#include "vem/base/length_units.hpp"
#include "vem/base/lists.hpp"

namespace vem {

/// What a file holds: cells of all dimensions, and names for them and for points.
struct NamedMesh {
  /// Without arrays.
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  /// The first is empty.
  std::vector<std::set<std::string>> sets{{}};
  /// For each cell and for each point, a place in `sets`.
  std::vector<Index> cell_sets;
  std::vector<Index> point_sets;
  /// Null unless the file says.
  const LengthUnit* unit = nullptr;
  std::vector<std::string> warnings;
};

}  // namespace vem
