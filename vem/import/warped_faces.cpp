#include "vem/import/warped_faces.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <unordered_set>

#include "vem/base/matching.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/best_triangles.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/folding.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

/// Starts the loop at its least corner and heads for the lesser neighbour. Returns whether that reversed it.
bool put_in_standard_order(std::span<const Vec3> points, std::span<const Index> listed,
                           std::vector<Index>& loop) {
  const auto is_less = [&](Index a, Index b) {
    return std::tie(points[a].x, points[a].y, points[a].z) < std::tie(points[b].x, points[b].y, points[b].z);
  };
  loop.resize(listed.size());
  std::rotate_copy(listed.begin(), std::min_element(listed.begin(), listed.end(), is_less), listed.end(),
                   loop.begin());
  if (is_less(loop[1], loop.back())) return false;
  std::reverse(loop.begin() + 1, loop.end());
  return true;
}

/// Follows the diagonal of a neighbour that lists the quadrilateral as two triangles.
bool split_like_neighbour(std::span<const Index> quad,
                          const std::unordered_set<std::uint64_t>& open_triangles, Lists& result) {
  for (int i = 0; i < 2; ++i) {
    const Triangle first{quad[i], quad[i + 1], quad[i + 2]};
    const Triangle second{quad[i + 2], quad[(i + 3) % 4], quad[i]};
    if (open_triangles.contains(vertex_set_hash(first)) || open_triangles.contains(vertex_set_hash(second))) {
      result.push_back(first);
      result.push_back(second);
      return true;
    }
  }
  return false;
}

Key key_by_position(std::span<const Vec3> points, std::span<const Index> loop) {
  std::uint64_t hash = 0;
  for (const Index corner : loop) {
    // Adding zero makes the two zeros one.
    for (int axis = 0; axis < 3; ++axis)
      hash = scramble(hash + std::bit_cast<std::uint64_t>(points[corner][axis] + 0.0));
  }
  return {static_cast<GlobalIndex>(hash >> 1), count(loop), 0};
}

/// Two faces of a cell that share two edges must not both be cut between the ends of those, or the cell would
/// touch itself. So each face shuns such diagonals, and in a later round gives up those that a rival has too.
class Splitter {
 public:
  Splitter(const Draft& draft, const Sides& sides, std::vector<char> warped, const Communicator& communicator)
      : soup_(draft.soup), sides_(sides), communicator_(communicator), undecided_(std::move(warped)) {}

  /// For each polygon, the corners of its triangles, or nothing if it is flat.
  Lists run() {
    triangles_.offsets.assign(undecided_.size() + 1, 0);
    // The price rises, so that the face with the better alternative gives way first.
    for (const double price : {30.0, 30.0, 300.0, 1e4, 1e9}) {
      taken_price_ = price;
      if (!communicator_.any(std::find(undecided_.begin(), undecided_.end(), 1) != undecided_.end())) break;
      if (communicator_.distributed() && soup_.dimension == 3) hear_other_ranks();
      triangles_ = parallel_lists(count(undecided_), 8 * heavy_grain,
                                  [&](Index polygon, Lists& lists, int /*thread*/) {
                                    if (undecided_[polygon] == 0) return lists.push_back(triangles_[polygon]);
                                    split(polygon, lists);
                                  });
    }
    if (soup_.dimension == 3 && !triangles_.values.empty()) unfold_cells();
    return std::move(triangles_);
  }

  /// The cells that every cut leaves folded.
  std::vector<Index> still_folded;

 private:
  void note_rivals(Index side, std::span<const Index> loop, Diagonals& diagonals) const {
    const auto note_edges = [&](std::span<const Index> corners) {
      const auto place_of = [&](Index corner) {
        return std::find(loop.begin(), loop.end(), corner) - loop.begin();
      };
      std::uint32_t common = 0;
      auto from = place_of(corners.back());
      for (const Index corner : corners) {
        const auto to = place_of(corner);
        if (to < count(loop)) common |= 1U << to;
        if (std::max(from, to) < count(loop)) diagonals.taken[std::min(from, to)] |= 1U << std::max(from, to);
        from = to;
      }
      return common;
    };
    diagonals.taken_price = taken_price_;
    const Index cell = sides_.cell(side);
    for (Index other = sides_.begin(cell); other < sides_.begin(cell + 1); ++other) {
      if (other == side) continue;
      const std::uint32_t common = note_edges(sides_[other]);
      // Most faces share one edge with the loop, or less.
      const std::uint32_t next = common >> 1 | (common & 1) << (loop.size() - 1);
      if (std::popcount(common) <= ((common & next) != 0 ? 2 : 1)) continue;
      for (Index i = 0; i < count(loop); ++i) diagonals.contested[i] |= (common >> i & 1) != 0 ? common : 0;
      for (auto rest = triangles_[other]; !rest.empty(); rest = rest.subspan(3)) note_edges(rest.first(3));
    }
  }

