#pragma once

#include <string>
#include <vector>

#include <set>
#include <utility>
#include "vem/mesh/bodies.hpp"
#include "vem/mesh/mesh.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// Warns of parts that overlap, and of a closed surface that was probably meant as a solid. All ranks must
/// call it.
/// Parts that are tied, the lower first, may overlap.
std::vector<std::string> shape_warnings(const Mesh& mesh, const Problem& problem, const Bodies& bodies,
                                        const std::set<std::pair<Index, Index>>& tied_parts);

}  // namespace vem
