#pragma once

#include <string>
#include <vector>
#include "vem/base/length_units.hpp"
#include "vem/input/input.hpp"

namespace vem::pipeline {

// A reader that knows the unit of its coordinates leaves it in a field array. Another has the diagonal of the
// mesh as it was read, which shows whether that has been scaled since.
inline constexpr const char* length_unit_field = "LengthUnit";
inline constexpr const char* file_extent_field = "FileExtent";

void record_file_unit(const LengthUnit& unit, vtkUnstructuredGrid& grid);

/// Gives the grid what any block of the input has recorded, on any rank. Collective.
void pool_file_units(vtkDataObject* input, vtkUnstructuredGrid& grid, const Communicator& communicator);

/// The unit in which a solve takes the coordinates.
struct UnitInUse {
  /// Null if none is known, which means metres.
  const LengthUnit* unit = nullptr;
  /// Lines for Summary, or nothing.
  std::string remark;
  std::vector<std::string> warnings;

  [[nodiscard]] double metres() const { return unit == nullptr ? 1 : unit->metres; }
};

/// Takes the user's choice, or null for the file's own unit. Collective.
UnitInUse settle_unit(const Input& input, const LengthUnit* chosen);

}  // namespace vem::pipeline
