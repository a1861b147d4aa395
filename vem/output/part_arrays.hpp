#pragma once

#include "vem/input/input.hpp"
#include "vem/problem/named_groups.hpp"

namespace vem::pipeline {

inline constexpr const char* part_ids_array = "PartId";
inline constexpr const char* part_names_field = "PartNames";

/// Gives each cell of Field the arrays of the input's cell that its SourceCellId names. With named parts it
/// adds their numbers from 1 as PartId, and their names in that order as the field array PartNames. All ranks
/// must call it.
void add_part_arrays(const Input& input, const NamedGroups& groups, vtkUnstructuredGrid& field);

}  // namespace vem::pipeline
