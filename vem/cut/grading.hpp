#pragma once

#include "vem/cut/shape_rules.hpp"
#include "vem/cut/singular_edges.hpp"

namespace vem::cutting {

/// Lowers the scale of each singular edge along a room to the room's thickness there.
void measure_scales(const Subject& subject, SingularEdges& singular);

/// Makes one cut at a share of the scale from a singular edge along the room, if one is left to make. With a
/// share of 0 it cuts through the edge.
bool cut_layer(const Subject& subject, SingularEdges& singular, double share);

}  // namespace vem::cutting
