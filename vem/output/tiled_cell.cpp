#include "vem/output/tiled_cell.hpp"

#include <vtkCell.h>
#include <vtkIdList.h>
#include <vtkPoints.h>

#include <algorithm>

#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem::pipeline {
namespace {

/// Whether each edge is passed as often in one direction as in the other.
bool is_closed(std::span<const Triangle> surface) {
  std::vector<std::pair<Index, Index>> forward;
  std::vector<std::pair<Index, Index>> backward;
  for (const Triangle& triangle : surface) {
    for (int i = 0; i < 3; ++i) {
      forward.emplace_back(triangle[i], triangle[(i + 1) % 3]);
      backward.emplace_back(triangle[(i + 1) % 3], triangle[i]);
    }
  }
  std::sort(forward.begin(), forward.end());
  std::sort(backward.begin(), backward.end());
  return !surface.empty() && forward == backward;
}

}  // namespace

bool TiledCell::tile(vtkCell& cell) {
  dimension_ = cell.GetCellDimension();
  own_points_ = static_cast<Index>(cell.GetNumberOfPoints());
  points_.clear();
  added_weights_.clear();
  tiles_.clear();
  for (Index i = 0; i < own_points_; ++i) {
    const double* x = cell.GetPoints()->GetPoint(i);
    if (!std::isfinite(squared_norm(points_.emplace_back(Vec3{x[0], x[1], x[2]})))) return false;
  }
  if (own_points_ <= dimension_) return false;
  if (dimension_ == 3) return tile_solid(cell);
  std::vector<Index> loop(own_points_);
  std::iota(loop.begin(), loop.end(), 0);
  std::vector<Triangle> triangles;
  triangulate(points_, loop, triangles);
  for (const Triangle& triangle : triangles) {
    if (norm(area_vector(points_, triangle)) > 1e-13 * norm(area_vector(points_, loop)))
      tiles_.push_back({triangle[0], triangle[1], triangle[2]});
  }
  return !tiles_.empty();
}

bool TiledCell::tile_solid(vtkCell& cell) {
  std::vector<Triangle> surface;
  std::vector<Index> loop;
  for (int face = 0; face < cell.GetNumberOfFaces(); ++face) {
    loop.clear();
    for (const vtkIdType id : *cell.GetFace(face)->GetPointIds())
      loop.push_back(static_cast<Index>(cell.GetPointIds()->IsId(id)));
    if (loop.size() < 3 || std::find(loop.begin(), loop.end(), none) != loop.end()) return false;
    // Both cells of a face must cut it alike.
    const auto id_at = [&](Index point) { return cell.GetPointId(point); };
    std::rotate(
        loop.begin(),
        std::min_element(loop.begin(), loop.end(), [&](Index a, Index b) { return id_at(a) < id_at(b); }),
        loop.end());
    const bool is_reversed = id_at(loop[1]) > id_at(loop.back());
    if (is_reversed) std::reverse(loop.begin() + 1, loop.end());
    const std::size_t first = surface.size();
    triangulate(points_, loop, surface);
    for (std::size_t i = first; i < surface.size() && is_reversed; ++i)
      std::swap(surface[i][1], surface[i][2]);
  }
  if (!is_closed(surface)) return false;
  double volume = 0;
  for (const Triangle& triangle : surface)
    volume += dot(points_[triangle[0]] - points_[0], area_vector(points_, triangle));
  for (std::size_t i = 0; i < surface.size() && volume < 0; ++i) std::swap(surface[i][1], surface[i][2]);
  if (volume == 0) return false;

  Box box;
  for (const Vec3& point : points_) box.add(point);
  const double slack = tolerance(box.diagonal(), 1e-16 * (norm(box.low) + norm(box.high)));
  std::vector<Simplex> simplices;
  tile_polyhedron(points_, surface, slack, simplices);
  loop.resize(own_points_);
  std::iota(loop.begin(), loop.end(), 0);
  LinearFit fit;
  for (const Simplex& simplex : simplices) {
    std::array<Index, 4>& tile = tiles_.emplace_back();
    for (int i = 0; i < 4; ++i) {
      const Vec3& corner = simplex.corners[i];
      tile[i] = static_cast<Index>(
          std::find_if(points_.begin(), points_.end(),
                       [&](const Vec3& point) { return squared_norm(point - corner) <= slack * slack; }) -
          points_.begin());
      if (tile[i] < count(points_)) continue;
      if (added_weights_.empty()) fit.reset(points_, loop);
      for (const Index point : loop)
        added_weights_.push_back(1.0 / own_points_ + dot(fit.slope(point), corner - fit.centre()));
      points_.push_back(corner);
    }
  }
  return !tiles_.empty();
}

