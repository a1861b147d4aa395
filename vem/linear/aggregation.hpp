#pragma once

#include "vem/linear/prolongation.hpp"

namespace vem {

/// A coarser level by smoothed aggregation, for a matrix that nearly vanishes on constants. It is empty if
/// the diagonal outweighs all else.
Prolongation aggregate(const LowerRows& matrix);

}  // namespace vem
