#pragma once

#include "vem/element/element.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// The radius up to which a point lies on the axis but for rounding. All ranks must call it.
double axis_radius(const Mesh& mesh);

/// Throws unless the mesh can be the section of a body of revolution. All ranks must call it.
void check_section(const Mesh& mesh);

/// The mean of each φ over the body that a cell stands for. It may use `storage`.
std::span<const double> body_means(const Problem& problem, const Element& cell, std::vector<double>& storage);

}  // namespace vem
