#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "vem/cad/gmsh_job.hpp"
#include "vem/io/mesh_builder.hpp"

namespace vem {

/// The names in a label: that of the entity itself, and those of the assemblies above it.
std::vector<std::string> names_in_label(std::string_view label);

/// What Gmsh reported of a model that it has meshed.
struct CadReport {
  int dimension = 3;
  /// As the file has them.
  std::vector<CadEntity> parts;
  /// The same where they have lost their overlaps, with the tags of those.
  std::vector<CadEntity> trimmed;
  /// Imprinted on one another, with new tags, and their faces.
  std::vector<CadEntity> pieces;
  std::vector<CadEntity> faces;
};

/// How messages call a part.
std::string name_of_part(const CadReport& report, int tag);

/// Adds the mesh, in a unit that is so many of its own, with a group for each part and each face.
void add_cad_mesh(const GmshMesh& mesh, const CadReport& report, double unit, MeshBuilder& builder);

}  // namespace vem
