#pragma once

#include <string>
#include <vector>
#include "vem/problem/problem.hpp"

namespace vem::pipeline {

// "X min", "X max" and so on name the outer faces that lie in a side of the bounding box. All ranks must call
// these.

/// The names of the sides that have faces.
std::vector<std::string> list_box_sides(const Mesh& mesh);

/// Makes a group of each side that the problem asks for by its whole name, unless the input has that name.
void add_box_sides(const Mesh& mesh, Problem& problem);

}  // namespace vem::pipeline
