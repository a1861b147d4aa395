#include "vem/problem/outer_shards.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/problem/row_region.hpp"
#include "vem/radiation/view_factors.hpp"

namespace vem {
namespace {

bool lies_before(const Vec3& a, const Vec3& b) { return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z); }

/// Nothing unless the cells of all ranks lie in one plane.
std::optional<Vec3> plane_normal(const Mesh& mesh) {
  std::vector<std::array<Vec3, 2>> planes;
  if (mesh.cell_count() > 0)
    planes.push_back(
        {mesh.points[mesh.cell_vertices[0][0]], normalized(area_vector(mesh.points, mesh.cell_vertices[0]))});
  const auto [origin, normal] = mesh.communicator().gather(std::move(planes)).at(0);
  bool is_flat = true;
  for (const Vec3& point : mesh.points)
    is_flat &= std::abs(dot(point - origin, normal)) <= 1e-4 * norm(point - origin) + 4 * mesh.precision;
  if (mesh.communicator().any(!is_flat)) return {};
  return lies_before(normal, -normal) ? -normal : normal;
}

class Shatterer {
 public:
  Shatterer(const Model& model, double largest) : model_(model), mesh_(model.mesh), largest_(largest) {}

  /// `depth` sinks the shards into the body.
  void add(Index face, Index row, std::span<const Simplex> part, double depth = 0) {
    face_ = face;
    row_ = row;
    normal_ = normalized(face_vector(mesh_, face));
    sunk_ = depth * normal_;
    std::vector<Simplex> whole;
    if (part.empty()) tile_polygon(mesh_.points, mesh_.face_vertices[face], whole);
    // A curved face becomes several flat ones.
    for (const Simplex& simplex : part.empty() ? whole : part)
      divide(simplex, mesh_.bend(face) == nullptr ? 0 : 2);
  }

  std::vector<Shard> shards;
  /// Each refers to a place in `shards`.
  std::vector<OuterShards::Own> own;

 private:
  void divide(Simplex simplex, int least_halvings) {
    const int size = mesh_.dimension;
    auto& corners = simplex.corners;
    for (int i = 0; i < size; ++i)
      std::iter_swap(&corners[i], std::min_element(&corners[i], &corners[size], lies_before));
    std::array ends{0, 1};
    const auto length = [&](const std::array<int, 2>& edge) {
      return norm(corners[edge[1]] - corners[edge[0]]);
    };
    for (const std::array<int, 2>& edge : {std::array{0, 2}, std::array{1, 2}}) {
      if (size == 3 && length(edge) > 1.001 * length(ends)) ends = edge;
    }
    if (least_halvings <= 0 && (row_ == none || length(ends) <= largest_)) return keep(simplex);
    simplex.measure /= 2;
    for (const int end : ends) {
      Simplex half = simplex;
      half.corners[end] = 0.5 * (corners[ends[0]] + corners[ends[1]]);
      divide(half, least_halvings - 1);
    }
  }

  void keep(const Simplex& flat) {
    Shard shard{.normal = normal_, .area = model_.area(face_, std::span(&flat, 1)), .row = row_};
    if (!(shard.area > 0)) return;
    for (int i = 0; i < mesh_.dimension; ++i)
      shard.corners[i] = mesh_.on_face(face_, flat.corners[i]) - sunk_;
    if (mesh_.bend(face_) != nullptr) {
      const Vec3 along = normalized(shard.corners[1] - shard.corners[0]);
      const Vec3 across = mesh_.dimension == 2 ? normal_ - dot(normal_, along) * along
                                               : cross(along, shard.corners[2] - shard.corners[0]);
      shard.normal = normalized(dot(across, normal_) * across);
    }
    if (row_ != none) own.push_back({face_, row_, flat, shard.area, count(shards)});
    shards.push_back(shard);
  }

  const Model& model_;
  const Mesh& mesh_;
  double largest_;
  Index face_ = none;
  Index row_ = none;
  Vec3 normal_;
  Vec3 sunk_;
};

/// The longest edge with which the rows of a type have about so many shards.
double edge_for(const Model& model, const RowSelection& selection, BoundaryType type, Index shards) {
  double measure = 0;
  for (Index face = 0; face < model.mesh.face_count(); ++face) {
    selection.radiation.for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      if (selection.rows[row].type != type) return;
      if (!model.mesh.is_boundary(face) && type == BoundaryType::enclosure_radiation)
        fail(selection.name(row), " takes an inner face at ", face_centroid(model.mesh, face),
             ", but Enclosure Radiation needs faces that look into a gap.");
      measure += part.empty() ? norm(face_vector(model.mesh, face)) : total_measure(part);
    });
  }
  measure = model.mesh.communicator().sum(measure) / shards;
  // No usual mesh has edges of just this length, where rounding would decide.
  constexpr double odd = 1.2345;
  return model.mesh.dimension == 2 ? odd * measure : 2 * odd * std::sqrt(measure);
}

}  // namespace

OuterShards::OuterShards(const Model& model, const RowSelection& selection, BoundaryType type, Index least) {
  const Mesh& mesh = model.mesh;
  if (mesh.dimension == 2) {
    const std::optional<Vec3> normal = plane_normal(mesh);
    is_shell = !normal;
    if (!normal) return;
    scene = {model.metric.is_uniform() ? Scene::Kind::extruded : Scene::Kind::revolved, *normal};
  }
  Shatterer shatterer(model, edge_for(model, selection, type, least));
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face) || model.metric.collapses(mesh, face)) continue;
    bool is_whole = false;
    bool is_part = false;
    selection.radiation.for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      if (selection.rows[row].type != type) return;
      shatterer.add(face, row, part);
      (part.empty() ? is_whole : is_part) = true;
    });
    // The rest of a face casts its shadow from just behind the parts.
    const double depth = 1e-3 * bounds(mesh.points, mesh.face_vertices[face]).diagonal() +
                         (mesh.bend(face) == nullptr ? 0 : mesh.bend(face)->bulge());
    if (!is_whole) shatterer.add(face, none, {}, is_part ? depth : 0);
  }
  const auto first = static_cast<Index>(mesh.communicator().sum_before(count(shatterer.shards)));
  const std::vector<Shard> all = mesh.communicator().gather(std::move(shatterer.shards));
  std::vector<Index> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index a, Index b) {
    if (all[a].corners == all[b].corners) return lies_before(all[a].normal, all[b].normal);
    return std::lexicographical_compare(all[a].corners.begin(), all[a].corners.end(), all[b].corners.begin(),
                                        all[b].corners.end(), lies_before);
  });
  std::vector<Index> places(all.size());
  for (const Index shard : order) {
    places[shard] = count(scene.shards);
    scene.shards.push_back(all[shard]);
  }
  own = std::move(shatterer.own);
  for (Own& piece : own) piece.shard = places[first + piece.shard];
}

std::vector<std::string> hidden_ambient_warnings(const Model& model, const RowSelection& selection) {
  if (!model.problem.has_rows(BoundaryType::radiation)) return {};
  const std::vector<double> shares = shares_kept_within(
      OuterShards(model, selection, BoundaryType::radiation, 1).scene, count(selection.rows));
  std::vector<std::string> warnings;
  for (Index row = 0; row < count(shares); ++row) {
    constexpr double much = 0.3;
    if (shares[row] < much) continue;
    warnings.push_back(message(selection.name(row),
                               " lets each face radiate straight to the ambient, but about ",
                               5 * std::lround(20 * shares[row]),
                               "% of what its faces see is other radiating faces. So it passes too much "
                               "heat. Change its type to Enclosure Radiation."));
  }
  return warnings;
}

}  // namespace vem
