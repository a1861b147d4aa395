#pragma once

#include "vem/base/progress.hpp"
#include "vem/element/dof_map.hpp"

namespace vem {

/// An order of elimination for the free DOFs, by nested dissection of the cells with METIS. The graph of the
/// cells is many times smaller than that of the DOFs, and its cuts are the same surfaces. Each cell's own
/// moments come before what surrounds them, which condenses them out.
std::vector<Index> dissection_order(const DofMap& dofs, const Progress& progress = {});

}  // namespace vem
