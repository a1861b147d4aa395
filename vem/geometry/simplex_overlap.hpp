#pragma once

#include "vem/geometry/simplices.hpp"

namespace vem {

/// Whether two tetrahedra, or two triangles in one plane, reach into each other by more than the margin.
bool simplices_overlap(const Simplex& a, const Simplex& b, int dimension, double margin);

}  // namespace vem
