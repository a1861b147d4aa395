#include "vem/import/curved_sides.hpp"

#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <unordered_set>

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <map>
#include "vem/base/disjoint_sets.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {
namespace {

/// VTK reads past the end of a cell that has not.
bool has_all_its_nodes(vtkUnstructuredGrid& grid, Index cell) {
  static const std::map<int, vtkIdType> fixed{
      {VTK_BIQUADRATIC_TRIANGLE, 7},     {VTK_QUADRATIC_QUAD, 8},
      {VTK_BIQUADRATIC_QUAD, 9},         {VTK_QUADRATIC_LINEAR_QUAD, 6},
      {VTK_QUADRATIC_HEXAHEDRON, 20},    {VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON, 24},
      {VTK_TRIQUADRATIC_HEXAHEDRON, 27}, {VTK_QUADRATIC_LINEAR_WEDGE, 12},
      {VTK_QUADRATIC_WEDGE, 15},         {VTK_BIQUADRATIC_QUADRATIC_WEDGE, 18},
      {VTK_QUADRATIC_PYRAMID, 13},       {VTK_TRIQUADRATIC_PYRAMID, 19}};
  const int type = grid.GetCellType(cell);
  const vtkIdType size = grid.GetCells()->GetCellSize(cell);
  if (type == VTK_QUADRATIC_POLYGON) return size >= 6 && size % 2 == 0;
  if (fixed.contains(type)) return size == fixed.at(type);
  const int kind = type >= VTK_BEZIER_CURVE ? type - VTK_BEZIER_CURVE + VTK_LAGRANGE_CURVE : type;
  const auto fits = [&](double a, double b, double c) {
    const double triangle = (a + 1) * (a + 2) / 2;
    const std::map<int, double> sizes{{VTK_LAGRANGE_TRIANGLE, triangle},
                                      {VTK_LAGRANGE_TETRAHEDRON, triangle * (a + 3) / 3},
                                      {VTK_LAGRANGE_QUADRILATERAL, (a + 1) * (b + 1)},
                                      {VTK_LAGRANGE_HEXAHEDRON, (a + 1) * (b + 1) * (c + 1)},
                                      {VTK_LAGRANGE_WEDGE, a == b ? triangle * (c + 1) : 0}};
    return a >= 1 && sizes.contains(kind) && sizes.at(kind) == static_cast<double>(size);
  };
  vtkDataArray* degrees = grid.GetCellData()->GetHigherOrderDegrees();
  if (degrees != nullptr && kind != VTK_LAGRANGE_TRIANGLE && kind != VTK_LAGRANGE_TETRAHEDRON) {
    return cell < degrees->GetNumberOfTuples() &&
           fits(degrees->GetComponent(cell, 0), degrees->GetComponent(cell, 1),
                degrees->GetComponent(cell, 2));
  }
  constexpr int highest_of_vtk = 10;
  for (int degree = 1; degree <= highest_of_vtk; ++degree) {
    if (fits(degree, degree, degree)) return true;
  }
  return (kind == VTK_LAGRANGE_TRIANGLE && size == 7) || (kind == VTK_LAGRANGE_TETRAHEDRON && size == 15);
}

/// Reads the shapes of cells through VTK's own interpolation.
class ShapeReader {
 public:
  ShapeReader(vtkUnstructuredGrid& grid, const Draft& draft, CurvedSides& result)
      : grid_(grid), points_(draft.soup.points), precision_(draft.precision), result_(result) {}

