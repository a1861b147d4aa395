#pragma once

#include "vem/geometry/box_tree.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// Finds the other ranks whose pieces a box reaches. All ranks must make it.
class Neighbourhood {
 public:
  explicit Neighbourhood(const Mesh& mesh);

  template <class Visit>
  void for_each_rank(const Box& box, const Visit& visit) const {
    tree_.search(box, [&](Index rank) {
      if (rank != rank_) visit(rank);
    });
  }

 private:
  int rank_;
  BoxTree tree_;
};

}  // namespace vem
