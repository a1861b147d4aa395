#include "vem/io/numbered_mesh.hpp"

namespace vem {

void NumberedMesh::add_node(const Scanner& text, std::int64_t number, const Vec3& point) {
  if (nodes.add(number)) return points.push_back(point);
  if (points[nodes.find(number)] != point)
    text.refuse("the node ", number, " has been given before, at another place.");
}

void NumberedMesh::add_element(const Scanner& text, std::int64_t number, const CellShape& shape,
                               std::span<const std::int64_t> element_nodes) {
  if (!elements.add(number)) text.refuse("the element ", number, " has been given before.");
  shapes_.push_back(&shape);
  element_nodes_.insert(element_nodes_.end(), element_nodes.begin(), element_nodes.begin() + shape.nodes);
}

NumberedMesh::Start NumberedMesh::add_to(MeshBuilder& builder, const Scanner& text,
                                         const Motion& placement) const {
  const Start start{count(builder.points()), builder.cell_count()};
  for (const Vec3& point : points) builder.add_point(placement(point));
  std::vector<Index> cell;
  auto number = element_nodes_.begin();
  for (Index element = 0; element < count(shapes_); ++element) {
    cell.clear();
    for (int node = 0; node < shapes_[element]->nodes; ++node, ++number) {
      const Index place = nodes.find(*number);
      if (place == none && (*number != 0 || node < shapes_[element]->corners)) {
        fail(text.file_name(), ": the element ", elements.number(element), " has the node ", *number,
             ", which is not in the file. Is it cut short, or is an include missing?");
      }
      cell.push_back(place == none ? none : start.point + place);
    }
    builder.add_cell(*shapes_[element], cell);
  }
  return start;
}

}  // namespace vem