  /// The common case, which needs no interpolation.
  void read_quadratic_simplex(Index cell, int corners) {
    static constexpr std::array<std::array<int, 2>, 6> edges{
        {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};
    if (!list_points(cell, corners == 3 ? 6 : 10)) return;
    is_read_.resize(points_.size(), none);
    for (int edge = 0; edge < (corners == 3 ? 3 : 6); ++edge) {
      const auto node = static_cast<Index>(ids_->GetId(corners + edge));
      const auto from = static_cast<Index>(ids_->GetId(edges[edge][0]));
      const auto to = static_cast<Index>(ids_->GetId(edges[edge][1]));
      if (std::exchange(is_read_[node], from ^ to) == (from ^ to)) continue;
      const Vec3 offset = 0.5 * ((points_[node] - points_[from]) + (points_[node] - points_[to]));
      if (is_real_bend(norm(offset), norm(points_[to] - points_[from]), precision_))
        result_.sides.push_back(
            {{from, to, none}, {1, {points_[from], points_[to]}, {{{1, 1}, 4 * offset}}}});
    }
  }

  void read_any(Index cell, int dimension) {
    const int type = grid_.GetCellType(cell);
    if (!list_points(cell, 0) || !has_all_its_nodes(grid_, cell)) {
      result_.has_unknown_shapes = true;
      return;
    }
    grid_.GetCell(cell, cell_);
    degree_ = 2;
    for (int edge = 0; edge < cell_->GetNumberOfEdges(); ++edge)
      degree_ = std::max(degree_, static_cast<int>(cell_->GetEdge(edge)->GetNumberOfPoints()) - 1);
    // A rational curve is no polynomial.
    if (type >= VTK_BEZIER_CURVE && grid_.GetPointData()->GetRationalWeights() != nullptr) degree_ += 3;
    degree_ = std::min(degree_, highest_curve_degree);
    bool is_bent = false;
    for (int side = 0; side < (dimension == 2 ? cell_->GetNumberOfEdges() : cell_->GetNumberOfFaces());
         ++side)
      is_bent |= read_side(dimension == 2 ? *cell_->GetEdge(side) : *cell_->GetFace(side));
    if (is_bent && type != VTK_QUADRATIC_POLYGON && is_folded(dimension))
      result_.folded_cells.push_back(cell);
  }

 private:
  bool list_points(Index cell, int least) {
    grid_.GetCellPoints(cell, ids_);
    return ids_->GetNumberOfIds() >= least && std::all_of(ids_->begin(), ids_->end(), [&](vtkIdType point) {
             return point >= 0 && point < count(points_) && std::isfinite(norm(points_[point]));
           });
  }

  Vec3 locate(vtkCell& shape, const Vec3& place) {
    weights_.resize(std::max<std::size_t>(weights_.size(), shape.GetNumberOfPoints()));
    const std::array at{place.x, place.y, place.z};
    std::array<double, 3> x{};
    int part = 0;
    shape.EvaluateLocation(part, at.data(), x.data(), weights_.data());
    return {x[0], x[1], x[2]};
  }

  /// Of the segment or triangle on some of a side's corners, which lie at these places in its own terms.
  BentSide fit(vtkCell& side, std::span<const int> corners, std::span<const Vec3> places) {
    BentSide result;
    std::vector<Vec3> tips;
    for (const int corner : corners)
      tips.push_back(points_[result.corners[tips.size()] = static_cast<Index>(side.GetPointId(corner))]);
    std::vector<Vec3> offsets;
    for (const Steps& steps : lattice(count(corners) - 1, degree_)) {
      Vec3 place;
      Vec3 flat;
      for (int i = 0; i < count(corners); ++i) {
        place += 1.0 * steps[i] / degree_ * places[corners[i]];
        flat += 1.0 * steps[i] / degree_ * (tips[i] - tips[0]);
      }
      offsets.push_back(locate(side, place) - tips[0] - flat);
    }
    result.shape = CurvedSimplex::through(tips, degree_, offsets);
    return result;
  }

  /// Whether a node is off the flat or merely twisted side through the corners.
  bool has_bend(vtkCell& side, std::span<const Vec3> places) {
    const auto corner = [&](int i) { return points_[side.GetPointId(i)]; };
    const double size = norm(corner(1) - corner(0));
    const int columns = places.size() == 2 ? 0 : degree_;
    for (int j = 0; j <= columns; ++j) {
      for (int i = 0; i <= degree_ - (places.size() == 3 ? j : 0); ++i) {
        const double s = 1.0 * i / degree_;
        const double t = 1.0 * j / degree_;
        Vec3 flat = s * (corner(1) - corner(0));
        if (places.size() > 2) flat += t * (corner(count(places) - 1) - corner(0));
        if (places.size() > 3) flat += s * t * (corner(2) - corner(3) - corner(1) + corner(0));
        if (is_real_bend(norm(locate(side, {s, t}) - corner(0) - flat), size, precision_)) return true;
      }
    }
    return false;
  }

  bool read_side(vtkCell& side) {
    static constexpr std::array<Vec3, 4> square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
    static constexpr std::array<Vec3, 3> triangle{{{0, 0}, {1, 0}, {0, 1}}};
    const int corners = side.GetCellDimension() == 1 ? 2 : side.GetNumberOfEdges();
    const auto places = corners == 3 ? std::span<const Vec3>(triangle) : std::span(square).first(corners);
    if (!has_bend(side, places)) return false;
    std::vector<Index> loop;
    for (int i = 0; i < corners; ++i) loop.push_back(static_cast<Index>(side.GetPointId(i)));
    if (!sides_read_.insert(vertex_set_hash(loop)).second) return true;
    for (int first = 0; first < (corners == 4 ? 4 : 1); ++first) {
      const std::array own{first, (first + 1) % 4, (first + 2) % 4};
      result_.sides.push_back(fit(side, std::span(own).first(std::min(corners, 3)), places));
    }
    return true;
  }

  /// By the sign of its Jacobian, close to each node.
  bool is_folded(int dimension) {
    std::array<double, 3> middle{};
    cell_->GetParametricCenter(middle.data());
    const Vec3 centre{middle[0], middle[1], middle[2]};
    const auto volume_at = [&](const Vec3& place) {
      constexpr double step = 1e-3;
      const Vec3 here = locate(*cell_, place);
      const Vec3 across =
          cross(locate(*cell_, place + Vec3{step}) - here, locate(*cell_, place + Vec3{0, step}) - here);
      return dimension == 2 ? across : Vec3{dot(across, locate(*cell_, place + Vec3{0, 0, step}) - here)};
    };
    const Vec3 usual = volume_at(centre);
    const double* nodes = cell_->GetParametricCoords();
    for (vtkIdType i = 0; i < cell_->GetNumberOfPoints(); ++i, nodes += 3) {
      constexpr double reach = 0.95;
      if (!(dot(volume_at(centre + reach * (Vec3{nodes[0], nodes[1], nodes[2]} - centre)), usual) > 0))
        return true;
    }
    return false;
  }

  vtkUnstructuredGrid& grid_;
  const std::vector<Vec3>& points_;
  double precision_;
  CurvedSides& result_;
  vtkNew<vtkIdList> ids_;
  vtkNew<vtkGenericCell> cell_;
  int degree_ = 2;
  std::vector<double> weights_;
  /// For each mid-node, a mark of the edge on which it was met.
  std::vector<Index> is_read_;
  std::unordered_set<std::uint64_t> sides_read_;
};

/// The bends, by the points of a draft.
class WeldedBends {
 public:
  WeldedBends(const Draft& draft, const CurvedSides& curved, std::span<const Index> welds)
      : cloud_{draft.soup.dimension, draft.soup.points, draft.precision}, table_(cloud_) {
    for (BentSide side : curved.sides) {
      for (Index& corner : side.corners)
        corner = corner != none && corner < count(welds) ? welds[corner] : corner;
      table_.add(side);
      if (side.shape.dimension == 2) triangles_.insert(vertex_set_hash(side.corners));
    }
  }

