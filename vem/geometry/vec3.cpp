#include "vem/geometry/vec3.hpp"

#include <ostream>

namespace vem {

std::ostream& operator<<(std::ostream& stream, const Vec3& a) {
  return stream << '(' << a.x << ", " << a.y << ", " << a.z << ')';
}

}  // namespace vem
