#include "vem/cut/singular_edges.hpp"

#include <algorithm>
#include <map>

#include "vem/base/disjoint_sets.hpp"

namespace vem::cutting {
namespace {

// An edge of this share of the model is graded, whatever else it is.
constexpr double long_share = 0.1;
// More short edges than this are a pattern, such as pins, of which no one matters much.
constexpr Index most_short_edges = 64;

/// All that meets at one edge of the skeleton.
struct Junction {
  Arrow edge;
  std::vector<Index> walls;
  double angle = 0;
  /// Regions or groups meet there, so the user has a reason to care for it.
  bool is_marked = false;
  /// A joint that meets a flat surface squarely is singular only mildly, and only across the joint.
  Index square_joint = none;
};

bool are_parallel(const Vec3& a, const Vec3& b, double angle) {
  return std::abs(dot(a, b)) > std::cos(angle);
}

bool is_singular(const Skeleton& skeleton, Junction& junction) {
  std::vector<Index> outer;
  std::vector<Index> inner;
  for (const Index wall : junction.walls)
    (skeleton.labels[wall].regions[1] == none ? outer : inner).push_back(wall);
  const auto normal = [&](Index wall) { return skeleton.complex.walls[wall].normal; };
  const auto group = [&](Index wall) { return skeleton.labels[wall].group; };
  junction.is_marked = !inner.empty();
  if (outer.empty()) {
    return inner.size() != 2 || group(inner[0]) != group(inner[1]) ||
           !are_parallel(normal(inner[0]), normal(inner[1]), crease_angle);
  }
  const bool groups_differ = group(outer.front()) != group(outer.back());
  junction.is_marked |= groups_differ;
  if (junction.angle > std::numbers::pi + crease_angle) return true;
  if (junction.angle < std::numbers::pi - crease_angle) return false;
  if (!groups_differ && inner.size() == 1 && std::abs(dot(normal(inner[0]), normal(outer[0]))) < 0.2)
    junction.square_joint = inner[0];
  return junction.is_marked;
}

std::vector<Junction> singular_junctions(const Skeleton& skeleton) {
  std::vector<Wedge> wedges;
  for (const Room& room : skeleton.complex.rooms) {
    const RoomShape shape(skeleton.complex, room);
    wedges.insert(wedges.end(), shape.wedges.begin(), shape.wedges.end());
  }
  std::stable_sort(wedges.begin(), wedges.end(),
                   [](const Wedge& a, const Wedge& b) { return a.edge < b.edge; });
  std::vector<Junction> junctions;
  for (Index i = 0; i < count(wedges);) {
    Junction junction{wedges[i].edge};
    for (; i < count(wedges) && wedges[i].edge == junction.edge; ++i) {
      junction.angle += wedges[i].angle;
      for (const Side side : wedges[i].sides) {
        if (std::count(junction.walls.begin(), junction.walls.end(), face_of(side)) == 0)
          junction.walls.push_back(face_of(side));
      }
    }
    if (is_singular(skeleton, junction)) junctions.push_back(std::move(junction));
  }
  return junctions;
}

/// How the singular junctions hang together.
struct Chains {
  Chains(const Complex& complex, std::span<const Junction> junctions) : sets(count(complex.points)) {
    for (const Junction& junction : junctions) sets.join(junction.edge.from, junction.edge.to);
    for (const Junction& junction : junctions) {
      const auto [from, to] = junction.edge;
      const Vec3 along = complex.points[to] - complex.points[from];
      for (const Index end : {from, to}) {
        boxes[sets.root(from)].add(complex.points[end]);
        rays[end].push_back(end == from ? along : -along);
      }
      for (const Index wall : junction.walls) ++edges_on_walls[{sets.root(from), wall}];
    }
    for (const Wall& wall : complex.walls) {
      for (Index loop = 1; loop < wall.outline.size(); ++loop)
        is_footprint[sets.root(wall.outline[loop][0])] = true;
    }
  }

  [[nodiscard]] bool bends_gently_at(Index vertex) const {
    const std::vector<Vec3>& own = rays.at(vertex);
    return own.size() == 2 && dot(normalized(own[0]), normalized(own[1])) < -std::cos(crease_angle);
  }

