#include <algorithm>

#include "vem/import/grid_cells.hpp"
#include "vem/io/formats.hpp"
#include "vem/io/text_output.hpp"
#include "vem/mesh/edges.hpp"

namespace vem {
namespace {

// Half-edge 2e runs along edge e and 2e + 1 against it, and likewise half-faces.

Index read_section(Scanner& text, std::string_view keyword, int least_words) {
  const std::string what = message("the number of ", keyword);
  text.expect(message("the section \"", keyword, "\""));
  if (!text.accept(keyword))
    text.refuse("the section \"", keyword, "\" should start here. A count above may be too low.");
  text.expect(what);
  const Index items = text.item_count(what, least_words);
  text.finish_line();
  return items;
}

Lists read_ovm_faces(Scanner& text, std::span<const Index> edge_ends) {
  Lists faces;
  for (Index left = read_section(text, "faces", 4); left > 0; --left) {
    text.expect("a face");
    Index at = none;
    for (Index edges = text.integer("the number of a face's edges", 3, most_corners_of_a_cell + 1); edges > 0;
         --edges) {
      const Index half = text.integer("a half-edge number", 0, count(edge_ends));
      if (at != none && at != edge_ends[half])
        text.refuse("half-edge ", half, " does not start where the one before ends.");
      faces.values.push_back(edge_ends[half]);
      at = edge_ends[half ^ 1];
    }
    faces.close_list();
    if (faces[faces.size() - 1][0] != at) text.refuse("the half-edges of this face do not close.");
    text.finish_line();
  }
  return faces;
}

}  // namespace

CellSoup parse_ovm(Scanner& text) {
  if (!text.accept("ovm") && lower_case(text.peek()) != "vertices")
    text.refuse("an ASCII OpenVolumeMesh file starts with \"OVM\" or \"Vertices\".");
  if (text.accept("binary")) text.refuse("binary OVM is not read. Save the mesh as ASCII.");
  text.accept("ascii");

  CellSoup soup{3};
  for (Index left = read_section(text, "vertices", 3); left > 0; --left) {
    text.expect("a vertex");
    soup.points.push_back(text.point());
    text.finish_line();
  }
  std::vector<Index> edge_ends;
  for (Index left = read_section(text, "edges", 2); left > 0; --left) {
    text.expect("an edge");
    for (int end = 0; end < 2; ++end)
      edge_ends.push_back(text.integer("a vertex number", 0, count(soup.points)));
    text.finish_line();
  }
  Lists faces = read_ovm_faces(text, edge_ends);

  // Bounding how often a face is used bounds the mesh by the size of the file.
  constexpr int most_uses = 16;
  std::vector<int> uses(faces.size(), 0);
  for (Index left = read_section(text, "polyhedra", 2); left > 0; --left) {
    text.expect("a polyhedron");
    for (Index sides = text.integer("the number of a polyhedron's faces", 1, most_corners_of_a_cell + 1);
         sides > 0; --sides) {
      const Index half = text.integer("a half-face number", 0, 2 * static_cast<std::int64_t>(faces.size()));
      if (++uses[half / 2] > most_uses)
        text.refuse("face ", half / 2, " is used over ", most_uses, " times.");
      soup.polygons.push_back(faces[half / 2]);
      const auto loop = soup.polygons[soup.polygons.size() - 1];
      if (half % 2 == 0) std::reverse(loop.begin() + 1, loop.end());
    }
    soup.close_polyhedron();
    text.finish_line();
  }
  // Properties may follow, each led by a name. They are not read.
  if (text.find_word() && text.peek()[0] >= '0' && text.peek()[0] <= '9') {
    text.refuse("there are more polyhedra than the ", soup.cell_count(), " counted.");
  }
  if (soup.cell_count() == 0) return {2, std::move(soup.points), std::move(faces)};
  return soup;
}

std::string format_ovm(const Mesh& mesh) {
  const Edges edges = find_edges(mesh);
  std::string text = message("OVM ASCII\nVertices\n", mesh.vertex_count(), '\n');
  append_points(mesh.points, text);
  text += message("Edges\n", edges.ends.size(), '\n');
  for (const auto& [from, to] : edges.ends) text += std::to_string(from) + ' ' + std::to_string(to) + '\n';

  const Lists& loops = mesh.dimension == 3 ? mesh.face_vertices : mesh.cell_vertices;
  Lists half_edges = mesh.dimension == 3 ? edges.face_edges : mesh.cell_faces;
  for (std::size_t i = 0; i < half_edges.values.size(); ++i) {
    Index& edge = half_edges.values[i];
    edge = 2 * edge + (edges.ends[edge][0] == loops.values[i] ? 0 : 1);
  }
  text += message("Faces\n", half_edges.size(), '\n');
  append_lists(half_edges, text);

  // The half-faces of a cell point into it.
  Lists half_faces = mesh.dimension == 3 ? mesh.cell_faces : Lists{};
  for (Index cell = 0; cell < half_faces.size(); ++cell) {
    for (Index& face : half_faces[cell]) face = 2 * face + (mesh.points_outward(face, cell) ? 1 : 0);
  }
  text += message("Polyhedra\n", half_faces.size(), '\n');
  append_lists(half_faces, text);
  return text;
}

}  // namespace vem
