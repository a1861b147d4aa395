#pragma once

#include "vem/mesh/mesh.hpp"

namespace vem {

/// For each cell, the share of one merged cell that it should make up so that the error is least, from the
/// error in each. Over all ranks the shares add up to `percent` of the cells, and none is above 1. Empty if
/// there is no error anywhere.
std::vector<double> shares_by_error(const Mesh& mesh, std::span<const double> errors, double percent);

}  // namespace vem
