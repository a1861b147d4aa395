#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include "vem/io/nastran_cards.hpp"
#include "vem/io/numbered_mesh.hpp"

namespace vem {

/// The coordinate systems of a deck, which may come after the nodes that use them.
class NastranSystems {
 public:
  /// False unless the card is a CORD1 or a CORD2.
  bool read(const NastranCards& card);
  /// Takes the system of each node, and moves the nodes into the basic one.
  void place(const Scanner& text, std::span<const std::int64_t> node_systems, NumberedMesh& mesh);

 private:
  struct System {
    /// R, C or S.
    char kind = 'R';
    /// The origin, a point on z and one in the x-z plane: as nodes, or else as points in another system.
    std::array<std::int64_t, 3> nodes{};
    std::array<Vec3, 3> points;
    std::int64_t parent = 0;
    std::optional<Motion> placement;
  };
  struct Nodes {
    const Scanner& text;
    std::span<const std::int64_t> systems;
    const NumberedMesh& mesh;
  };

  Vec3 in_basic(const Nodes& nodes, std::int64_t number, Vec3 point, int depth);

  std::map<std::int64_t, System> systems_;
};

}  // namespace vem
