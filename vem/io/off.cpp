#include "vem/import/grid_cells.hpp"
#include "vem/io/formats.hpp"
#include "vem/io/text_output.hpp"

namespace vem {
namespace {

constexpr int colour_values = 4;

/// Reads the keyword, which is optional, and returns how many numbers may follow each vertex's coordinates.
int read_off_header(Scanner& text) {
  text.expect("the keyword OFF");
  const std::string keyword = lower_case(text.peek());
  if (!keyword.ends_with("off")) return 0;
  std::string_view prefix = std::string_view(keyword).substr(0, keyword.size() - 3);
  int extras = 0;
  for (const auto& [letters, values] :
       {std::pair<std::string_view, int>{"st", 2}, {"c", colour_values}, {"n", 3}}) {
    if (!prefix.starts_with(letters)) continue;
    prefix.remove_prefix(letters.size());
    extras += values;
  }
  if (!prefix.empty()) text.refuse("only OFF files with three coordinates a vertex are read.");
  text.accept(keyword);
  if (text.accept("binary")) text.refuse("binary OFF is not read. Save the mesh as text.");
  return extras;
}

}  // namespace

CellSoup parse_off(Scanner& text) {
  const int extras = read_off_header(text);
  text.expect("the number of vertices");
  const Index vertices = text.item_count("the number of vertices", 3);
  const Index faces = text.item_count("the number of faces", 4);
  text.finish_line(1);

  CellSoup soup{2};
  for (Index vertex = 0; vertex < vertices; ++vertex) {
    text.expect("a vertex");
    soup.points.push_back(text.point());
    text.finish_line(extras);
  }
  for (Index face = 0; face < faces; ++face) {
    text.expect("a face");
    for (Index left = text.integer("the number of a face's corners", 3, most_corners_of_a_cell + 1); left > 0;
         --left) {
      soup.polygons.values.push_back(text.integer("a vertex number", 0, vertices));
    }
    soup.polygons.close_list();
    text.finish_line(colour_values);
  }
  if (text.find_word()) text.refuse("there is more data after the ", faces, " faces that the header counts.");
  return soup;
}

std::string format_off(const Mesh& mesh) {
  if (mesh.dimension != 2) fail("OFF holds polygons only, and this mesh has polyhedra. Save it as .ovm.");
  std::string text = message("OFF\n", mesh.vertex_count(), ' ', mesh.cell_count(), " 0\n");
  append_points(mesh.points, text);
  append_lists(mesh.cell_vertices, text);
  return text;
}

}  // namespace vem
