#include "vem/import/contacts.hpp"

#include <optional>

#include "vem/base/threads.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/half_space.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/simplices.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

// Faces count as facing each other up to 37 degrees from parallel.
constexpr double facing_cosine = -0.8;
// Faces that touch and are over 8 degrees from parallel form a crease, not a gap.
constexpr double crease_cosine = -0.99;
// Faces closer than these fractions of the smaller one's size form a gap, and, if they touch, may form a
// slit.
constexpr double gap_fraction = 0.02;
constexpr double slit_fraction = 0.2;
// Faces that are not flush must overlap by this share of the smaller one to matter.
constexpr double least_overlap = 0.05;

/// The part of one face that another covers, seen along the first's normal.
struct Overlap {
  double measure = 0;
  Vec3 centroid;
};

class FacePair {
 public:
  FacePair(const Skin& skin, Index a, Index b, std::span<const Box> boxes, double precision)
      : skin_(skin), points_(skin.points), a_(a), b_(b), first_(skin.loops[a]), second_(skin.loops[b]) {
    // Planes are taken from the larger face, whose normal is the more certain.
    if (boxes[a].diagonal() < boxes[b].diagonal()) {
      std::swap(a_, b_);
      std::swap(first_, second_);
    }
    size_ = boxes[b_].diagonal();
    tolerance_ = tolerance(boxes[a_].diagonal(), precision);
  }

  [[nodiscard]] std::optional<Contact::Kind> classify() const {
    const bool flush = is_flush();
    if (!flush && dot(skin_.normals[a_], skin_.normals[b_]) > facing_cosine) return {};
    const Overlap overlap = first_.size() == 2 ? segment_overlap() : polygon_overlap();
    if (overlap.measure <= tolerance_ * (first_.size() == 2 ? 1 : size_)) return {};
    const Index shared = shared_corners();
    if (flush && shared == count(first_) && shared == count(second_)) return Contact::Kind::twin;
    // Edges with their cells on the same side belong to parts that overlap.
    if (flush)
      return dot(skin_.normals[a_], skin_.normals[b_]) > 1 - 1e-6 ? std::nullopt
                                                                  : std::optional(Contact::Kind::flush);

    if (overlap.measure < least_overlap * std::min(measure(first_), measure(second_))) return {};
    const double distance = height_over(b_, overlap.centroid);
    // Faces that have passed through each other look like the two sides of a thin plate, but for their cells.
    if (distance < 0 && std::min(height_over(b_, skin_.cell_middles[a_]),
                                 height_over(a_, skin_.cell_middles[b_])) <= -distance) {
      return {};
    }
    const double fraction = std::abs(distance) / size_;
    if (fraction < slit_fraction && (hangs_on(first_, second_) || hangs_on(second_, first_)))
      return Contact::Kind::slit;
    // A sliver beside a crease lies close to the face across it, however wide the crease opens.
    const bool is_crease = shared > 0 && dot(skin_.normals[a_], skin_.normals[b_]) > crease_cosine;
    if (fraction < gap_fraction && !is_crease) return Contact::Kind::gap;
    return fraction < slit_fraction && shared > 0 ? std::optional(Contact::Kind::wedge) : std::nullopt;
  }

 private:
  [[nodiscard]] double height_over(Index face, const Vec3& point) const {
    return dot(point - points_[skin_.loops[face][0]], skin_.normals[face]);
  }
  [[nodiscard]] double measure(std::span<const Index> loop) const {
    return loop.size() == 2 ? norm(points_[loop[1]] - points_[loop[0]]) : norm(area_vector(points_, loop));
  }
  [[nodiscard]] bool is_flush() const {
    return std::all_of(second_.begin(), second_.end(), [&](Index corner) {
      if (first_.size() > 2) return std::abs(height_over(a_, points_[corner])) <= tolerance_;
      const Vec3 along = points_[first_[1]] - points_[first_[0]];
      return norm(cross(points_[corner] - points_[first_[0]], along)) <= tolerance_ * norm(along);
    });
  }
  [[nodiscard]] bool is_corner_of(std::span<const Index> loop, const Vec3& point) const {
    return std::any_of(loop.begin(), loop.end(),
                       [&](Index corner) { return norm(points_[corner] - point) <= tolerance_; });
  }
  [[nodiscard]] Index shared_corners() const {
    return static_cast<Index>(std::count_if(
        second_.begin(), second_.end(), [&](Index corner) { return is_corner_of(first_, points_[corner]); }));
  }
  [[nodiscard]] bool hangs_on(std::span<const Index> loop, std::span<const Index> corners) const {
    for (const Index corner : corners) {
      if (is_corner_of(loop, points_[corner])) continue;
      for (std::size_t i = 0; i < loop.size(); ++i) {
        if (distance_to_segment(points_[corner], points_[loop[i]], points_[loop[(i + 1) % loop.size()]]) <=
            tolerance_)
          return true;
      }
    }
    return false;
  }

  [[nodiscard]] Overlap segment_overlap() const {
    const Vec3& origin = points_[first_[0]];
    const Vec3 along = normalized(points_[first_[1]] - origin);
    const auto place = [&](Index end) {
      return std::clamp(dot(points_[end] - origin, along), 0.0, measure(first_));
    };
    const double from = place(second_[0]);
    const double to = place(second_[1]);
    const Vec3 middle = origin + (from + to) / 2 * along;
    // Edges of two sheets that lie one above the other are no slit.
    const double apart = distance_to_segment(middle, points_[second_[0]], points_[second_[1]]);
    return {apart <= 2 * (std::abs(height_over(b_, middle)) + tolerance_) ? std::abs(to - from) : 0, middle};
  }

