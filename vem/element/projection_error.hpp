#pragma once

#include <vector>
#include "vem/element/element.hpp"

namespace vem {

/// How far Π⁰ is from giving back the sum of all monomials of a degree from its DOFs, beyond what faces that
/// are flat only to the precision of their points account for.
double projection_error(const Element& element, int degree, double precision, std::vector<double>& scratch);

}  // namespace vem
