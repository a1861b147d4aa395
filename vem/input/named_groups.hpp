#pragma once

#include "vem/input/boundary_cells.hpp"
#include "vem/problem/problem.hpp"

namespace vem::pipeline {

/// The groups of the input, for expressions to name. Collective.
NamedGroups named_groups(const Input& input, const BoundaryCells& boundary);

/// Adds a group of faces that the input does not have.
void add_face_group(const std::string& name, const std::vector<bool>& members, NamedGroups& groups);

/// Warns where the groups that the problem names are not what they seem. Collective.
std::vector<std::string> group_warnings(const Input& input, const Problem& problem);

}  // namespace vem::pipeline
