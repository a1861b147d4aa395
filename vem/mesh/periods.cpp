#include "vem/mesh/periods.hpp"

#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include "vem/base/disjoint_sets.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

/// Some faces of the skin, and their means by area.
struct Flank {
  void add(const WholeSkin& skin, Index face) {
    const double own = skin.faces[face].area;
    faces.push_back(face);
    area += own;
    centre += own / area * (middle_of(skin, face) - centre);
    normal += own / area * (skin.faces[face].normal - normal);
  }

  static Vec3 middle_of(const WholeSkin& skin, Index face) {
    const auto loop = skin.loops[face];
    return loop.size() == 2 ? 0.5 * (skin.points[loop[0]] + skin.points[loop[1]])
                            : polygon_centroid(skin.points, loop);
  }

  std::vector<Index> faces;
  double area = 0;
  Vec3 centre;
  Vec3 normal;
};

class PeriodFinder {
 public:
  PeriodFinder(const WholeSkin& skin, std::span<const double> sags, std::span<const Index> faces)
      : skin_(skin), sags_(sags), faces_(faces) {
    Box box;
    for (const Index face : faces) box.add(bounds(skin.points, skin.loops[face]));
    margin_ = 10 * tolerance(box.diagonal(), skin.precision);
  }

  [[nodiscard]] std::vector<Period> find() const {
    const std::vector<Flank> planes = by_planes();
    for (const std::vector<Flank>& flanks : {planes, by_connection()}) {
      if (flanks.size() != 2) continue;
      if (std::optional<Period> period = fit(flanks[0], flanks[1])) return {std::move(*period)};
    }
    // The outermost count, so that the walls of pores do not.
    const auto is_outermost = [&](const Flank& plane) {
      return std::none_of(planes.begin(), planes.end(), [&](const Flank& other) {
        return dot(other.centre - plane.centre, plane.normal) > margin_;
      });
    };
    std::vector<Period> periods;
    for (auto a = planes.begin(); a != planes.end(); ++a) {
      for (auto b = is_outermost(*a) ? a + 1 : planes.end(); b != planes.end(); ++b) {
        if (norm(a->normal + b->normal) > least_turn || !is_outermost(*b)) continue;
        if (std::optional<Period> period = fit(*a, *b)) periods.push_back(std::move(*period));
      }
    }
    // A hexagon has three pairs, and a hexagonal prism four.
    return periods.size() <= 4 ? periods : std::vector<Period>();
  }

 private:
  static constexpr double least_turn = 1e-3;

  /// Empty if there are too many for a cell with flat sides.
  [[nodiscard]] std::vector<Flank> by_planes() const {
    constexpr std::size_t most_planes = 2000;
    std::vector<Flank> planes;
    for (const Index face : faces_) {
      const Vec3 middle = Flank::middle_of(skin_, face);
      auto plane = std::find_if(planes.begin(), planes.end(), [&](const Flank& own) {
        return norm(own.normal - skin_.faces[face].normal) < least_turn &&
               std::abs(dot(middle - own.centre, own.normal)) <=
                   margin_ + 0.1 * least_turn * norm(middle - own.centre);
      });
      if (plane == planes.end()) plane = planes.emplace(plane);
      plane->add(skin_, face);
      if (planes.size() > most_planes) return {};
    }
    return planes;
  }

  [[nodiscard]] std::vector<Flank> by_connection() const {
    DisjointSets sets(count(skin_.points));
    for (const Index face : faces_) {
      for (const Index point : skin_.loops[face]) sets.join(point, skin_.loops[face][0]);
    }
    std::map<Index, Flank> pieces;
    for (const Index face : faces_) pieces[sets.root(skin_.loops[face][0])].add(skin_, face);
    std::vector<Flank> flanks;
    for (auto& [root, flank] : pieces) flanks.push_back(std::move(flank));
    return flanks;
  }

