#pragma once

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// Readers give a node set as named vertex cells, mostly on points of its own, which merging cannot keep.
/// This passes their names to the mesh's points at the same places, on whichever rank. Collective.
void mark_node_sets(Input& input);

}  // namespace vem::pipeline
