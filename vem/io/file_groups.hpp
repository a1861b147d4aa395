#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>
#include "vem/io/named_mesh.hpp"

namespace vem {

/// The cells and the points that bear one name. Either may be listed more than once.
struct FileGroup {
  std::vector<Index> cells;
  std::vector<Index> points;
};

/// The cells as the groups need them.
struct GroupedCells {
  std::span<const std::int8_t> dimensions;
  const Lists& points;
  Index point_count;
};

/// Fills the mesh's sets. Where a name stands for several kinds of thing, each gets a name that tells it
/// apart.
void assign_names(std::map<std::string, FileGroup> groups, const GroupedCells& cells, NamedMesh& mesh);

/// Gmsh writes a group without a name as "PhysicalSurface3". This gives "Surface 3" for that, and leaves any
/// other name.
std::string plain_name(std::string_view name);

/// The name of a group that has only a number, such as "Surface 3".
std::string numbered_name(int dimension, std::int64_t number);

}  // namespace vem
