#pragma once

#include <map>
#include <vector>
#include "vem/mesh/facing.hpp"

namespace vem {

/// What a row makes of one of the mesh's couplings or ties.
struct ContactPair {
  Index row = none;
  /// Numbers the pairs of row and unlike blocks, alike on all ranks. None within one block.
  Index channel = none;
  /// Whether its first face is on the channel's second block.
  bool is_reversed = false;
  /// Whether a shell lies in it that the contact row did not ask for, and that other rows may take.
  bool has_foil = false;
};

/// Where two faces that a row joins overlap. The ranks of both have it.
struct Tie {
  ContactPair pair;
  /// Each is none if it is another rank's.
  Index front = none;
  Index back = none;
  /// The same on both ranks.
  GlobalIndex number = none;
  /// On the front's flat twin.
  std::vector<Simplex> simplices;
  Crossing crossing;
};

/// What ties take of one face.
struct FaceCover {
  struct Part {
    Index row;
    std::vector<Simplex> simplices;
  };

  std::vector<Part> parts;
  /// What they leave to the other rows.
  std::vector<Simplex> rest;
  bool is_front = false;
};

struct Ties {
  /// First those of Mesh::ties, and then those whose front is another rank's.
  std::vector<Tie> all;
  /// By outer face.
  std::map<Index, FaceCover> covers;
  /// For each row, the widest gap that it has bridged.
  std::vector<double> widest_gaps;
};

}  // namespace vem
