#include "vem/problem/spots.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>
#include "vem/geometry/box_tree.hpp"
#include "vem/problem/row_region.hpp"
#include "vem/problem/row_selection.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {
namespace {

using Segment = std::array<Vec3, 2>;

constexpr double girth_of_a_wire = 1e-30;

bool may_take_spots(const BoundaryCondition& row) {
  return (row.type == BoundaryType::dirichlet || row.type == BoundaryType::power) &&
         !groups_in(row.where).empty();
}

/// Whether it would have faces, but for the rows before it.
bool holds_on_faces(const Model& model, Index row) {
  const Walls walls(model);
  RowRegion region(model.mesh, model.problem, walls, row);
  bool holds = false;
  for (Index wall = 0; wall < count(walls.faces) && !holds; ++wall) holds = region.holds_at_centroid(wall);
  return model.mesh.communicator().any(holds);
}

bool comes_before(const Vec3& a, const Vec3& b) { return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z); }

/// The same on all ranks, each once.
std::vector<Segment> segments_of(const Model& model, Index row) {
  const Mesh& mesh = model.mesh;
  const NamedGroups& groups = model.problem.groups;
  Sampler condition(mesh, model.problem, row_property(row, "where"),
                    model.problem.boundary_conditions[row].where, Sampler::Scope::selection);
  condition.set_moment({model.problem.steady_time});
  std::vector<Segment> segments;
  const auto offer = [&](const Segment& ends, Index set) {
    if (condition.take_groups_of(set) && std::abs(condition.unchecked(0.5 * (ends[0] + ends[1]))) > 0)
      segments.push_back(comes_before(ends[1], ends[0]) ? Segment{ends[1], ends[0]} : ends);
  };
  for (const auto& [ends, set] : groups.marks) offer(ends, set);
  // A saved mesh may have its node sets in a point array alone.
  const bool has_marks = mesh.communicator().any(!segments.empty());
  for (Index vertex = 0; !has_marks && vertex < count(groups.vertex_sets); ++vertex)
    offer({mesh.points[vertex], mesh.points[vertex]}, groups.vertex_sets[vertex]);
  segments = mesh.communicator().gather(std::move(segments));
  std::sort(segments.begin(), segments.end(), [](const Segment& a, const Segment& b) {
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(), comes_before);
  });
  segments.erase(std::unique(segments.begin(), segments.end()), segments.end());
  return segments;
}

void add_spots(const Model& model, Index row, Spots& spots, std::vector<std::string>& warnings) {
  const Communicator& communicator = model.mesh.communicator();
  const BoundaryCondition& condition = model.problem.boundary_conditions[row];
  std::vector<Segment> segments = segments_of(model, row);
  const auto is_point = [](const Segment& ends) { return ends[0] == ends[1]; };
  const bool has_curves = !std::all_of(segments.begin(), segments.end(), is_point);
  if (has_curves && condition.type == BoundaryType::power) std::erase_if(segments, is_point);
  if (segments.empty()) return;
  double asked = 0;
  for (const Segment& ends : segments) asked += is_point(ends) ? 1 : norm(ends[1] - ends[0]);
  double found = 0;
  for (TracedPoint traced : trace_segments(model.mesh, segments)) {
    found += traced.weight;
    // A curve along the axis has no girth of its own.
    if (has_curves) traced.weight *= std::max(model.metric.weight(traced.point), girth_of_a_wire);
    spots.measures[row] += traced.weight;
    spots.own.push_back({traced, row});
  }
  spots.measures[row] = communicator.sum(spots.measures[row]);
  spots.are_singular[row] =
      !has_curves || model.mesh.dimension == 3 || spots.measures[row] < 2 * girth_of_a_wire * asked;
  const double lost = 1 - communicator.sum(found) / asked;
  constexpr double least_loss = 0.005;
  if (lost < least_loss) return;
  warnings.push_back(message(row_property(row, '"' + condition.where + '"'),
                             " names points or curves of which ", std::lround(100 * lost),
                             "% lie outside the mesh. It acts on the rest."));
}

double radius_of_gyration(const Mesh& mesh) {
  std::vector<Vec3> first(mesh.points.begin(), mesh.points.begin() + std::min(1, mesh.vertex_count()));
  const Vec3 origin = mesh.communicator().gather(std::move(first)).at(0);
  std::array<double, 5> sums{};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto [measure, centroid, covariance] = cell_moments(mesh, cell);
    for (int axis = 0; axis < 3; ++axis) {
      sums[axis] += measure * (centroid - origin)[axis];
      sums[3] += measure * (covariance[axis][axis] + std::pow((centroid - origin)[axis], 2));
    }
    sums[4] += measure;
  }
  mesh.communicator().reduce(sums, Communicator::Reduction::sum);
  return std::sqrt(sums[3] / sums[4] - squared_norm(Vec3{sums[0], sums[1], sums[2]} / sums[4]));
}

}  // namespace

Spots find_spots(const Model& model, std::span<const double> areas, std::vector<std::string>& warnings) {
  const std::vector<BoundaryCondition>& rows = model.problem.boundary_conditions;
  Spots spots{{}, std::vector<double>(areas.size(), 0), std::vector<bool>(areas.size(), false)};
  for (Index row = 0; row < count(rows); ++row) {
    if (areas[row] == 0 && may_take_spots(rows[row]) && !holds_on_faces(model, row))
      add_spots(model, row, spots, warnings);
  }
  std::stable_sort(spots.own.begin(), spots.own.end(),
                   [](const Spot& a, const Spot& b) { return a.cell < b.cell; });
  return spots;
}

std::vector<bool> cells_at_singular_spots(const Spots& spots, const Mesh& mesh) {
  std::vector<bool> marks(mesh.cell_count(), false);
  if (std::find(spots.are_singular.begin(), spots.are_singular.end(), true) == spots.are_singular.end())
    return marks;
  std::vector<Vec3> points;
  for (const Spot& spot : spots.own) {
    if (spots.are_singular[spot.row]) points.push_back(spot.point);
  }
  points = mesh.communicator().gather(std::move(points));
  std::vector<Box> boxes;
  for (const Vec3& point : points) boxes.push_back({point, point});
  const BoxTree tree(boxes);
  const double whole = radius_of_gyration(mesh);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Vec3 centre = cell_moments(mesh, cell).centroid;
    double radius = 0;
    for (const Index vertex : mesh.cell_vertices[cell])
      radius = std::max(radius, norm(mesh.points[vertex] - centre));
    if (radius > 0.57 * whole) continue;
    // The neighbours of a larger cell are too much of the model to leave out.
    const double reach = radius * (radius < 0.19 * whole ? 2.03 : 1.01);
    tree.search(Box{centre, centre}.grown(reach),
                [&](Index i) { marks[cell] = marks[cell] || norm(points[i] - centre) < reach; });
  }
  return marks;
}

bool names_curves(const Problem& problem) {
  const NamedGroups& groups = problem.groups;
  std::set<Index> names;
  for (const auto& [ends, set] : groups.marks) {
    if (ends[0] != ends[1]) names.insert(groups.sets[set].begin(), groups.sets[set].end());
  }
  for (const BoundaryCondition& row : problem.boundary_conditions) {
    for (const GroupPattern& pattern :
         may_take_spots(row) ? groups_in(row.where) : std::vector<GroupPattern>()) {
      if (std::any_of(names.begin(), names.end(),
                      [&](Index name) { return pattern.matches(groups.names[name].text); }))
        return true;
    }
  }
  return false;
}

}  // namespace vem
