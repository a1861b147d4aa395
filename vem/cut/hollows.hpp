#pragma once

#include "vem/cut/shape_rules.hpp"

namespace vem::cutting {

/// Cuts through a hole, a void or a fillet, unless it is smaller than `least_size`.
bool cut_through_hollow(const Subject& subject, double least_size);

/// Whether the room is so much longer than a hollow in it that one polynomial would not suit both. It cuts
/// nothing.
bool dwarfs_a_hollow(const Subject& subject, double least_size);

}  // namespace vem::cutting
