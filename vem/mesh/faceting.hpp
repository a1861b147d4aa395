#pragma once

#include <functional>
#include <vector>
#include "vem/mesh/whole_skin.hpp"

namespace vem {

/// What flat facets lose of the curved surfaces that they seem to stand for.
struct Faceting {
  /// `weight` turns measures of the mesh into those of the body.
  Faceting(const WholeSkin& skin, const std::function<double(const Vec3&)>& weight);

  /// Where facets turn by 30° or less. Within a body, what a bore gains makes up for what the outside loses.
  double lost_volume = 0;
  double lost_area = 0;
  double area = 0;
  /// For each face, about how far it is from the true surface at most.
  std::vector<double> sags;
};

}  // namespace vem
