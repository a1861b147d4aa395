#include "vem/problem/row_region.hpp"

#include "vem/base/matching.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {
namespace {

// Neighbours at less than 35 degrees belong to one wall, which is curved unless they are parallel.
constexpr double same_wall_cosine = 0.82;
constexpr double parallel_cosine = 1 - 1e-7;

}  // namespace

double total_measure(std::span<const Simplex> simplices) {
  double sum = 0;
  for (const Simplex& simplex : simplices) sum += simplex.measure;
  return sum;
}

Walls::Walls(const Model& model) {
  const Mesh& mesh = model.mesh;
  const Problem& problem = model.problem;
  Lists loops;
  double area = 0;

  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face) && !(problem.face_layers && problem.face_layers(face) > 0)) continue;
    const Index coupling = mesh.coupling_of(face);
    if ((coupling != none && !model.contacts[coupling].has_foil) || model.metric.collapses(mesh, face))
      continue;
    const Vec3 vector = face_vector(mesh, face);
    faces.push_back(face);
    loops.push_back(mesh.face_vertices[face]);
    normals.push_back(normalized(vector));
    area += norm(vector);
  }
  at_vertices = transpose(loops, mesh.vertex_count());
  constexpr double points = 1e5;
  spacing = std::pow(mesh.communicator().sum(area) / points, 1.0 / (mesh.dimension - 1));
}

RowRegion::RowRegion(const Mesh& mesh, const Problem& problem, const Walls& walls, Index row)
    : mesh_(mesh),
      problem_(problem),
      walls_(walls),
      condition_(mesh, problem, row_property(row, "where"), problem.boundary_conditions[row].where,
                 Sampler::Scope::selection),
      has_masks_(condition_.find_masks()) {
  condition_.set_moment({problem.steady_time});
  if (problem.equation == Equation::heat && condition_.depends_on_time()) {
    fail(condition_.property(),
         " uses t, but a face keeps its row for all time. Put t in the value or the coefficient.");
  }
}

void RowRegion::enter(Index wall) {
  face_ = walls_.faces[wall];
  layers_ = problem_.face_layers ? problem_.face_layers(face_) : 0;
  entered_layer_ = none;
}

bool RowRegion::holds_with(int layer, const Vec3& point) {
  if (std::exchange(entered_layer_, layer) != layer) condition_.enter_face(face_, layer);
  if (!has_masks_)
    return condition_.lacks_array() ? std::abs(condition_.unchecked(point)) > 0 : condition_(point) != 0;
  const auto vertices = mesh_.face_vertices[face_];
  return std::all_of(vertices.begin(), vertices.end(), [&](Index vertex) {
    condition_.take_masks_from(vertex);
    return std::abs(condition_.unchecked(point)) > 0;
  });
}

bool RowRegion::holds(const Vec3& point) {
  const bool is_inner = !mesh_.is_boundary(face_);
  if (is_inner && !condition_.uses_cell_arrays()) return false;
  for (int layer = 0; layer < std::max(1, layers_); ++layer) {
    // An inner face must be chosen for its tag, so the row must not hold without it.
    if (holds_with(layer, point)) return !is_inner || !holds_with(layers_, point);
  }
  return false;
}

bool RowRegion::holds_at_centroid(Index wall) {
  enter(wall);
  return holds(face_centroid(mesh_, face_)) || (condition_.varies_inside() && follows_curved_wall(wall));
}

/// A condition such as "x^2 + y^2 > 0.99" holds at all corners of a facet of a cylinder, if not in between.
bool RowRegion::follows_curved_wall(Index wall) {
  bool is_curved = false;
  for (const Index vertex : mesh_.face_vertices[face_]) {
    for (const Index other : walls_.at_vertices[vertex]) {
      const double cosine = dot(walls_.normals[wall], walls_.normals[other]);
      is_curved |= cosine > same_wall_cosine && cosine < parallel_cosine;
    }
  }
  const auto vertices = mesh_.face_vertices[face_];
  return is_curved && std::all_of(vertices.begin(), vertices.end(),
                                  [&](Index vertex) { return holds(mesh_.points[vertex]); });
}

