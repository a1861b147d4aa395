#pragma once

#include "vem/agglomeration/simplify.hpp"

namespace vem {

/// Keeps Simplify away from flat cells that lie on each other, and from cells that conduct far better in one
/// direction. The solution is nearly constant through such a stack, so it can bend only at vertices that
/// every layer still has. Layers that were simplified in different patterns would leave it none, and lock.
void protect_stacked_cells(const Mesh& fine, std::span<const Index> labels,
                           const std::vector<bool>& anisotropic, Index cell_count, CoarseFaces& faces,
                           std::vector<bool>& pinned);

}  // namespace vem
