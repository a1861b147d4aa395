#include "vem/import/grid_cells.hpp"
#include "vem/io/formats.hpp"
#include "vem/io/text_output.hpp"

namespace vem {
namespace {

constexpr int colour_values = 4;

/// Reads the keyword, which is optional, and returns how many numbers may follow each vertex's coordinates.
int read_off_header(Scanner& text) {
  text.expect("the keyword OFF");
  const std::string word = lower_case(text.peek());
  // Some writers leave out the space between the keyword and the first count.
  const std::string_view keyword = std::string_view(word).substr(0, word.find_last_not_of("0123456789") + 1);
  if (!keyword.ends_with("off")) return 0;
  std::string prefix(keyword.substr(0, keyword.size() - 3));
  int extras = 0;
  for (const auto& [letters, values] :
       {std::pair<std::string_view, int>{"st", 2}, {"c", colour_values}, {"n", 3}}) {
    const std::size_t at = prefix.find(letters);
    if (at == std::string::npos) continue;
    prefix.erase(at, letters.size());
    extras += values;
  }
  if (!prefix.empty()) text.refuse("only OFF files with three coordinates a vertex are read.");
  text.skip(keyword.size());
  if (text.accept("binary")) text.refuse("binary OFF is not read. Save the mesh as text.");
  return extras;
}

/// A line holds one vertex, which may leave out its extra values, or several whole ones.
std::vector<Vec3> read_off_vertices(Scanner& text, Index vertices, Index faces, int extras) {
  const std::int64_t width = 3 + extras;
  const bool has_a_line_each = text.lines_left() >= vertices + faces;
  std::vector<Vec3> points;
  while (count(points) < vertices) {
    text.expect("a vertex");
    const std::int64_t words = text.words_on_line();
    const bool has_several = words > width && words % width == 0 && words / width <= vertices - count(points);
    if (has_several && has_a_line_each) {
      text.refuse("a vertex has ", words, " numbers, where the keyword allows ", width,
                  ". Start the file with COFF if vertices have colours, or NOFF if they have normals.");
    }
    for (std::int64_t left = has_several ? words / width : 1; left > 1; --left) {
      points.push_back(text.point());
      for (int extra = 0; extra < extras; ++extra) text.real("a number");
    }
    points.push_back(text.point());
    text.finish_line(extras);
  }
  return points;
}

}  // namespace

CellSoup parse_off(Scanner& text) {
  const int extras = read_off_header(text);
  text.expect("the number of vertices");
  const Index vertices = text.item_count("the number of vertices", 3);
  const Index faces = text.item_count("the number of faces", 4);
  text.finish_line(1);

  CellSoup soup{2, read_off_vertices(text, vertices, faces, extras)};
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
