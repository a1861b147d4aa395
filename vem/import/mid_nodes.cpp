#include "vem/import/mid_nodes.hpp"

#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

#include "vem/import/write_grid.hpp"

namespace vem {
namespace {

/// Reads the pattern that MidNodeWriter leaves.
class MidNodeReader {
 public:
  MidNodeReader(vtkDataArray* marks, const CellSoup& soup)
      : soup_(soup), ends_(soup.points.size(), {none, none}), is_marked_(soup.points.size(), false) {
    const auto size = marks == nullptr ? 0 : std::min<vtkIdType>(marks->GetNumberOfTuples(), count(ends_));
    for (vtkIdType point = 0; point < size; ++point) {
      const double mark = marks->GetComponent(point, 0);
      is_marked_[point] = mark == 1;
      is_sound &= mark == 0 || mark == 1 || std::isnan(mark);
    }
    for (Index polygon = 0; polygon < soup.polygons.size(); ++polygon) {
      Index from = soup.polygons[polygon].empty() ? none : soup.polygons[polygon].back();
      for (const Index to : soup.polygons[polygon]) {
        if (is_marked_[from] != is_marked_[to])
          add_end(is_marked_[to] ? to : from, is_marked_[to] ? from : to);
        from = to;
      }
    }
    for (const Index point : soup.polygons.values) is_sound &= !is_marked_[point] || ends_[point][1] != none;
    for (Index polygon = 0; polygon < soup.polygons.size() && is_sound; ++polygon) {
      Lists scratch;
      is_sound = append_folded(polygon, scratch);
    }
  }

  /// Returns whether the polygon is one that the writer makes.
  bool append_folded(Index polygon, Lists& result) const {
    const auto loop = soup_.polygons[polygon];
    const auto is_marked = [&](Index point) -> bool { return is_marked_[point]; };
    const auto marked = std::count_if(loop.begin(), loop.end(), is_marked);
    const bool is_quarter = soup_.dimension == 3 && loop.size() == 3 && marked >= 2;
    if (is_quarter && marked == 2) return true;
    bool is_known = is_quarter || marked == 0 || count(loop) - marked >= 3;
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Index next = loop[(i + 1) % loop.size()];
      const auto [a, b] = ends_[loop[i]];
      if (is_quarter) {
        const bool shares_first = a == ends_[next][0] || a == ends_[next][1];
        is_known &= shares_first != (b == ends_[next][0] || b == ends_[next][1]);
        result.values.push_back(shares_first ? a : b);
      } else if (is_marked(loop[i])) {
        is_known &= !is_marked(next);
      } else {
        result.values.push_back(loop[i]);
      }
    }
    result.close_list();
    return is_known;
  }

  [[nodiscard]] std::vector<BentSide> sides() const {
    std::vector<BentSide> result;
    const std::vector<Vec3>& x = soup_.points;
    for (Index node = 0; node < count(ends_); ++node) {
      const auto [a, b] = ends_[node];
      if (b != none)
        result.push_back(
            {{a, b, none}, {1, {x[a], x[b]}, {{{1, 1}, 2 * (x[node] - x[a] + (x[node] - x[b]))}}}});
    }
    return result;
  }

  bool is_sound = true;

 private:
  void add_end(Index node, Index end) {
    std::array<Index, 2>& ends = ends_[node];
    const int slot = ends[0] == none || ends[0] == end ? 0 : 1;
    is_sound &= ends[slot] == none || ends[slot] == end;
    ends[slot] = end;
  }

  const CellSoup& soup_;
  std::vector<std::array<Index, 2>> ends_;
  std::vector<bool> is_marked_;
};

}  // namespace

MidNodeWriter::MidNodeWriter(const Mesh& mesh) : points(mesh.points), mesh_(mesh) {
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const CurvedSimplex* bend = mesh.bend(face);
    const auto loop = mesh.face_vertices[face];
    for (int i = 0; bend != nullptr && i < (mesh.dimension == 2 ? 1 : 3); ++i) {
      const auto [from, to] = std::minmax(loop[i], loop[(i + 1) % loop.size()]);
      if (nodes_.try_emplace({from, to}, count(points)).second)
        points.push_back(bend->moved(0.5 * (mesh.points[from] + mesh.points[to])));
    }
  }
}

