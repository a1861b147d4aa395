#pragma once

#include <vtkAbstractArray.h>
#include <vtkDataSetAttributes.h>
#include <string>

namespace vem::pipeline {

/// Ids, ghost levels, and arrays without a name.
bool is_bookkeeping(vtkDataSetAttributes& data, int index);

/// Whether a cell array is one of ours, a set of ids or a ghost array, none of which hold for a merged mesh.
bool describes_old_mesh(vtkDataSetAttributes& data, int index);

/// Appends bytes that are equal just if the rows' values are.
void append_value(vtkAbstractArray& array, vtkIdType row, std::string& key);

}  // namespace vem::pipeline
