#pragma once

#include <cstdint>
#include <string_view>

namespace vem {

/// The values of the cell array "Defect".
enum class Defect : std::uint8_t {
  sound = 0,
  degenerate = 1,
  open = 2,
  non_manifold = 3,
  self_intersecting = 4,
  duplicate = 5,
  not_finite = 6,
  non_conforming = 7,
};

/// Completes a sentence that starts "Cell 12".
inline std::string_view describe(Defect defect) {
  switch (defect) {
    case Defect::degenerate:
      return "is degenerate: it, or one of its faces or edges, has zero size";
    case Defect::open:
      return "is an open polyhedron: its faces do not close";
    case Defect::non_manifold:
      return "is non-manifold: it shares a face with two or more other cells, or its surface touches itself";
    case Defect::self_intersecting:
      return "is self-intersecting, or overlaps its neighbour because the mesh is folded there";
    case Defect::duplicate:
      return "is a duplicate of another cell";
    case Defect::not_finite:
      return "has a coordinate that is NaN, infinite or beyond 1e30";
    case Defect::non_conforming:
      return "does not conform to its neighbour: hanging nodes on a curved face, or on the cut between two "
             "ranks, leave a slit (turn Weld Points off if the slit is meant, or bridge it with a Bonded row "
             "in VEM Solve)";
    case Defect::sound:
      break;
  }
  return "is sound";
}

}  // namespace vem
