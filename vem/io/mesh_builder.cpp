#include "vem/io/mesh_builder.hpp"

#include <vtkCellType.h>
#include <algorithm>
#include <cstddef>
#include "vem/base/error.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/io/encodings.hpp"

namespace vem {
namespace {

/// Without what would break a line of GroupNames, or a legend.
std::string printable(std::string_view text) {
  std::string name = is_utf8(text) ? std::string(text) : from_latin1(text);
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c >= 0 && c < ' '; }, ' ');
  return name;
}

}  // namespace

Index MeshBuilder::add_point(const Vec3& point) {
  if (count(points_) == 10 * most_cells_of_a_rank)
    fail(file_name_, " has over ", points_.size(), " nodes, which is the limit.");
  points_.push_back(point);
  return count(points_) - 1;
}

Index MeshBuilder::close_cell(const CellShape* shape, int dimension) {
  if (cell_count() == most_cells_of_a_rank)
    fail(file_name_, " has over ", most_cells_of_a_rank, " elements, which is the limit.");
  cell_points_.close_list();
  shapes_.push_back(shape);
  dimensions_.push_back(static_cast<std::int8_t>(dimension));
  return cell_count() - 1;
}

Index MeshBuilder::middle_of(std::span<const Index> cell, std::span<const int> support) {
  std::vector<Index> corners;
  Vec3 sum;
  for (const int corner : support) sum += points_[corners.emplace_back(cell[corner])];
  std::sort(corners.begin(), corners.end());
  const auto [place, is_new] = middles_.try_emplace(std::move(corners));
  if (is_new) place->second = add_point(sum / count(support));
  return place->second;
}

Index MeshBuilder::add_cell(const CellShape& shape, std::span<const Index> points) {
  const bool is_mirrored = shape.is_inside_out(points_, points);
  for (int place = 0; place < shape.nodes; ++place) {
    const int node = is_mirrored ? shape.mirrored[place] : place;
    cell_points_.values.push_back(points[node] == none ? middle_of(points, shape.supports[node])
                                                       : points[node]);
  }
  are_mirrored_.resize(shapes_.size());
  are_mirrored_.push_back(is_mirrored);
  return close_cell(&shape, shape.dimension);
}

Index MeshBuilder::add_polygon(std::span<const Index> loop) {
  if (count(loop) == 2 || count(loop) == 3) return add_cell(*find_shape(count(loop) - 1, count(loop)), loop);
  if (count(loop) < 2 || count(loop) > most_corners_of_a_cell)
    fail(file_name_, " has a polygon with ", loop.size(), " corners. The limits are 3 and ",
         most_corners_of_a_cell, ".");
  cell_points_.values.insert(cell_points_.values.end(), loop.begin(), loop.end());
  return close_cell(nullptr, 2);
}

Index MeshBuilder::add_polyhedron(const Lists& faces) {
  if (count(faces.values) > most_corners_of_a_cell)
    fail(file_name_, " has a cell with over ", most_corners_of_a_cell, " corners, which is the limit.");
  std::vector<Index>& own = cell_points_.values;
  const auto first = own.insert(own.end(), faces.values.begin(), faces.values.end());
  std::sort(first, own.end());
  own.erase(std::unique(first, own.end()), own.end());
  for (Index face = 0; face < faces.size(); ++face) faces_.push_back(faces[face]);
  first_faces_.push_back(faces_.size());
  return close_cell(nullptr, 3);
}

Index MeshBuilder::side_of(Index cell, unsigned corners) {
  const CellShape* whole = shapes_[cell];
  if (whole == nullptr) return none;
  unsigned stored = 0;
  for (int corner = 0; corner < whole->corners; ++corner)
    stored |= (corners >> (are_mirrored_[cell] ? whole->mirrored[corner] : corner) & 1U) << corner;
  for (const CellShape::Side& side : whole->sides) {
    if (side.corners != stored) continue;
    const auto [place, is_new] = sides_.try_emplace(static_cast<std::uint64_t>(cell) << 8 | stored);
    if (!is_new) return place->second;
    std::vector<Index> points;
    for (const int node : side.nodes) points.push_back(cell_points_[cell][node]);
    return place->second = add_cell(*find_shape(whole->dimension - 1, count(points)), points);
  }
  return none;
}

FileGroup& MeshBuilder::group(std::string_view name) { return groups_[printable(plain_name(name))]; }

void MeshBuilder::number_cell(Index cell, std::int64_t number) {
  if (number == 0) return;
  FileGroup*& known = numbered_[{dimension(cell), number}];
  if (known == nullptr) known = &group(numbered_name(dimension(cell), number));
  known->cells.push_back(cell);
}

void MeshBuilder::skip(std::string_view what) {
  constexpr std::size_t longest = 60;
  if (!skipped_.contains(what)) skipped_.insert(printable(what.substr(0, longest)));
}

void MeshBuilder::warn(const std::string& text) {
  if (std::find(warnings_.begin(), warnings_.end(), text) == warnings_.end()) warnings_.push_back(text);
}

std::string MeshBuilder::list_skipped() const {
  constexpr int most_listed = 20;
  std::string list;
  int listed = 0;
  for (const std::string& what : skipped_) {
    if (listed == most_listed) return message(list, " and ", count(skipped_) - listed, " more");
    list += (listed++ == 0 ? "" : ", ") + what;
  }
  return list;
}

vtkSmartPointer<vtkUnstructuredGrid> MeshBuilder::write_cells() {
  CellWriter cells;
  auto first_face = first_faces_.begin();
  for (Index cell = 0; cell < cell_count(); ++cell) {
    if (shapes_[cell] != nullptr) {
      cells.add(shapes_[cell]->vtk_type, cell_points_[cell]);
    } else if (dimensions_[cell] == 2) {
      vem::add_polygon(points_, cell_points_[cell], cells);
    } else {
      cells.add_polyhedron(cell_points_[cell], faces_, first_face[0], first_face[1]);
      ++first_face;
    }
  }
  return make_grid(points_, cells);
}

NamedMesh MeshBuilder::finish() {
  if (cell_count() == 0) {
    fail(file_name_, " has no elements that are read.",
         skipped_.empty() ? " It is cut short, or the model was saved before meshing."
                          : " It has " + list_skipped() + ".");
  }
  NamedMesh mesh{write_cells()};
  groups_.erase("");
  assign_names(std::move(groups_), {dimensions_, cell_points_, count(points_)}, mesh);
  std::string remarks;
  if (!skipped_.empty())
    warnings_.insert(
        warnings_.begin(),
        "Only the mesh and its names were read. Give materials and loads in VEM Solve. Skipped: " +
            list_skipped() + ".");
  if (has_shells_) {
    const bool has_solids = std::find(dimensions_.begin(), dimensions_.end(), 3) != dimensions_.end();
    warn(has_solids ? "Shells conduct no heat here. Those that lie on faces of solids give them their names."
                    : "The shells have lost their thickness, and are solved as if it were 1 m.");
  }
  for (const std::string& text : warnings_) remarks += (remarks.empty() ? "" : " ") + text;
  if (!remarks.empty()) mesh.warnings.push_back(remarks);
  return mesh;
}

}  // namespace vem