  [[nodiscard]] bool bend(std::span<const Index> loop) const {
    bool is_bent = loop.size() == 4 && triangles_.contains(vertex_set_hash(loop.first(3)));
    for (std::size_t i = 0; i < loop.size(); ++i)
      is_bent |= table_.bends(loop[i], loop[(i + 1) % loop.size()]);
    return is_bent;
  }

 private:
  Mesh cloud_;
  BendTable table_;
  std::unordered_set<std::uint64_t> triangles_;
};

}  // namespace

CurvedSides read_curved_sides(vtkUnstructuredGrid& grid, const GridSurvey& survey, const Draft& draft) {
  CurvedSides result;
  ShapeReader reader(grid, draft, result);
  const int dimension = draft.soup.dimension;
  for (Index cell = 0; cell < count(survey.dimensions) && survey.has_curved_cells; ++cell) {
    const int type = grid.GetCellType(cell);
    if (survey.dimensions[cell] != dimension || !is_curved_type(type)) continue;
    if (type == VTK_QUADRATIC_TETRA || type == VTK_QUADRATIC_TRIANGLE) {
      reader.read_quadratic_simplex(cell, dimension + 1);
    } else {
      reader.read_any(cell, dimension);
    }
  }
  return result;
}

std::vector<char> find_bent_polygons(const Draft& draft, const CurvedSides& curved,
                                     std::span<const Index> welds) {
  const Lists& polygons = draft.soup.polygons;
  if (draft.soup.dimension == 2 || curved.sides.empty() ||
      polygons.values.size() == 3 * static_cast<std::size_t>(polygons.size()))
    return {};
  const WeldedBends bends(draft, curved, welds);
  std::vector<char> bent(polygons.size(), 0);
  for (Index polygon = 0; polygon < polygons.size(); ++polygon) {
    const auto loop = polygons[polygon];
    bent[polygon] = static_cast<char>(loop.size() > 3 && bends.bend(loop));
  }
  return bent;
}

void spare_curved_interfaces(const Draft& draft, const Sides& sides, const CurvedSides& curved,
                             std::span<const Index> welds, std::vector<std::array<Index, 2>>& pairs) {
  if (pairs.empty() || curved.sides.empty()) return;
  const WeldedBends bends(draft, curved, welds);
  DisjointSets interfaces(count(draft.soup.points));
  for (const auto& pair : pairs) {
    for (const Index side : pair) {
      for (const Index point : sides[side]) interfaces.join(point, sides[pair[0]][0]);
    }
  }
  std::unordered_set<Index> spared;
  for (const auto& [a, b] : pairs) {
    if (bends.bend(sides[a]) || bends.bend(sides[b])) spared.insert(interfaces.root(sides[a][0]));
  }
  std::erase_if(pairs, [&](const auto& pair) { return spared.contains(interfaces.root(sides[pair[0]][0])); });
}

}  // namespace vem
