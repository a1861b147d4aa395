#pragma once

#include "vem/radiation/scene.hpp"

namespace vem {

/// Groups the radiating shards into patches, each of which is irradiated evenly. A patch lies on one sheet of
/// one row and faces one way, so the two sides of a shield never share one. There are about `most`, unless
/// the surface has more such sheets.
Lists group_into_patches(const Scene& scene, Index most);

}  // namespace vem