  /// The motions that turn one mean normal against the other. Those that planes alone fix come first, since
  /// they hold even if the sides differ in outline.
  [[nodiscard]] std::vector<Motion> candidates(const Flank& a, const Flank& b) const {
    const Vec3 from = normalized(a.normal);
    const Vec3 to = -normalized(b.normal);
    const Vec3 way = b.centre - a.centre;
    if (norm(from - to) < least_turn) return {Motion{dot(way, from) * from}, Motion{way}};
    const auto about = [&](const Vec3& axis) {
      return Motion::rotation(
          axis, std::atan2(dot(axis, cross(from, to)), dot(from, to) - dot(axis, from) * dot(axis, to)));
    };
    std::vector<Motion> motions;
    if (const Vec3 line = cross(from, to); norm(line) > least_turn) {
      const Vec3 within = cross(line, from);
      const Vec3 pivot = a.centre + dot(way, to) / dot(within, to) * within;
      Motion& motion = motions.emplace_back(about(normalized(line)));
      motion.shift = pivot - motion.turned(pivot);
    }
    if (const Vec3 axis = cross(from - to, way); norm(axis) > margin_) {
      Motion& motion = motions.emplace_back(about(normalized(axis)));
      motion.shift = b.centre - motion.turned(a.centre);
    }
    return motions;
  }

  /// The share of one side that a motion lays on the other.
  [[nodiscard]] double coverage(const Flank& a, const Flank& b, const Motion& motion) const {
    std::vector<Box> boxes;
    for (const Index face : b.faces)
      boxes.push_back(bounds(skin_.points, skin_.loops[face]).grown(margin_ + sags_[face]));
    const BoxTree tree(boxes);
    double covered = 0;
    for (const Index face : a.faces) {
      const Vec3 point = motion(Flank::middle_of(skin_, face));
      bool is_covered = false;
      tree.search(Box{point, point}.grown(sags_[face]), [&](Index i) {
        const auto loop = skin_.loops[b.faces[i]];
        const double slack = margin_ + sags_[face] + sags_[b.faces[i]];
        is_covered |= loop.size() == 2
                          ? distance_to_segment(point, skin_.points[loop[0]], skin_.points[loop[1]]) <= slack
                          : covers(skin_.points, loop, point, slack);
      });
      covered += is_covered ? skin_.faces[face].area : 0;
    }
    return covered / a.area;
  }

  [[nodiscard]] std::optional<Period> fit(const Flank& a, const Flank& b) const {
    int axis = 0;
    // Unlike meshes of a round side have slightly different centres.
    const double level = margin_ + 1e-3 * norm(b.centre - a.centre);
    while (axis < 2 && std::abs(b.centre[axis] - a.centre[axis]) <= level) ++axis;
    const Flank& first = a.centre[axis] < b.centre[axis] ? a : b;
    const Flank& second = &first == &a ? b : a;
    std::optional<Period> best;
    double most = 0.02;
    for (const Motion& motion : candidates(first, second)) {
      const double share = coverage(first, second, motion);
      // Chance must not move the sides of a porous sample against one another.
      if (share <= most || (best && share < 0.95)) continue;
      best = Period{{first.faces, second.faces}, motion};
      most = share + 1e-3;
    }
    return best;
  }

  const WholeSkin& skin_;
  std::span<const double> sags_;
  std::span<const Index> faces_;
  double margin_ = 0;
};

}  // namespace

std::vector<Period> find_periods(const WholeSkin& skin, std::span<const double> sags,
                                 std::span<const Index> faces) {
  return PeriodFinder(skin, sags, faces).find();
}

void move_faces(std::span<const Index> faces, const Motion& motion, WholeSkin& skin) {
  for (const Index face : faces) {
    for (Index& point : skin.loops[face]) {
      skin.ids.push_back(skin.ids[point]);
      skin.points.push_back(motion(skin.points[point]));
      point = count(skin.points) - 1;
    }
    WholeSkin::Face& own = skin.faces[face];
    own.normal = motion.turned(own.normal);
    if (own.bend == none) continue;
    for (Vec3& corner : skin.bends[own.bend].corners) corner = motion(corner);
    for (CurvedSimplex::Term& term : skin.bends[own.bend].terms) term.vector = motion.turned(term.vector);
  }
}

}  // namespace vem
