#pragma once

#include <span>
#include <string>
#include <vector>
#include "vem/mesh/faceting.hpp"
#include "vem/mesh/facing.hpp"
#include "vem/problem/model.hpp"

namespace vem {

/// Two outer faces that a row joins. The first is on the side with the finer mesh.
struct Bridge {
  Facing facing;
  ContactPair pair;
};

/// The gap that a row may bridge, or 0 for faces that touch as far as their facets can.
double gap_of_row(const Model& model, Index row, double model_size, std::vector<std::string>& warnings);

/// The same on all ranks, which must all call it with the whole skin. `gaps` are by row.
std::vector<Bridge> find_bridges(const Model& model, const WholeSkin& skin, const Faceting& faceting,
                                 std::span<const double> gaps);

/// The faces of different bodies that lie within the sag of their facets, and are not joined.
std::vector<Facing> find_unjoined(const WholeSkin& skin, const Faceting& faceting,
                                  std::span<const Bridge> bridges);
/// Empty if there are none.
std::string unjoined_warning(const Problem& problem, const WholeSkin& skin, const Faceting& faceting,
                             std::span<const Facing> pairs);

}  // namespace vem
