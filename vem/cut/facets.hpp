#pragma once

#include <optional>

#include "vem/cut/cut.hpp"

namespace vem::cutting {

/// No model is built along this direction, so it tells the two sides of any wall apart.
inline constexpr Vec3 odd_direction{0.5377, 0.3188, 0.7805};

/// The faces of the input that must stay: those outside, between regions, or tagged.
struct Facets {
  struct Label {
    /// Behind it and in front. Outside is none.
    std::array<Index, 2> regions{none, none};
    Index tag = none;
    Index group = none;
    /// Facets fuse only if they agree in this too.
    Index vertex_tag = none;

    bool operator==(const Label&) const = default;
  };

  int dimension = 0;
  /// 2D only: the unit normal of the mesh.
  Vec3 up;
  double tolerance = 0;
  /// Points and facets are sorted by position, so that nothing depends on the input's numbering.
  std::vector<Vec3> points;
  std::vector<Index> vertex_origins;
  Lists loops;
  std::vector<Label> labels;
  /// For each, the input's face, or its cell if it is a closed surface.
  std::vector<Index> origins;
};

/// The unit normal of a 2D mesh that lies in one plane.
std::optional<Vec3> common_normal(const Mesh& mesh);

Facets facets_of(const Mesh& mesh, const CutOptions& options);

}  // namespace vem::cutting
