#pragma once

#include <functional>
#include <optional>

#include "vem/cut/complex.hpp"

namespace vem::cutting {

/// The walls that close the sides below a plane and those above it, seen from above. Nothing if the sides do
/// not close, or if a tip of them touches the cap at one point.
std::optional<std::vector<Lists>> outlines_of_cap(const Complex& complex,
                                                  const std::array<std::vector<Side>, 2>& halves,
                                                  const Vec3& normal,
                                                  const std::function<bool(Index vertex)>& is_in_plane);

}  // namespace vem::cutting
