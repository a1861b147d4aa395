#pragma once

#include "vem/agglomeration/agglomerate.hpp"

namespace vem {

/// Builds the mesh whose cells are the unions of the cells with equal labels, each of which must be a disc or
/// a ball. Labels lie below the number of cells. Of the options it reads simplify and the tags.
Agglomeration coarsen(const Mesh& fine, std::span<const Index> labels, const AgglomerateOptions& options,
                      const Progress& progress);

}  // namespace vem