Index MidNodeWriter::node_between(Index from, Index to) const {
  const auto found = nodes_.find({std::min(from, to), std::max(from, to)});
  return found == nodes_.end() ? none : found->second;
}

void MidNodeWriter::add_cells(CellWriter& writer) const {
  const CellSoup flat = disconnect(mesh_);
  if (nodes_.empty()) return vem::add_cells(flat, writer);
  CellSoup soup{mesh_.dimension, points};
  std::vector<Index> ring;
  for (Index cell = 0; cell < flat.cell_count(); ++cell) {
    for (Index polygon = flat.begin(cell); polygon < flat.begin(cell + 1); ++polygon) {
      const auto loop = flat.polygons[polygon];
      ring.clear();
      for (std::size_t i = 0; i < loop.size(); ++i) {
        ring.push_back(loop[i]);
        if (const Index node = node_between(loop[i], loop[(i + 1) % loop.size()]); node != none)
          ring.push_back(node);
      }
      if (mesh_.dimension == 2 || loop.size() != 3 || ring.size() != 6) {
        soup.polygons.push_back(ring);
        continue;
      }
      soup.polygons.push_back({ring[1], ring[3], ring[5]});
      for (int i = 0; i < 6; i += 2) soup.polygons.push_back({ring[i], ring[i + 1], ring[(i + 5) % 6]});
    }
    if (mesh_.dimension == 3) soup.close_polyhedron();
  }
  vem::add_cells(soup, writer);
}

void MidNodeWriter::add_face(Index face, CellWriter& writer) const {
  const auto loop = mesh_.face_vertices[face];
  if (mesh_.bend(face) == nullptr) return add_polygon(points, loop, writer);
  std::vector<Index> nodes(loop.begin(), loop.end());
  for (int i = 0; i < (mesh_.dimension == 2 ? 1 : 3); ++i)
    nodes.push_back(node_between(loop[i], loop[(i + 1) % loop.size()]));
  writer.add(mesh_.dimension == 2 ? VTK_QUADRATIC_EDGE : VTK_QUADRATIC_TRIANGLE, nodes);
}

void MidNodeWriter::finish(vtkUnstructuredGrid& grid) const {
  vtkPointData& data = *grid.GetPointData();
  data.RemoveArray(mid_node_array);
  if (mesh_.bends.degree == 1) return;
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    vtkAbstractArray& array = *data.GetAbstractArray(index);
    array.Resize(count(points));
    array.SetNumberOfTuples(count(points));
    for (const auto& [ends, node] : nodes_) {
      if (array.GetDataType() == VTK_FLOAT || array.GetDataType() == VTK_DOUBLE) {
        array.InterpolateTuple(node, ends[0], &array, ends[1], &array, 0.5);
      } else {
        array.SetTuple(node, ends[0], &array);
      }
    }
  }
  // Fractions show where a filter has cut through a cell.
  vtkNew<vtkFloatArray> marks;
  marks->SetName(mid_node_array);
  marks->SetNumberOfValues(count(points));
  for (Index point = 0; point < count(points); ++point)
    marks->SetValue(point, point < mesh_.vertex_count() ? 0 : 1);
  data.AddArray(marks);
}

std::vector<BentSide> fold_mid_nodes(vtkUnstructuredGrid& grid, Draft& draft,
                                     const Communicator& communicator) {
  vtkDataArray* marks = grid.GetPointData()->GetArray(mid_node_array);
  if (!communicator.any(marks != nullptr)) return {};
  const MidNodeReader reader(marks, draft.soup);
  if (communicator.any(!reader.is_sound)) return {};
  std::vector<BentSide> sides = reader.sides();
  rewrite_polygons(draft, [&](Index polygon, Lists& result) { reader.append_folded(polygon, result); });
  return sides;
}

}  // namespace vem
