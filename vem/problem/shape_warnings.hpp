#pragma once

#include <string>
#include <vector>

#include "vem/mesh/mesh.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// Warns of parts that overlap, and of a closed surface that was probably meant as a solid. All ranks must
/// call it.
std::vector<std::string> shape_warnings(const Mesh& mesh, const Problem& problem);

}  // namespace vem
