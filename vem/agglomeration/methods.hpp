#pragma once

#include "vem/agglomeration/union_scorer.hpp"
#include "vem/mesh/partition.hpp"

namespace vem {

/// Leaves `target` groups, or as few more as star-shaped unions allow.
void group_by_quality(const FineMesh& fine, Index target, int seed, Groups& groups, const Progress& progress);

/// Leaves about `target` groups, each a disc or a ball.
void group_by_metis(const FineMesh& fine, Index target, const AgglomerateOptions& options, Groups& groups,
                    const Progress& progress);

/// Returns how many bad cells no merge could mend.
Index group_bad_cells(const FineMesh& fine, double threshold, Groups& groups, const Progress& progress);

/// Splits a set of cells that are each alone so far into few groups that are discs or balls.
void group_into_valid_pieces(const FineMesh& fine, std::span<const Index> cells, UnionScorer& scorer,
                             Groups& groups);

/// The cells, weighted by their quality, and joined by arcs weighted by the quality of their union.
Graph quality_graph(const FineMesh& fine, const Groups& groups, const Progress& progress);

/// Maps qualities to METIS's integers as the paper does, but with a sum that cannot overflow.
std::vector<Index> metis_weights(std::span<const double> qualities);

}  // namespace vem
