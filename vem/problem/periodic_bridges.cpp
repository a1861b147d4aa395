#include "vem/problem/periodic_bridges.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <utility>
#include "vem/mesh/periods.hpp"
#include "vem/problem/row_selection.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {
namespace {

/// The faces of the skin on which a row's condition holds, unless they are taken.
std::vector<Index> faces_of_row(const Model& model, const WholeSkin& skin, Index row,
                                const std::vector<bool>& is_taken) {
  const Problem& problem = model.problem;
  Sampler condition(model.mesh, problem, row_property(row, "where"), problem.boundary_conditions[row].where,
                    Sampler::Scope::selection);
  condition.set_moment({problem.steady_time});
  std::vector<Index> faces;
  for (Index face = 0; face < count(skin.faces); ++face) {
    const Index own = skin.faces[face].number;
    if (is_taken[face] || skin.faces[face].rank != model.mesh.communicator().rank() ||
        model.metric.collapses(model.mesh, own))
      continue;
    bool holds = false;
    for (int layer = 0; layer < std::max(1, problem.face_layers ? problem.face_layers(own) : 0); ++layer) {
      condition.enter_face(own, layer);
      holds |= std::abs(condition.unchecked(face_centroid(model.mesh, own))) > 0;
    }
    if (holds) faces.push_back(face);
  }
  return model.mesh.communicator().gather(std::move(faces));
}

double area_of(const WholeSkin& skin, std::span<const Index> faces) {
  double area = 0;
  for (const Index face : faces) area += skin.faces[face].area;
  return area;
}

void add_bridges(const WholeSkin& folded, std::span<const double> sags, const Period& period,
                 const ContactPair& pair, std::vector<Bridge>& bridges) {
  std::vector<int> sides(folded.faces.size(), 0);
  for (const Index face : period.sides[0]) sides[face] = 1;
  for (const Index face : period.sides[1]) sides[face] = -1;
  const bool is_second_finer = period.sides[1].size() > period.sides[0].size();
  for (Facing facing : find_facing(folded, sags, [&](Index a, Index b) {
         return sides[a] * sides[b] < 0 ? sags[a] + sags[b] : -1;
       })) {
    if ((sides[facing.faces[0]] < 0) != is_second_finer) {
      std::swap(facing.faces[0], facing.faces[1]);
      std::swap(facing.middles[0], facing.middles[1]);
    }
    bridges.push_back({facing, {pair.row, pair.channel, is_second_finer}});
  }
}

}  // namespace

FoldedSkin::FoldedSkin(const Model& model, const WholeSkin& whole, const Faceting& faceting,
                       std::vector<Bridge>& bridges)
    : skin(whole),
      places(whole.faces.size(), none),
      asked_areas(model.problem.boundary_conditions.size(), 0) {
  std::vector<bool> is_taken(whole.faces.size(), false);
  Index channel = 0;
  for (const Bridge& bridge : bridges) {
    is_taken[bridge.facing.faces[0]] = is_taken[bridge.facing.faces[1]] = true;
    channel = std::max(channel, bridge.pair.channel + 1);
  }
  for (Index row = 0; row < count(asked_areas); ++row) {
    const BoundaryCondition& condition = model.problem.boundary_conditions[row];
    if (condition.type != BoundaryType::periodic) continue;
    const std::vector<Index> faces = faces_of_row(model, whole, row, is_taken);
    const std::vector<Period> periods = find_periods(whole, faceting.sags, faces);
    const std::string name = row_property(row, '"' + condition.where + '"');
    if (periods.empty() && !faces.empty())
      fail(
          name,
          " is Periodic, but no translation or rotation lays one half of its faces on the other. Let it take "
          "both sides of one direction and nothing else. Preview Only with another type shows its faces.");
    asked_areas[row] = area_of(whole, faces) / 2;
    for (const Period& period : periods) {
      const Vec3 corner = whole.points[whole.loops[period.sides[0][0]][0]];
      const double girth = model.metric.weight(corner);
      if (std::abs(model.metric.weight(period.motion(corner)) - girth) >
              1e-4 * std::max(girth, model.metric.weight({norm(period.motion.shift), 0, 0})) &&
          !model.metric.is_uniform())
        fail(name, " is Periodic across the radius, but an Axisymmetric model repeats along its axis only.");
      move_faces(period.sides[0], period.motion, skin);
      for (const Index face : period.sides[0]) {
        places[face] = count(motions);
        // So it is not mistaken for the other side of a thin wall.
        skin.faces[face].body = none;
      }
      motions.push_back(period.motion);
      for (const std::vector<Index>& side : period.sides) {
        for (const Index face : side) is_taken[face] = true;
      }
      add_bridges(skin, faceting.sags, period, {row, channel++}, bridges);
    }
  }
}

}  // namespace vem
