#include "vem/import/grid_cells.hpp"
#include "vem/io/formats.hpp"

namespace vem {
namespace {

/// RF breaks its lines anywhere.
Index next_integer(Scanner& text, std::string_view what, std::int64_t low, std::int64_t high) {
  text.expect(what);
  return text.integer(what, low, high);
}

/// Reads the number that leads an item. The first sets whether they count from 0 or from 1.
void read_item_number(Scanner& text, std::string_view what, Index item, Index& base) {
  if (item == 0) {
    base = next_integer(text, what, 0, 2);
  } else {
    next_integer(text, what, base + item, base + item + 1);
  }
}

}  // namespace

CellSoup parse_rf(Scanner& nodes, Scanner& elements) {
  CellSoup soup{3};
  nodes.expect("the number of nodes");
  const Index points = nodes.item_count("the number of nodes", 4);
  nodes.integer("the dimension", 3, 4);
  constexpr int most_attributes = 1000;
  int extras = 0;
  for (int i = 0; i < 2 && !nodes.peek().empty(); ++i)
    extras += nodes.integer("a count of attributes", 0, most_attributes);
  nodes.finish_line();
  Index first_node = 0;
  for (Index point = 0; point < points; ++point) {
    read_item_number(nodes, "a node's own number", point, first_node);
    soup.points.push_back(nodes.point());
    nodes.finish_line(extras);
  }
  if (nodes.find_word())
    nodes.refuse("there is more data after the ", points, " nodes that the header counts.");

  elements.expect("the number of cells");
  const Index cells = elements.item_count("the number of cells", 2);
  if (!elements.peek().empty() && elements.word("a flag") != "0") {
    elements.refuse(
        "an RF header is the number of cells and a 0. This looks like a TetGen or Triangle file, which is "
        "not read.");
  }
  elements.finish_line();
  Index first_cell = 0;
  for (Index cell = 0; cell < cells; ++cell) {
    read_item_number(elements, "a cell's own number", cell, first_cell);
    const Index faces = next_integer(elements, "the number of a cell's faces", 1, most_corners_of_a_cell + 1);
    Index first_face = 0;
    for (Index face = 0; face < faces; ++face) {
      read_item_number(elements, "a face's own number", face, first_face);
      for (Index left =
               next_integer(elements, "the number of a face's corners", 3, most_corners_of_a_cell + 1);
           left > 0; --left) {
        soup.polygons.values.push_back(
            next_integer(elements, "a node number", first_node, first_node + points) - first_node);
      }
      soup.polygons.close_list();
    }
    soup.close_polyhedron();
  }
  if (elements.find_word())
    elements.refuse("there is more data after the ", cells, " cells that the header counts.");
  return soup;
}

}  // namespace vem
