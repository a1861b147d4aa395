#pragma once

#include <filesystem>

#include "vem/io/gmsh.hpp"
#include "vem/mesh/cell_soup.hpp"

namespace vem {

/// Reads .off, .ovm, or either of an .ele and .node pair, by the extension in any case. Faces are turned
/// outwards.
CellSoup read_mesh_file(const std::filesystem::path& path);

bool is_gmsh_file(const std::filesystem::path& path);
/// A .msh file has cells of several dimensions, in groups, and so is more than a CellSoup.
GmshMesh read_gmsh_file(const std::filesystem::path& path);

/// Writes .off or .ovm, by the extension. If that fails, a file already there stays as it was.
void write_mesh_file(const Mesh& mesh, const std::filesystem::path& path);

}  // namespace vem
