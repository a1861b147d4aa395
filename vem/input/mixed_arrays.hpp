#pragma once

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// The string field array that names the cell arrays in which merging has mixed unlike values.
inline constexpr const char* mixed_arrays_field = "MixedArrays";

/// The cell arrays that lose more than a smooth field's detail when the cells with equal labels merge.
/// `materials` lose by any mixing. Collective.
std::vector<std::string> find_mixed_arrays(const Input& input, std::span<const Index> labels,
                                           const std::vector<std::string>& materials);

/// The names in the field array, on this rank.
std::vector<std::string> recorded_mixed_arrays(vtkFieldData& fields);
/// Adds to those names. An array that held the earlier ones is replaced, not changed.
void record_mixed_arrays(const std::vector<std::string>& names, vtkFieldData& fields);

/// A warning for each of these cell arrays that an earlier merge has mixed. Collective.
std::vector<std::string> mixed_array_warnings(const Input& input,
                                              const std::vector<std::string>& used_array_names);

}  // namespace vem::pipeline
