#include "vem/input/seams.hpp"

namespace vem::pipeline {

std::vector<std::string> without_asked_seams(const Input& input, std::span<const Index> joined_faces,
                                             std::vector<std::string> warnings) {
  const Mesh& mesh = input.mesh;
  if (input.seams.empty() || !mesh.communicator().any(!joined_faces.empty())) return warnings;
  // The faces at a vertex that another rank has too may all be that one's.
  std::vector<bool> vertices = mesh.sharing.shared_vertices;
  vertices.resize(mesh.vertex_count(), false);
  std::vector<bool> cells(mesh.cell_count(), false);
  for (const Index face : joined_faces) {
    for (const Index vertex : mesh.face_vertices[face]) vertices[vertex] = true;
    for (const Index cell : mesh.face_cells[face]) {
      if (cell != none) cells[cell] = true;
    }
  }
  for (const Seam& seam : input.seams) {
    const bool is_asked =
        std::all_of(seam.vertices.begin(), seam.vertices.end(),
                    [&](Index vertex) { return vertices[vertex]; }) &&
        std::all_of(seam.cells.begin(), seam.cells.end(), [&](Index cell) { return cells[cell]; });
    if (!mesh.communicator().any(!is_asked)) std::erase(warnings, seam.warning);
  }
  return warnings;
}

}  // namespace vem::pipeline
