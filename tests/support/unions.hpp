#pragma once

#include "vem/cut/cut.hpp"

namespace vem::test {

struct RandomUnion {
  Mesh mesh;
  /// With its regions and tags, and the precision of its points.
  CutOptions options;
};

/// Two to four boxes and faceted cylinders, of which the last may be a hole. By the seed they stand on a
/// lattice, so that walls are flush and edges touch, or anywhere; and the whole is turned, or rounded to
/// Float32.
RandomUnion random_union(int seed);

}  // namespace vem::test
