#pragma once

#include "vem/problem/model.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// An inner face that a Contact or Bonded row takes.
struct ContactFace {
  Index face = none;
  ContactPair pair;
  /// Of the two ranks at a cut, one makes the coupling.
  bool is_own = true;
};

/// In the order of the faces. Both ranks at a cut list it. All ranks must call it.
std::vector<ContactFace> find_contact_faces(const Model& model, std::vector<std::string>& warnings);

}  // namespace vem
