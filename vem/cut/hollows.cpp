#include "vem/cut/hollows.hpp"

#include <algorithm>
#include <map>

#include "vem/base/disjoint_sets.hpp"

namespace vem::cutting {
namespace {

/// Sides that are joined by gently re-entrant edges.
struct Hollow {
  /// Of the edges, weighted by length and turn.
  double weight = 0;
  Vec3 centre;
  Vec3 normal;
  std::array<double, 3> squares{};
  std::array<Range, 3> spans;
  std::vector<double> areas;

  [[nodiscard]] double size() const {
    return std::hypot(spans[0].width(), spans[1].width(), spans[2].width());
  }
  /// A fillet between flat walls is cut if it turns by a right angle, and a round hole into quarters.
  [[nodiscard]] bool wraps_round() const {
    std::vector<double> sorted = areas;
    std::sort(sorted.begin(), sorted.end());
    const bool joins_walls =
        sorted.size() > 3 && sorted[sorted.size() - 2] > 4 * sorted[(sorted.size() - 1) / 2];
    return norm(normal) < (joins_walls ? 0.93 : 0.8) * weight;
  }
};

std::map<Index, Hollow> hollows_of(const Subject& subject) {
  const Complex& complex = subject.complex;
  std::vector<Wedge> wedges;
  std::copy_if(subject.shape.wedges.begin(), subject.shape.wedges.end(), std::back_inserter(wedges),
               [](const Wedge& wedge) { return wedge.excess() > 1e-4 && wedge.excess() < crease_angle; });
  if (wedges.empty()) return {};
  std::vector<Side> sides = complex.rooms[subject.room].sides;
  std::sort(sides.begin(), sides.end());
  const auto place = [&](Side side) {
    return static_cast<Index>(std::lower_bound(sides.begin(), sides.end(), side) - sides.begin());
  };
  DisjointSets sets(count(sides));
  for (const Wedge& wedge : wedges) sets.join(place(wedge.sides[0]), place(wedge.sides[1]));
  std::map<Index, Hollow> hollows;
  for (const Wedge& wedge : wedges) {
    Hollow& hollow = hollows[sets.root(place(wedge.sides[0]))];
    const double weight = 0.5 * wedge.length * wedge.excess();
    for (const auto& [side, end] :
         {std::pair{wedge.sides[0], wedge.edge.from}, {wedge.sides[1], wedge.edge.to}}) {
      hollow.weight += weight;
      hollow.centre += weight * complex.points[end];
      hollow.normal += weight * complex.outward(side);
      for (int axis = 0; axis < complex.dimension; ++axis) {
        hollow.squares[axis] += weight * std::pow(dot(complex.outward(side), subject.shape.axes[axis]), 2);
        hollow.spans[axis].add(dot(complex.points[end], subject.shape.axes[axis]));
      }
    }
  }
  for (Index i = 0; i < count(sides); ++i) {
    if (const auto found = hollows.find(sets.root(i)); found != hollows.end())
      found->second.areas.push_back(complex.area(sides[i]));
  }
  return hollows;
}

}  // namespace

bool cut_through_hollow(const Subject& subject, double least_size) {
  const std::map<Index, Hollow> hollows = hollows_of(subject);
  const Hollow* best = nullptr;
  for (const auto& [root, hollow] : hollows) {
    if (hollow.size() >= least_size && hollow.wraps_round() &&
        (best == nullptr || hollow.weight > 1.001 * best->weight))
      best = &hollow;
  }
  if (best == nullptr) return false;
  int axis = 0;
  double most = 0;
  for (int i = 0; i < subject.complex.dimension; ++i) {
    const double variance =
        best->squares[i] - std::pow(dot(best->normal, subject.shape.axes[i]), 2) / best->weight;
    // Slicing a thin hollow thinner would never end.
    if (variance <= 1.3 * most || best->spans[i].width() < 0.3 * least_size) continue;
    most = variance;
    axis = i;
  }
  return most > 0.03 * best->weight &&
         cut_across(subject, axis, dot(best->centre, subject.shape.axes[axis]) / best->weight,
                    0.2 * best->spans[axis].width());
}

bool dwarfs_a_hollow(const Subject& subject, double least_size) {
  const std::map<Index, Hollow> hollows = hollows_of(subject);
  return std::any_of(hollows.begin(), hollows.end(), [&](const auto& entry) {
    const Hollow& hollow = entry.second;
    const double size = hollow.size();
    const bool is_bent = norm(hollow.normal) < 0.97 * hollow.weight;
    return is_bent && size >= least_size &&
           subject.shape.length() > (subject.complex.dimension == 2 ? 5 : 2.5) * size;
  });
}

}  // namespace vem::cutting
