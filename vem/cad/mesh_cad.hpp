#pragma once

#include <filesystem>
#include "vem/base/progress.hpp"
#include "vem/io/named_mesh.hpp"

namespace vem {

struct CadOptions {
  /// The longest edge to aim for, in the file's unit. 0 chooses it from the model.
  double mesh_size = 0;
  /// Cells of second order, which follow round faces.
  bool is_curved = true;
};

struct CadMesh : NamedMesh {
  double mesh_size = 0;
};

/// Meshes a STEP, IGES or BREP file by running Gmsh. Solids that touch share their faces. A file without
/// solids gives a 2D mesh.
CadMesh mesh_cad_file(const std::filesystem::path& path, const CadOptions& options,
                      const Progress& progress = {});

}  // namespace vem
