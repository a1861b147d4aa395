#include "vem/results/boundary_parts.hpp"

namespace vem {

BoundaryParts::BoundaryParts(const Model& model, const RowSelection& selection)
    : faces(std::make_shared<BoundaryFaces>()) {
  const Mesh& mesh = model.mesh;
  const auto add = [&](Index face, Index row, std::span<const Simplex> simplices, bool is_drawn) {
    parts.push_back({face, row, simplices, model.area(mesh.front_of(face), simplices), is_drawn});
  };
  for (Index face = 0; face < mesh.face_count(); ++face) {
    selection.for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      add(face, row, part, !selection.rows[row].bridges() || model.cover(face)->is_front);
    });
    selection.radiation.for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      add(face, row, part, selection.face_rows[face] == none);
    });
  }
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling) {
    for (const Index face : mesh.couplings[coupling])
      add(face, model.contacts[coupling].row, {}, face == mesh.front_of(face));
  }
  for (Index tie = 0; tie < count(mesh.ties); ++tie) {
    const auto [face, back] = mesh.ties[tie];
    const Tie& own = model.all_ties()[tie];
    // An inner face has a tie for each of its cells, of which another rank may have one.
    if (back == none && (tie == 0 || mesh.ties[tie - 1][0] != face))
      add(face, own.pair.row, mesh.is_cut(face) ? own.simplices : std::span<const Simplex>(), true);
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
  const auto add_inner_point = [&](Index place, const Vec3& flat) {
    inner_points.emplace_back(place, flat);
    return add_point(mesh.on_face(parts[place].face, flat), none);
  };
  const int edges = mesh.dimension == 2 ? 1 : 3;
  std::map<std::pair<Index, Index>, Index> middles;
  for (Index place = 0; place < count(parts); ++place) {
    const Part& part = parts[place];
    if (!part.is_drawn) continue;
    Lists& polygons = faces->polygons;
    const bool is_curved = mesh.bend(part.face) != nullptr;
    if (part.simplices.empty()) {
      const auto loop = mesh.face_vertices[part.face];
      for (const Index vertex : loop) {
        if (vertex_points[vertex] == none) vertex_points[vertex] = add_point(mesh.points[vertex], vertex);
        polygons.values.push_back(vertex_points[vertex]);
      }
      for (int i = 0; i < edges && is_curved; ++i) {
        const auto [middle, is_new] = middles.try_emplace(std::minmax(loop[i], loop[(i + 1) % loop.size()]));
        if (is_new)
          middle->second =
              add_inner_point(place, 0.5 * (mesh.points[loop[i]] + mesh.points[loop[(i + 1) % loop.size()]]));
        polygons.values.push_back(middle->second);
      }
      polygons.close_list();
    }
    for (const auto& [corners, measure] : part.simplices) {
      for (int i = 0; i < mesh.dimension; ++i) polygons.values.push_back(add_inner_point(place, corners[i]));
      for (int i = 0; i < edges && is_curved; ++i)
        polygons.values.push_back(
            add_inner_point(place, 0.5 * (corners[i] + corners[(i + 1) % mesh.dimension])));
      polygons.close_list();
    }
    faces->is_curved.resize(polygons.size(), is_curved);
    polygon_parts.resize(polygons.size(), place);
    faces->rows.resize(polygons.size(), part.row + 1 == count(selection.rows) ? none : part.row);
  }
  faces->row_areas = selection.areas;
  for (const double measure : selection.spots.measures) faces->row_has_spots.push_back(measure > 0);
}

}  // namespace vem
