#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "vem/mesh/mesh.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

// A point array of labels, as from a segmented scan, must not be interpolated: between a 1 and a 3 there is
// no 2.

/// The label of a cell or a face. A box along the axes has that of its lowest corner, so that a layer or a
/// rod one point thick keeps its volume. Any other shape has that of most of its vertices.
double label_of(std::span<const Vec3> points, std::span<const Index> vertices,
                const std::function<double(Index vertex)>& value);

/// The values at the vertices of all ranks, but for NaN, in rising order. Empty unless they are a few whole
/// numbers.
std::vector<double> few_whole_values(const Mesh& mesh, const std::function<double(Index vertex)>& value);

/// Sets NamedArray::skips_values. All ranks must call it.
void mark_point_labels(const Mesh& mesh, std::span<NamedArray> arrays);

/// Whether an expression uses a point array of one component as labels.
bool is_used_as_labels(const NamedArray& array, const std::string& expression);

/// The cell array in which merging keeps a point array's labels.
inline std::string name_of_cell_labels(const std::string& point_array) { return point_array + "_cells"; }

}  // namespace vem