  [[nodiscard]] Overlap polygon_overlap() const {
    thread_local std::vector<Triangle> windows;
    thread_local std::vector<Triangle> covering;
    thread_local std::vector<Vec3> piece;
    windows.clear();
    covering.clear();
    triangulate(points_, second_, windows);
    triangulate(points_, first_, covering);
    const Vec3& origin = points_[second_[0]];
    const Vec3& normal = skin_.normals[a_];
    Overlap overlap;
    for (const Triangle& window : windows) {
      for (const Triangle& triangle : covering) {
        piece = {points_[triangle[0]] - origin, points_[triangle[1]] - origin, points_[triangle[2]] - origin};
        for (int i = 0; i < 3; ++i) {
          const Vec3& from = points_[window[i]];
          clip_polygon(piece,
                       HalfSpace::through(from - origin,
                                          normalized(cross(normal, points_[window[(i + 1) % 3]] - from))));
        }
        const double area = norm(area_vector(piece));
        overlap.measure += area;
        for (const Vec3& corner : piece) overlap.centroid += area / count(piece) * corner;
      }
    }
    if (overlap.measure > 0) overlap.centroid = origin + overlap.centroid / overlap.measure;
    return overlap;
  }

  const Skin& skin_;
  std::span<const Vec3> points_;
  Index a_;
  Index b_;
  std::span<const Index> first_;
  std::span<const Index> second_;
  double size_;
  double tolerance_;
};

/// A face all of whose corners are also corners of the faces opposite is the lid of a slit.
void find_closed_slits(const Skin& skin, double precision, std::vector<Contact>& contacts) {
  const auto is_open = [](const Contact& contact) {
    return contact.kind == Contact::Kind::wedge || contact.kind == Contact::Kind::gap;
  };
  // Each face has its own copies of its points.
  std::vector<bool> is_met(skin.points.size(), false);
  for (const Contact& contact : contacts) {
    if (!is_open(contact)) continue;
    const double margin = tolerance(bounds(skin.points, skin.loops[contact.a]).diagonal(), precision);
    for (const Index a : skin.loops[contact.a]) {
      for (const Index b : skin.loops[contact.b]) {
        if (norm(skin.points[a] - skin.points[b]) <= margin) is_met[a] = is_met[b] = true;
      }
    }
  }
  const auto is_lid = [&](Index face) {
    return std::all_of(skin.loops[face].begin(), skin.loops[face].end(),
                       [&](Index corner) { return is_met[corner]; });
  };
  for (Contact& contact : contacts) {
    if (is_open(contact) && (is_lid(contact.a) || is_lid(contact.b))) contact.kind = Contact::Kind::slit;
  }
  std::erase_if(contacts, [](const Contact& contact) { return contact.kind == Contact::Kind::wedge; });
}

/// One of six classes, by the axis and sign that a normal is closest to.
int direction_class(const Vec3& normal) {
  int axis = std::abs(normal.x) > std::abs(normal.y) ? 0 : 1;
  if (std::abs(normal.z) > std::abs(normal[axis])) axis = 2;
  return 2 * axis + (normal[axis] < 0 ? 1 : 0);
}

}  // namespace

void Skin::add(std::span<const Vec3> mesh_points, std::span<const Index> loop,
               std::span<const Index> cell_corners) {
  for (const Index corner : loop) {
    loops.values.push_back(count(points));
    points.push_back(mesh_points[corner]);
  }
  loops.close_list();
  normals.push_back(normalized(loop.size() > 2 ? area_vector(mesh_points, loop)
                                               : cross(mesh_points[loop[1]] - mesh_points[loop[0]],
                                                       area_vector(mesh_points, cell_corners))));
  Vec3 sum;
  for (const Index corner : cell_corners) sum += mesh_points[corner];
  cell_middles.push_back(sum / count(cell_corners));
}

std::vector<Contact> find_contacts(const Skin& skin, double precision) {
  const Index faces = skin.loops.size();
  const bool is_2d = faces > 0 && skin.loops[0].size() == 2;
  std::vector<Box> boxes(faces);
  std::vector<Index> classes(faces);
  for (Index face = 0; face < faces; ++face) {
    boxes[face] = bounds(skin.points, skin.loops[face]);
    classes[face] = is_2d ? 0 : direction_class(skin.normals[face]);
  }
  // With a tree for each direction, a face never searches among its neighbours on the same wall.
  const Lists members = group_by(classes, 6);
  std::vector<BoxTree> trees;
  for (Index direction = 0; direction < 6; ++direction) {
    std::vector<Box> chosen;
    for (const Index face : members[direction]) chosen.push_back(boxes[face]);
    trees.emplace_back(chosen);
  }

  const Lists found = parallel_lists(faces, 8 * heavy_grain, [&](Index a, Lists& lists, int /*thread*/) {
    const Box query = boxes[a].grown(gap_fraction * boxes[a].diagonal());
    for (Index direction = 0; direction < 6; ++direction) {
      if (!is_2d && skin.normals[a][direction / 2] * (direction % 2 == 0 ? 1 : -1) >= 0) continue;
      trees[direction].search(query, [&](Index member) {
        const Index b = members[direction][member];
        if (b <= a || (!is_2d && dot(skin.normals[a], skin.normals[b]) > facing_cosine)) return;
        if (const auto kind = FacePair(skin, a, b, boxes, precision).classify())
          lists.push_back({a, b, static_cast<Index>(*kind)});
      });
    }
  });
  std::vector<Contact> contacts;
  contacts.reserve(found.size());
  for (Index i = 0; i < found.size(); ++i)
    contacts.push_back({found[i][0], found[i][1], static_cast<Contact::Kind>(found[i][2])});
  find_closed_slits(skin, precision, contacts);
  return contacts;
}

}  // namespace vem