void TiledCell::add_weights(Index corner, double share, double* weights) const {
  if (corner < own_points_) {
    weights[corner] += share;
    return;
  }
  const double* added = &added_weights_[static_cast<std::size_t>(corner - own_points_) * own_points_];
  for (Index i = 0; i < own_points_; ++i) weights[i] += share * added[i];
}

Vec3 TiledCell::interpolate(const Vec3& place, double* weights) const {
  std::array<double, 4> best{1};
  const std::array<Index, 4>* holder = tiles_.data();
  double depth = -HUGE_VAL;
  for (const auto& tile : tiles_) {
    const Vec3 a = points_[tile[1]] - points_[tile[0]];
    const Vec3 b = points_[tile[2]] - points_[tile[0]];
    const Vec3 c = dimension_ == 3 ? points_[tile[3]] - points_[tile[0]] : cross(a, b);
    const Vec3 ray = (place - points_[tile[0]]) / dot(a, cross(b, c));
    std::array shares{0.0, dot(ray, cross(b, c)), dot(ray, cross(c, a)),
                      dimension_ == 3 ? dot(ray, cross(a, b)) : 0};
    shares[0] = 1 - shares[1] - shares[2] - shares[3];
    const double least = *std::min_element(shares.begin(), shares.begin() + dimension_ + 1);
    if (!(least > depth)) continue;
    depth = least;
    best = shares;
    holder = &tile;
    if (depth >= 0) break;
  }
  std::fill_n(weights, own_points_, 0.0);
  Vec3 near;
  double total = 0;
  for (int i = 0; i <= dimension_; ++i) {
    add_weights((*holder)[i], best[i], weights);
    near += std::max(best[i], 0.0) * points_[(*holder)[i]];
    total += std::max(best[i], 0.0);
  }
  // As in VTK's tetrahedron, which forgives the rounding of a place on the surface.
  constexpr double slack = 1e-3;
  return depth >= -slack ? place : near / total;
}

void TiledCell::cut(std::span<const double> heights,
                    const std::function<vtkIdType(const Vec3&, double*)>& add_point,
                    const std::function<void(const std::array<vtkIdType, 3>&)>& add_triangle) const {
  std::vector<double> all(heights.begin(), heights.end());
  for (auto row = added_weights_.begin(); row != added_weights_.end(); row += own_points_)
    all.push_back(std::inner_product(heights.begin(), heights.end(), row, 0.0));
  std::vector<double> weights(own_points_);
  for (std::array<Index, 4> tile : tiles_) {
    const auto below =
        std::partition(tile.begin(), tile.end(), [&](Index corner) { return all[corner] < 0; }) -
        tile.begin();
    if (below == 0 || below == 4) continue;
    std::vector<std::array<Index, 2>> edges;
    for (int low = 0; low < below; ++low) {
      for (auto high = below; high < 4; ++high) edges.push_back({tile[low], tile[high]});
    }
    if (below == 2) std::swap(edges[2], edges[3]);
    std::vector<Vec3> places;
    std::vector<vtkIdType> ids;
    for (const auto& [low, high] : edges) {
      const double share = all[low] / (all[low] - all[high]);
      const Vec3 place = (1 - share) * points_[low] + share * points_[high];
      if (std::find(places.begin(), places.end(), place) != places.end()) continue;
      std::fill(weights.begin(), weights.end(), 0);
      add_weights(low, 1 - share, weights.data());
      add_weights(high, share, weights.data());
      places.push_back(place);
      ids.push_back(add_point(place, weights.data()));
    }
    for (std::size_t i = 2; i < ids.size(); ++i) {
      const bool faces_up =
          dot(cross(places[i - 1] - places[0], places[i] - places[0]), places[0] - points_[tile[0]]) > 0;
      add_triangle({ids[0], ids[faces_up ? i - 1 : i], ids[faces_up ? i : i - 1]});
    }
  }
}

}  // namespace vem::pipeline