  /// The cell behind an open face may be another rank's, and have a say in how it is cut.
  void hear_other_ranks() {
    std::vector<Key> keys;
    std::vector<Index> loop;
    open_sides_.clear();
    open_diagonals_.clear();
    for (const Index side : sides_.open()) {
      if (undecided_[side] == 0 || count(sides_[side]) > Diagonals::most_corners) continue;
      put_in_standard_order(soup_.points, sides_[side], loop);
      keys.push_back(key_by_position(soup_.points, loop));
      open_sides_.push_back(side);
      note_rivals(side, loop, open_diagonals_.emplace_back());
    }
    Matching(communicator_, keys).combine(open_diagonals_, [](Diagonals a, const Diagonals& b) {
      for (int i = 0; i < Diagonals::most_corners; ++i) {
        a.contested[i] |= b.contested[i];
        a.taken[i] |= b.taken[i];
      }
      return a;
    });
  }

  [[nodiscard]] Diagonals diagonals_of(Index side, std::span<const Index> loop) const {
    const auto heard = std::lower_bound(open_sides_.begin(), open_sides_.end(), side);
    if (heard != open_sides_.end() && *heard == side) return open_diagonals_[heard - open_sides_.begin()];
    Diagonals diagonals;
    note_rivals(side, loop, diagonals);
    if (sides_.twin(side) >= 0) note_rivals(sides_.twin(side), loop, diagonals);
    return diagonals;
  }

  void split(Index polygon, Lists& result) {
    thread_local std::vector<Index> loop;
    thread_local std::vector<Triangle> triangles;
    const bool reversed = put_in_standard_order(soup_.points, soup_.polygons[polygon], loop);
    triangles.clear();
    bool is_contested = false;
    if (soup_.dimension == 2 || count(loop) > Diagonals::most_corners) {
      triangulate(soup_.points, loop, triangles);
    } else {
      is_contested = best_triangles(soup_.points, loop, diagonals_of(polygon, loop), triangles);
    }
    undecided_[polygon] = static_cast<char>(is_contested);
    for (const auto& [a, b, c] : triangles)
      result.values.insert(result.values.end(), {a, reversed ? c : b, reversed ? b : c});
    result.close_list();
  }

  [[nodiscard]] bool is_folded_by_cuts(Index cell) const {
    thread_local std::vector<Triangle> surface;
    surface.clear();
    if (triangles_.offsets[sides_.begin(cell)] == triangles_.offsets[sides_.begin(cell + 1)]) return false;
    for (Index side = sides_.begin(cell); side < sides_.begin(cell + 1); ++side) {
      if (triangles_[side].empty()) triangulate(soup_.points, sides_[side], surface);
      for (auto rest = triangles_[side]; !rest.empty(); rest = rest.subspan(3))
        surface.push_back({rest[0], rest[1], rest[2]});
    }
    return is_folded(soup_.points, surface);
  }

  /// Takes triangles that turn as the side does, and gives them to its twin too.
  void set_cut(Index side, std::span<const Index> corners) {
    std::copy(corners.begin(), corners.end(), triangles_[side].begin());
    if (sides_.twin(side) >= 0)
      std::reverse_copy(corners.begin(), corners.end(), triangles_[sides_.twin(side)].begin());
  }

  /// Tries the best cut without each of the side's diagonals, and keeps the first that folds neither cell.
  bool cut_again(Index side) {
    const Index twin = sides_.twin(side);
    const auto loop = sides_[side];
    // Another rank may have the cell behind an open face.
    if (triangles_[side].empty() || count(loop) > Diagonals::most_corners ||
        (twin < 0 && communicator_.distributed()))
      return false;
    const std::vector<Index> before(triangles_[side].begin(), triangles_[side].end());
    for (std::size_t i = 0; i < before.size(); ++i) {
      const auto from = std::find(loop.begin(), loop.end(), before[i]) - loop.begin();
      const auto to = std::find(loop.begin(), loop.end(), before[i / 3 * 3 + (i + 1) % 3]) - loop.begin();
      if (to - from < 2 || to - from == count(loop) - 1) continue;
      Diagonals diagonals;
      for (const Index either : {side, twin}) {
        if (either >= 0) note_rivals(either, loop, diagonals);
      }
      diagonals.taken[from] |= 1U << to;
      diagonals.taken_price = 1e4;
      std::vector<Triangle> triangles;
      if (best_triangles(soup_.points, loop, diagonals, triangles)) continue;
      std::vector<Index> corners;
      for (const Triangle& triangle : triangles)
        corners.insert(corners.end(), triangle.begin(), triangle.end());
      set_cut(side, corners);
      if (!is_folded_by_cuts(sides_.cell(side)) && (twin < 0 || !is_folded_by_cuts(sides_.cell(twin))))
        return true;
    }
    set_cut(side, before);
    return false;
  }

