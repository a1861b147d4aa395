#include "vem/mesh/faceting.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <span>
#include "vem/base/disjoint_sets.hpp"
#include "vem/base/range.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

constexpr double degrees = std::numbers::pi / 180;
constexpr double gentle_turn = 30.01 * degrees;
// A coarser circle is no longer meant to be accurate, but may still be meant to touch something.
constexpr double rounded_turn = 61 * degrees;

/// Where two flat faces of the skin meet. In 2D both ends are one vertex.
struct Crease {
  std::array<Index, 2> faces;
  std::array<Index, 2> ends;
  /// Positive where the body is convex.
  double turn = 0;
};

std::vector<Crease> find_creases(const WholeSkin& skin) {
  std::vector<Index> lows;
  std::vector<std::array<Index, 2>> uses;
  for (Index face = 0; face < count(skin.faces); ++face) {
    const auto loop = skin.loops[face];
    for (std::size_t i = 0; i < loop.size() && skin.bend(face) == nullptr; ++i) {
      const Index next = skin.dimension == 2 ? loop[i] : loop[(i + 1) % loop.size()];
      lows.push_back(std::min(loop[i], next));
      uses.push_back({std::max(loop[i], next), face});
    }
  }
  const Lists at_vertices = group_by(lows, count(skin.points));
  std::vector<Crease> creases;
  std::vector<std::array<Index, 3>> own;
  for (Index low = 0; low < at_vertices.size(); ++low) {
    own.clear();
    for (const Index use : at_vertices[low])
      own.push_back({uses[use][0], skin.faces[uses[use][1]].body, uses[use][1]});
    std::sort(own.begin(), own.end());
    for (std::size_t first = 0, last = 0; first < own.size(); first = last) {
      while (last < own.size() && own[last][0] == own[first][0] && own[last][1] == own[first][1]) ++last;
      if (last == first + 2) creases.push_back({{own[first][2], own[first + 1][2]}, {low, own[first][0]}});
    }
  }
  return creases;
}

/// Zero for faces in one plane, as far as their points can tell.
double turn_at(const WholeSkin& skin, const Crease& crease) {
  const auto [a, b] = crease.faces;
  const Vec3& normal = skin.faces[a].normal;
  const double sine = norm(cross(normal, skin.faces[b].normal));
  const double cosine = dot(normal, skin.faces[b].normal);
  constexpr double least_turn = 1e-7;
  if (sine < least_turn && cosine > 0) return 0;
  const double length =
      skin.dimension == 2 ? 1 : norm(skin.points[crease.ends[1]] - skin.points[crease.ends[0]]);
  const double width = std::min(skin.faces[a].area, skin.faces[b].area) / length;
  if (sine * width < tolerance(width, skin.precision) && cosine > 0) return 0;
  double height = 0;
  for (const Index vertex : skin.loops[b])
    height += dot(skin.points[vertex] - skin.points[crease.ends[0]], normal);
  return std::copysign(std::atan2(sine, cosine), -height);
}

/// The faces that lie in one plane and hang together.
class FlatPatches {
 public:
  FlatPatches(const WholeSkin& skin, std::span<const Crease> creases)
      : skin_(skin), of_faces_(skin.faces.size()), areas_(skin.faces.size(), 0) {
    DisjointSets sets(count(of_faces_));
    for (const Crease& crease : creases) {
      if (crease.turn == 0) sets.join(crease.faces[0], crease.faces[1]);
    }
    for (Index face = 0; face < count(of_faces_); ++face)
      areas_[of_faces_[face] = sets.root(face)] += skin.faces[face].area;
    members_ = group_by(of_faces_, count(of_faces_));
  }

  [[nodiscard]] Index of(Index face) const { return of_faces_[face]; }
  [[nodiscard]] double area(Index face) const { return areas_[of(face)]; }

  /// How far the two patches at a crease reach from it. A wall that runs into a fillet counts only nearby.
  [[nodiscard]] std::array<double, 2> widths(const Crease& crease) const {
    constexpr double greatest_ratio = 2;
    const int small = area(crease.faces[1]) < area(crease.faces[0]) ? 1 : 0;
    std::array<double, 2> result{};
    result[small] = width(crease, crease.faces[small], HUGE_VAL);
    result[1 - small] = width(crease, crease.faces[1 - small], greatest_ratio * result[small]);
    result[small] = std::min(result[small], greatest_ratio * result[1 - small]);
    return result;
  }

