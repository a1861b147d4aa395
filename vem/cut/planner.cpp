#include "vem/cut/planner.hpp"

#include <algorithm>

#include "vem/cut/grading.hpp"
#include "vem/cut/hollows.hpp"
#include "vem/cut/split_room.hpp"
#include "vem/geometry/polygon.hpp"

namespace vem::cutting {
namespace {

// Each layer is this share of the one before.
constexpr double layer_ratio = 0.27;
// A fin or a pin is halved while it is this many times longer than thick.
constexpr double greatest_slenderness = 12;
// Nothing shorter than this share of the model is halved for its slenderness.
constexpr double least_slender_share = 0.125;
// Without a CutSize, a room is at most this share of the model long.
constexpr double greatest_share = 0.55;
// A hollow is cut open if it is this share of its room, and that of the model.
constexpr double least_hollow_in_room = 0.1;
constexpr double least_hollow_in_model = 0.01;
// One of this share of the model turns enough heat aside to need small cells round it.
constexpr double large_hollow_in_model = 0.1;
constexpr Index most_rooms = 2'000'000;

/// It does not change as the model turns.
double size_of_model(const Complex& complex) {
  const auto furthest = [&](const Vec3& from) {
    return *std::max_element(complex.points.begin(), complex.points.end(), [&](const Vec3& a, const Vec3& b) {
      return squared_norm(a - from) < squared_norm(b - from);
    });
  };
  const Vec3 end = furthest(complex.points[0]);
  return norm(furthest(end) - end);
}

}  // namespace

Planner::Planner(Skeleton& skeleton, const CutOptions& options, int attempt)
    : complex_(skeleton.complex),
      options_(options),
      attempt_(attempt),
      model_size_(size_of_model(complex_)),
      singular_(skeleton, model_size_) {}

const RoomShape& Planner::shape_of(Index room) {
  complex_.refresh(room);
  // A room only ever gains corners.
  std::size_t corners = 0;
  for (const Side side : complex_.rooms[room].sides)
    corners += complex_.walls[face_of(side)].outline.values.size();
  auto known = shapes_.find(room);
  if (known == shapes_.end() || known->second.first != corners)
    known =
        shapes_.insert_or_assign(room, std::pair(corners, RoomShape(complex_, complex_.rooms[room]))).first;
  return known->second.second;
}

void Planner::apply(const Rule& rule, const Progress& progress) {
  double done = 0;
  for (Index room = 0; room < count(complex_.rooms); ++room) {
    if (complex_.rooms[room].is_split()) continue;
    if (count(complex_.rooms) > most_rooms)
      fail("Method \"Cut\" would make over a million cells. Raise CutSize, or lower CutLayers.");
    done = std::max(done, room / (room + 2.0 * (count(complex_.rooms) - room) + 50));
    progress.report(done);
    const RoomShape& shape = shape_of(room);
    // What is this small stays as it is, so that every rule ends.
    if (shape.length() > 100 * clearance_of(complex_, complex_.rooms[room]) &&
        shape.length() > 1e-6 * model_size_)
      rule({complex_, room, shape, 0.5 - 0.037 * attempt_});
    if (complex_.rooms[room].is_split()) shapes_.erase(room);
  }
}

bool Planner::zoom(const Subject& subject) {
  singular_.learn_vertices(complex_);
  for (const Index vertex : complex_.vertices_of(complex_.rooms[subject.room].sides)) {
    for (const Index number : singular_.on({vertex, vertex})) {
      const SingularEdge& edge = singular_.edges[number];
      // The foot of a pin matters less than the outline of a chip. A corner's size is that of one short wall.
      const double greatest_ratio = complex_.dimension == 2 ? 6 : edge.normals.size() < 2 ? 3 : 1.5;
      if (subject.shape.length() > greatest_ratio * edge.size) return halve(subject);
    }
  }
  return false;
}

bool Planner::cut_for_shape(const Subject& subject) {
  const RoomShape& shape = subject.shape;
  if (attempt_ < 2 && cut_along_wall(subject)) return true;
  if (cut_through_hollow(
          subject, std::max(least_hollow_in_room * shape.length(), least_hollow_in_model * model_size_)))
    return true;
  if (!complex_.rooms[subject.room].is_sound && cut_to_mend(subject)) return true;
  const bool is_slender = shape.length() > greatest_slenderness * thickness_of(subject) &&
                          shape.length() > least_slender_share * model_size_;
  const bool is_large = options_.size == 0 && shape.length() > greatest_share * model_size_;
  return ((is_slender || is_large || dwarfs_a_hollow(subject, large_hollow_in_model * model_size_)) &&
          halve(subject)) ||
         cut_if_crowded(subject);
}

void Planner::match_the_facets(const Progress& progress) {
  const auto is_cheap = [&] { return 3 * complex_.crossings.size() < complex_.points.size(); };
  constexpr std::array shares{0.4, 0.28, 0.2, 0.14};
  for (Index i = 0; i < count(shares) && is_cheap(); ++i) {
    apply(
        [&](const Subject& subject) {
          return is_cheap() && subject.shape.length() > shares[i] * model_size_ && halve(subject);
        },
        progress.part(0.25 * i, 0.25 * (i + 1)));
  }
}

void Planner::run(const Progress& progress) {
  const bool follows_walls = attempt_ < 2;
  if (follows_walls) apply(cut_along_wall, progress.part(0, 0.15));
  apply(
      [&](const Subject& subject) {
        measure_scales(subject, singular_);
        return false;
      },
      progress.part(0.15, 0.15));
  if (options_.layers > 0) {
    apply(
        [&](const Subject& subject) {
          return zoom(subject) || (follows_walls && cut_layer(subject, singular_, 0));
        },
        progress.part(0.15, 0.25));
  }
  apply([&](const Subject& subject) { return cut_for_shape(subject); }, progress.part(0.25, 0.6));
  if (options_.size > 0) {
    const auto is_large = [&](const RoomShape& shape) {
      std::vector<Index> all(shape.corners.size());
      std::iota(all.begin(), all.end(), 0);
      return shape.diagonal > options_.size && diameter(shape.corners, all) > options_.size;
    };
    apply([&](const Subject& subject) { return is_large(subject.shape) && halve(subject); },
          progress.part(0.6, 0.7));
  }
  // In shares of the thickness at the edge. A first layer of 0.8 is cut only on the side where there is more.
  const double first_layer = complex_.dimension == 2 || options_.layers == 1 ? 0.4 : 0.8;
  for (int layer = 0; layer < options_.layers; ++layer) {
    const double step = 0.2 / options_.layers;
    apply(
        [&](const Subject& subject) {
          return cut_layer(subject, singular_, first_layer * std::pow(layer_ratio, layer));
        },
        progress.part(0.7 + layer * step, 0.7 + (layer + 1) * step));
  }
  if (options_.size == 0) match_the_facets(progress.part(0.9, 0.95));
  // Rooms have gained their neighbours' vertices.
  apply(
      [&](const Subject& subject) {
        return complex_.rooms[subject.room].is_sound ? cut_if_crowded(subject) : cut_to_mend(subject);
      },
      progress.part(0.95, 1));
}

bool Planner::halve_rooms(std::span<const Index> rooms) {
  bool any = false;
  for (const Index room : rooms) {
    if (complex_.rooms[room].is_split()) continue;
    any |= halve({complex_, room, shape_of(room)});
  }
  return any;
}

}  // namespace vem::cutting
