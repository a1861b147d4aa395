#pragma once

#include "vem/cut/complex.hpp"

namespace vem::cutting {

/// Cuts a fresh room by a plane, which may tilt by as much as rounding to take in the vertices beside it.
bool split_at(Complex& complex, Index room, const HalfSpace& plane);

/// Cuts a fresh room by a parallel plane within `reach`. It prefers one that makes few new vertices and no
/// short edges, and then one that is near.
bool split_near(Complex& complex, Index room, const HalfSpace& plane, double reach);

}  // namespace vem::cutting