 private:
  [[nodiscard]] double width(const Crease& crease, Index face, double most) const {
    if (skin_.dimension == 2) return std::min(area(face), most);
    const Vec3& start = skin_.points[crease.ends[0]];
    const Vec3 across = normalized(cross(skin_.points[crease.ends[1]] - start, skin_.faces[face].normal));
    Range reach;
    for (const Index member : members_[of(face)]) {
      for (const Index vertex : skin_.loops[member]) reach.add(dot(skin_.points[vertex] - start, across));
      if (reach.width() >= most) return most;
    }
    return reach.width();
  }

  const WholeSkin& skin_;
  std::vector<Index> of_faces_;
  std::vector<double> areas_;
  Lists members_;
};

/// Keeps the creases of round walls. One alone, as at a chamfer or a roof, is meant to be there.
void keep_round_creases(const FlatPatches& patches, Index faces, std::vector<Crease>& creases) {
  constexpr Index several = -2;
  std::erase_if(
      creases, [](const Crease& crease) { return crease.turn == 0 || std::abs(crease.turn) > rounded_turn; });
  // For each patch, its only neighbour across the creases that are gentle, and across all.
  std::vector<std::array<Index, 2>> neighbours(faces, {none, none});
  const auto kind_of = [](const Crease& crease) { return std::abs(crease.turn) <= gentle_turn ? 0 : 1; };
  for (const Crease& crease : creases) {
    for (int side = 0; side < 2; ++side) {
      const Index other = patches.of(crease.faces[1 - side]);
      for (Index& known : std::span(neighbours[patches.of(crease.faces[side])]).subspan(kind_of(crease)))
        known = known == none || known == other ? other : several;
    }
  }
  std::erase_if(creases, [&](const Crease& crease) {
    return neighbours[patches.of(crease.faces[0])][kind_of(crease)] != several &&
           neighbours[patches.of(crease.faces[1])][kind_of(crease)] != several;
  });
}

}  // namespace

// A chord of length w, between turns of θ, lies θw/8 under its arc, cuts off θw²/12, and is θ²w/24 shorter.
Faceting::Faceting(const WholeSkin& skin, const std::function<double(const Vec3&)>& weight)
    : sags(skin.faces.size(), 0) {
  std::vector<Crease> creases = find_creases(skin);
  for (Crease& crease : creases) crease.turn = turn_at(skin, crease);
  const FlatPatches patches(skin, creases);
  keep_round_creases(patches, count(skin.faces), creases);
  std::map<Index, double> volumes;
  for (const Crease& crease : creases) {
    const auto [a, b] = patches.widths(crease);
    const Vec3& from = skin.points[crease.ends[0]];
    const Vec3& to = skin.points[crease.ends[1]];
    const double length = skin.dimension == 2 ? 1 : norm(to - from);
    const double square = a * a - a * b + b * b;
    // A third more than is exact on a cylinder.
    constexpr double share_of_the_sag = 1 / 12.0;
    for (const Index face : crease.faces)
      sags[patches.of(face)] +=
          share_of_the_sag * std::abs(crease.turn) * length * square / patches.area(face);
    if (std::abs(crease.turn) > gentle_turn) continue;
    const double measure = length * weight(0.5 * (from + to));
    volumes[skin.faces[crease.faces[0]].body] += measure * crease.turn * square / 12;
    lost_area += measure * crease.turn * crease.turn * (a + b) / 48;
  }
  for (const auto& [body, volume] : volumes) lost_volume += std::abs(volume);
  for (Index face = 0; face < count(sags); ++face) {
    const auto loop = skin.loops[face];
    area += skin.faces[face].area * weight(0.5 * (skin.points[loop[0]] + skin.points[loop[1]]));
    // The arc of a quadratic face is far closer than its chord.
    constexpr double share_of_the_bulge = 0.1;
    sags[face] =
        skin.bend(face) == nullptr ? sags[patches.of(face)] : share_of_the_bulge * skin.bend(face)->bulge();
  }
}

}  // namespace vem