RegionCutter::Cover RowRegion::cover(Index wall, std::span<const Simplex> pieces, Sides& sides) {
  using Cover = RegionCutter::Cover;
  enter(wall);
  RegionCutter cutter(mesh_.dimension - 1, [&](const Vec3& point) { return holds(point); });
  const Cover first_sight = cutter.cover(pieces, walls_.spacing);
  if (first_sight != Cover::part) return first_sight;
  if (follows_curved_wall(wall)) return Cover::whole;
  const double area = norm(face_vector(mesh_, face_));
  // Finer than the first look, so that the tip of a corner is not missed.
  const double spacing = std::min(walls_.spacing / 2, std::pow(area, 1.0 / (mesh_.dimension - 1)) / 8);
  sides = {};
  if (!cutter.cut(pieces, spacing, sides)) return holds_at_centroid(wall) ? Cover::whole : Cover::nothing;
  constexpr double negligible = 1e-6;
  if (total_measure(sides[0]) < negligible * area) return Cover::whole;
  if (total_measure(sides[1]) < negligible * area) return Cover::nothing;
  judge_slack(wall, sides);
  return Cover::part;
}

void RowRegion::Around::add(const Side& side) {
  constexpr double alike_cosine = 0.999;
  const auto is_alike = [&](const Side& known) {
    return known.holds == side.holds && dot(known.normal, side.normal) > alike_cosine;
  };
  if (size < count(sides) && std::none_of(sides.begin(), sides.begin() + size, is_alike))
    sides[size++] = side;
}

RowRegion::Around RowRegion::walls_around(Index vertex) {
  Around around;
  for (const Index wall : walls_.at_vertices[vertex])
    around.add({walls_.normals[wall], holds_at_centroid(wall)});
  return around;
}

/// Slack is a strip next to a wall round a corner. One that continues its own wall is meant.
bool RowRegion::is_real_cut(Index wall, const std::function<Around(Index vertex)>& around) {
  const bool strip_is_inside = !holds_at_centroid(wall);
  bool is_round_a_corner = false;
  for (const Index vertex : mesh_.face_vertices[walls_.faces[wall]]) {
    enter(wall);
    const bool is_in_strip = holds(mesh_.points[vertex]) == strip_is_inside;
    const Around others = around(vertex);
    for (const Around::Side& other : std::span(others.sides).first(others.size)) {
      if (other.holds != strip_is_inside) continue;
      if (dot(walls_.normals[wall], other.normal) > same_wall_cosine) return true;
      is_round_a_corner |= is_in_strip;
    }
  }
  return !is_round_a_corner;
}

void RowRegion::judge_cuts_between_ranks() {
  std::vector<Index> places(mesh_.vertex_count(), none);
  std::vector<Key> keys;
  std::vector<Around> shared;
  for (Index vertex = 0; vertex < mesh_.vertex_count(); ++vertex) {
    if (!mesh_.is_shared(vertex) || walls_.at_vertices[vertex].empty()) continue;
    places[vertex] = count(keys);
    keys.push_back({mesh_.vertex_id(vertex)});
    shared.push_back(walls_around(vertex));
  }
  Matching(mesh_.communicator(), keys).combine(shared, [](Around sum, const Around& more) {
    for (int i = 0; i < more.size; ++i) sum.add(more.sides[i]);
    return sum;
  });
  for (const Index wall : std::exchange(unjudged_, {})) {
    has_real_cut_ = has_real_cut_ || is_real_cut(wall, [&](Index vertex) {
                      return places[vertex] == none ? walls_around(vertex) : shared[places[vertex]];
                    });
  }
}

void RowRegion::judge_slack(Index wall, const Sides& sides) {
  if (has_real_cut_) return;
  const Index face = walls_.faces[wall];
  const auto vertices = mesh_.face_vertices[face];
  if (std::any_of(vertices.begin(), vertices.end(), [&](Index vertex) { return mesh_.is_shared(vertex); })) {
    unjudged_.push_back(wall);
  } else {
    has_real_cut_ = is_real_cut(wall, [&](Index vertex) { return walls_around(vertex); });
  }

  // A strip is thin or not against the faces as they were before merging.
  double faces_across = 1;
  for (const NamedArray& array : problem_.arrays) {
    if (array.name != "MergedCells" || array.on_vertices) continue;
    faces_across = std::pow(std::max(1.0, array.value(mesh_.face_cells[face][0], 0)), 1.0 / mesh_.dimension);
  }
  strip_area_ += faces_across * total_measure(sides[holds_at_centroid(wall) ? 0 : 1]);
  cut_area_ += norm(face_vector(mesh_, face));
}

bool RowRegion::cuts_are_slack() {
  const Communicator& communicator = mesh_.communicator();
  if (communicator.any(!unjudged_.empty())) judge_cuts_between_ranks();
  return !communicator.any(has_real_cut_) && communicator.sum(strip_area_ - cut_area_ / 2) < 0;
}

}  // namespace vem
