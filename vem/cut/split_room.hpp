#pragma once

#include "vem/cut/complex.hpp"

namespace vem::cutting {

/// How far a plane must stay from the vertices of a room that do not lie in it.
double clearance_of(const Complex& complex, const Room& room);

/// Cuts a fresh room by a plane, and appends its parts. Returns false, and changes nothing, if the plane
/// misses it, grazes it, leaves a sliver, spoils a sound room or meets something that is locked.
bool split_room(Complex& complex, Index room, const HalfSpace& plane);

}  // namespace vem::cutting