  DisjointSets sets;
  /// These are by the root of a chain.
  std::map<Index, Box> boxes;
  std::map<Index, bool> is_footprint;
  std::map<std::array<Index, 2>, Index> edges_on_walls;
  /// By vertex.
  std::map<Index, std::vector<Vec3>> rays;
};

std::vector<Vec3> normals_of(const Complex& complex, std::span<const Index> walls) {
  std::vector<Vec3> normals;
  for (const Index wall : walls) {
    const Vec3& normal = complex.walls[wall].normal;
    if (std::none_of(normals.begin(), normals.end(),
                     [&](const Vec3& known) { return are_parallel(known, normal, crease_angle); }))
      normals.push_back(normal);
  }
  return normals;
}

}  // namespace

SingularEdges::SingularEdges(const Skeleton& skeleton, double model_size)
    : at_points_(skeleton.complex.points.size()), old_points_(count(at_points_)) {
  const Complex& complex = skeleton.complex;
  const bool is_flat = complex.dimension == 2;
  const std::vector<Junction> junctions = singular_junctions(skeleton);
  Chains chains(complex, junctions);
  const auto along = [&](const Junction& junction) {
    return is_flat ? complex.rooms[0].up
                   : complex.points[junction.edge.to] - complex.points[junction.edge.from];
  };
  const auto size_of = [&](const Junction& junction) {
    if (!is_flat) return chains.boxes[chains.sets.root(junction.edge.from)].diagonal();
    double size = HUGE_VAL;
    for (const Index wall : junction.walls) size = std::min(size, complex.area(2 * wall));
    return size;
  };
  const auto is_long = [&](const Junction& junction) {
    return (is_flat ? 10 * size_of(junction) : norm(along(junction))) >= long_share * model_size;
  };
  const auto stands_out = [&](const Junction& junction) {
    return !is_long(junction) && junction.is_marked &&
           (is_flat ||
            !(chains.bends_gently_at(junction.edge.from) || chains.bends_gently_at(junction.edge.to)));
  };
  const bool are_few = std::count_if(junctions.begin(), junctions.end(), stands_out) <= most_short_edges;

  for (const Junction& junction : junctions) {
    SingularEdge edge{junction.edge, {}, size_of(junction)};
    const Index chain = chains.sets.root(junction.edge.from);
    if (junction.square_joint != none && (is_long(junction) || are_few)) {
      edge.normals = {complex.walls[junction.square_joint].normal};
    } else if (is_long(junction) || (are_few && stands_out(junction))) {
      edge.normals = normals_of(complex, junction.walls);
      if (edge.normals.size() == 1)
        edge.normals.push_back(normalized(cross(along(junction), edge.normals[0])));
    } else if (!is_flat && (junction.is_marked || chains.is_footprint[chain] ||
                            edge.size > 2 * long_share * model_size)) {
      // A curved line is graded only toward the plane that it lies in.
      std::vector<Index> walls = junction.walls;
      std::erase_if(walls, [&](Index wall) { return chains.edges_on_walls[{chain, wall}] < 4; });
      edge.normals = normals_of(complex, walls);
    } else {
      continue;
    }
    if (junction.square_joint != none && !is_long(junction) && !is_flat && !stands_out(junction) &&
        chains.edges_on_walls[{chain, junction.square_joint}] < 4)
      edge.normals.clear();
    at_points_[edge.ends.from].push_back(count(edges));
    if (!is_flat) at_points_[edge.ends.to].push_back(count(edges));
    edges.push_back(std::move(edge));
  }
}

std::vector<Index> SingularEdges::on(const Arrow& edge) const {
  const std::vector<Index>& first = at_points_[edge.from];
  const std::vector<Index>& second = at_points_[edge.to];
  std::vector<Index> both;
  std::set_intersection(first.begin(), first.end(), second.begin(), second.end(), std::back_inserter(both));
  return both;
}

void SingularEdges::learn_vertices(const Complex& complex) {
  while (at_points_.size() < complex.points.size()) {
    const Crossing& crossing = complex.crossings[at_points_.size() - old_points_];
    at_points_.push_back(on({crossing.from, crossing.to}));
  }
}

std::vector<std::pair<Index, double>> SingularEdges::along(const Complex& complex, const RoomShape& shape) {
  learn_vertices(complex);
  std::map<Index, double> lengths;
  for (const Wedge& wedge : shape.wedges) {
    for (const Index edge : on(wedge.edge)) lengths[edge] += wedge.length;
  }
  return {lengths.begin(), lengths.end()};
}

}  // namespace vem::cutting