  /// Where warped faces meet at a sharp angle, their triangles may cross. Above order 1 such a cell has no
  /// stiffness matrix.
  void unfold_cells() {
    std::vector<char> folded(soup_.cell_count());
    parallel_for(count(folded), 8 * heavy_grain, [&](Index cell, int /*thread*/) {
      folded[cell] = static_cast<char>(is_folded_by_cuts(cell));
    });
    for (Index cell = 0; cell < count(folded); ++cell) {
      if (folded[cell] == 0 || !is_folded_by_cuts(cell)) continue;
      for (Index side = sides_.begin(cell); side < sides_.begin(cell + 1); ++side) {
        if (cut_again(side)) break;
      }
      if (is_folded_by_cuts(cell)) still_folded.push_back(cell);
    }
  }

  const CellSoup& soup_;
  const Sides& sides_;
  const Communicator& communicator_;
  std::vector<char> undecided_;
  double taken_price_ = 0;
  Lists triangles_;
  std::vector<Index> open_sides_;
  std::vector<Diagonals> open_diagonals_;
};

/// Empty if there are none.
std::vector<char> find_warped(const Draft& draft) {
  const CellSoup& soup = draft.soup;
  if (soup.polygons.values.size() == 3 * static_cast<std::size_t>(soup.polygons.size())) return {};
  std::vector<char> warped(soup.polygons.size(), 0);
  PerThread<std::vector<Index>> loops;
  parallel_for(soup.polygons.size(), light_grain, [&](Index polygon, int thread) {
    if (soup.polygons[polygon].size() == 3) return;
    std::vector<Index>& loop = loops[thread];
    put_in_standard_order(soup.points, soup.polygons[polygon], loop);
    const double size = bounds(soup.points, loop).diagonal();
    warped[polygon] = static_cast<char>(!is_flat(soup.points, loop, tolerance(size, draft.precision)));
  });
  if (std::find(warped.begin(), warped.end(), 1) == warped.end()) return {};
  return warped;
}

}  // namespace

bool split_warped_polygons(Draft& draft, const Sides& sides, const Communicator& communicator) {
  std::vector<Index> folded;
  return split_warped_polygons(draft, sides, communicator, folded);
}

bool split_warped_polygons(Draft& draft, const Sides& sides, const Communicator& communicator,
                           std::vector<Index>& folded, std::span<const char> bent) {
  const CellSoup& soup = draft.soup;
  std::vector<char> warped = find_warped(draft);
  for (Index polygon = 0; polygon < count(bent); ++polygon) {
    if (bent[polygon] == 0) continue;
    warped.resize(bent.size(), 0);
    warped[polygon] = 1;
  }
  const bool any = !warped.empty();
  if (!communicator.any(any)) return false;
  warped.resize(soup.polygons.size(), 0);
  Splitter splitter(draft, sides, std::move(warped), communicator);
  const Lists triangles = splitter.run();
  for (const Index cell : splitter.still_folded) folded.push_back(draft.origins[cell]);
  if (!any) return false;

  std::unordered_set<std::uint64_t> open_triangles;
  for (const Index side : sides.open()) {
    if (sides[side].size() == 3) open_triangles.insert(vertex_set_hash(sides[side]));
  }
  rewrite_polygons(draft, [&](Index polygon, Lists& result) {
    const auto listed = soup.polygons[polygon];
    if (triangles[polygon].empty()) return result.push_back(listed);
    const bool is_open_quad = soup.dimension == 3 && listed.size() == 4 && sides.twin(polygon) == none;
    if (is_open_quad && split_like_neighbour(listed, open_triangles, result)) return;
    for (auto rest = triangles[polygon]; !rest.empty(); rest = rest.subspan(3))
      result.push_back(rest.first(3));
  });
  return true;
}

}  // namespace vem
