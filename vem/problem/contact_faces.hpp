#pragma once

#include "vem/problem/problem.hpp"

namespace vem {

/// An inner face that a contact row takes.
struct ContactFace {
  Index face = none;
  Gap gap;
  /// Of the two ranks at a cut, one makes the gap.
  bool is_own = true;
};

/// In the order of the faces. Both ranks at a cut list it. All ranks must call it.
std::vector<ContactFace> find_contact_faces(const Mesh& mesh, const Problem& problem,
                                            std::vector<std::string>& warnings);

}  // namespace vem
