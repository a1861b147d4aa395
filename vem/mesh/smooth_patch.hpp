#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include "vem/geometry/box.hpp"
#include "vem/mesh/whole_skin.hpp"

namespace vem {

/// A line of sight.
struct Sight {
  Vec3 eye;
  Vec3 direction;
};

/// The face that is seen in or near the box, where something else may hide faces that are nearer. In 2D it is
/// the one that the line passes closest. None if there is no such face.
Index face_in_sight(const WholeSkin& skin, const Sight& sight, const Box& box);

/// Marks the faces that can be reached from one without passing a sharp edge or coming to another label.
std::vector<bool> smooth_patch(const WholeSkin& skin, Index start, std::span<const std::int64_t> labels);

}  // namespace vem
