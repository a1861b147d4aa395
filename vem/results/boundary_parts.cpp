#include "vem/results/boundary_parts.hpp"

namespace vem {

BoundaryParts::BoundaryParts(const Model& model, const RowSelection& selection)
    : faces(std::make_shared<BoundaryFaces>()) {
  const Mesh& mesh = model.mesh;
  const auto add = [&](Index face, Index row, std::span<const Simplex> simplices, bool is_drawn) {
    parts.push_back({face, row, simplices, model.area(mesh.front_of(face), simplices), is_drawn});
  };
  for (Index face = 0; face < mesh.face_count(); ++face) {
    selection.for_each_part(face,
                            [&](Index row, std::span<const Simplex> part) { add(face, row, part, true); });
    selection.radiation.for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      add(face, row, part, selection.face_rows[face] == none);
    });
  }
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling) {
    for (const Index face : mesh.couplings[coupling])
      add(face, model.contacts[coupling].row, {}, face == mesh.front_of(face));
  }
  std::vector<Index> part_faces;
  for (const Part& part : parts) part_faces.push_back(part.face);
  of_faces = group_by(part_faces, mesh.face_count());

  std::vector<Index> vertex_points(mesh.vertex_count(), none);
  const auto add_point = [&](const Vec3& point, Index vertex) {
    faces->points.push_back(point);
    point_vertices.push_back(vertex);
    return count(point_vertices) - 1;
  };
  for (Index place = 0; place < count(parts); ++place) {
    const Part& part = parts[place];
    if (!part.is_drawn) continue;
    Lists& polygons = faces->polygons;
    if (part.simplices.empty()) {
      for (const Index vertex : mesh.face_vertices[part.face]) {
        if (vertex_points[vertex] == none) vertex_points[vertex] = add_point(mesh.points[vertex], vertex);
        polygons.values.push_back(vertex_points[vertex]);
      }
      polygons.close_list();
    }
    for (const Simplex& simplex : part.simplices) {
      for (int corner = 0; corner < mesh.dimension; ++corner)
        polygons.values.push_back(add_point(simplex.corners[corner], none));
      polygons.close_list();
    }
    polygon_parts.resize(polygons.size(), place);
    faces->rows.resize(polygons.size(), part.row + 1 == count(selection.rows) ? none : part.row);
  }
  faces->row_areas = selection.areas;
}

}  // namespace vem
