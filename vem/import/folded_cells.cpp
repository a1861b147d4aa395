#include "vem/import/folded_cells.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "vem/import/cell_checks.hpp"
#include "vem/import/neighbour_checks.hpp"
#include "vem/import/warped_faces.hpp"
#include "vem/mesh/loops.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {
namespace {

using FoldedGroup = std::set<Index>;

/// Finds sound unions round the folded cells. Cells are told by their vertices alone, since a fold makes
/// their geometry lie about which way they face.
class Unfolder {
 public:
  Unfolder(const Draft& draft, const std::vector<bool>& is_folded,
           const std::function<std::uint64_t(Index)>& kind)
      : draft_(draft),
        soup_(draft.soup),
        is_folded_(is_folded),
        kind_(kind),
        sides_(soup_),
        leaders_(soup_.cell_count(), none) {
    Lists corners;
    std::vector<Index> vertices;
    for (Index cell = 0; cell < soup_.cell_count(); ++cell) {
      distinct_corners(soup_, cell, vertices);
      corners.push_back(vertices);
    }
    stars_ = transpose(corners, count(soup_.points));
    for (Index cell = 0; cell < soup_.cell_count(); ++cell) {
      if (this->is_folded(cell) && leaders_[cell] == none) grow_round(cell);
    }
  }

  /// The union's first cell, or none for a cell that stays alone.
  [[nodiscard]] Index leader(Index cell) const { return leaders_[cell]; }
  [[nodiscard]] const FoldedGroup& group(Index leader) const { return groups_.at(leader); }

  /// False, and adds nothing, if a union of polygons is not bounded by one loop.
  bool append_union(const FoldedGroup& group, CellSoup& soup) const {
    std::vector<Index> outer;
    for (const Index cell : group) {
      for (Index side = sides_.begin(cell); side < sides_.begin(cell + 1); ++side) {
        if (sides_.twin(side) < 0 || !group.contains(sides_.cell(sides_.twin(side)))) outer.push_back(side);
      }
    }
    if (outer.empty()) return false;
    if (soup_.dimension == 2) return append_outline(outer, soup.polygons);
    for (const Index side : outer) soup.polygons.push_back(sides_[side]);
    soup.close_polyhedron();
    return true;
  }

 private:
  [[nodiscard]] bool is_folded(Index cell) const { return is_folded_[draft_.origins[cell]]; }

  bool append_outline(std::vector<Index> edges, Lists& polygons) const {
    std::vector<Index> loop{sides_[edges[0]][0]};
    while (!edges.empty()) {
      const auto next = std::find_if(edges.begin(), edges.end(), [&](Index edge) {
        return sides_[edge][0] == loop.back() || sides_[edge][1] == loop.back();
      });
      if (next == edges.end()) return false;
      loop.push_back(sides_[*next][sides_[*next][0] == loop.back() ? 1 : 0]);
      edges.erase(next);
    }
    if (loop.back() != loop[0] || FoldedGroup(loop.begin(), loop.end()).size() + 1 != loop.size())
      return false;
    polygons.push_back(std::span(loop).subspan(1));
    return true;
  }

  [[nodiscard]] FoldedGroup neighbours(const FoldedGroup& group) const {
    FoldedGroup found;
    for (const Index cell : group) {
      for (Index side = sides_.begin(cell); side < sides_.begin(cell + 1); ++side) {
        if (sides_.twin(side) < 0) continue;
        if (const Index other = sides_.cell(sides_.twin(side)); !group.contains(other)) found.insert(other);
      }
    }
    return found;
  }

  /// With the folded cells beside it, and with all of each earlier union that it has a cell of.
  template <class Cells>
  [[nodiscard]] FoldedGroup with(FoldedGroup group, const Cells& more) const {
    group.insert(more.begin(), more.end());
    for (std::size_t size = 0; std::exchange(size, group.size()) != group.size();) {
      for (const Index cell : neighbours(group)) {
        if (is_folded(cell) && leaders_[cell] == none) group.insert(cell);
      }
      for (const Index cell : FoldedGroup(group)) {
        if (leaders_[cell] != none)
          group.insert(this->group(leaders_[cell]).begin(), this->group(leaders_[cell]).end());
      }
    }
    return group;
  }

  /// By the checks that every mesh goes through, on the union and the cells round it.
  [[nodiscard]] bool is_sound(const FoldedGroup& group) const {
    Draft near{{soup_.dimension}, {}, draft_.precision};
    if (group.size() == 1 || !append_union(group, near.soup)) return false;
    for (const Index cell : neighbours(group)) {
      if (!is_folded(cell)) append_union({cell}, near.soup);
    }
    std::map<Index, Index> numbers;
    for (Index& point : near.soup.polygons.values) {
      const auto [entry, is_new] = numbers.try_emplace(point, count(numbers));
      if (is_new) near.soup.points.push_back(soup_.points[point]);
      point = entry->second;
    }
    near.origins.resize(near.soup.cell_count());
    std::iota(near.origins.begin(), near.origins.end(), 0);
    if (orient_and_check_cells(near)[0] != Defect::sound) return false;
    if (soup_.dimension == 2) wind_polygons_alike(near.soup, Sides(near.soup));
    const Sides sides(near.soup);
    if (find_clashes(near.soup, sides)[0] != Defect::sound) return false;
    std::vector<Index> folded;
    split_warped_polygons(near, sides, {}, folded);
    return folded.empty() || folded[0] != 0;
  }

  /// The group with one neighbour more, or with all cells at one of its vertices, the best first.
  [[nodiscard]] std::vector<FoldedGroup> choices(const FoldedGroup& group) const {
    std::set<std::tuple<std::size_t, std::size_t, FoldedGroup>> ranked;
    const auto offer = [&](const FoldedGroup& larger) {
      std::set<std::uint64_t> kinds;
      for (const Index cell : larger) kinds.insert(kind_(draft_.origins[cell]));
      ranked.emplace(kinds.size(), larger.size(), larger);
    };
    offer(group);
    for (const Index cell : neighbours(group)) offer(with(group, std::array{cell}));
    FoldedGroup vertices;
    for (const Index cell : group) vertices.insert(soup_.corners(cell).begin(), soup_.corners(cell).end());
    for (const Index vertex : vertices) offer(with(group, stars_[vertex]));
    std::vector<FoldedGroup> result;
    for (const auto& [kinds, size, choice] : ranked) result.push_back(choice);
    return result;
  }

  void grow_round(Index folded) {
    constexpr std::size_t most_cells = 120;
    std::size_t size = 0;
    for (FoldedGroup group = with({}, std::array{folded});
         std::exchange(size, group.size()) != group.size() && size <= most_cells;
         group = with(group, neighbours(group))) {
      for (const FoldedGroup& choice : choices(group)) {
        if (!is_sound(choice)) continue;
        for (const Index cell : choice) leaders_[cell] = *choice.begin();
        groups_[*choice.begin()] = choice;
        return;
      }
    }
  }

  const Draft& draft_;
  const CellSoup& soup_;
  const std::vector<bool>& is_folded_;
  const std::function<std::uint64_t(Index)>& kind_;
  Sides sides_;
  /// The cells at each point.
  Lists stars_;
  std::vector<Index> leaders_;
  std::map<Index, FoldedGroup> groups_;
};

}  // namespace

std::vector<bool> few_folded_cells(std::span<const Defect> defects, std::span<const Index> twisted,
                                   Index sound_cells) {
  const auto number = [&](Defect kind) { return std::count(defects.begin(), defects.end(), kind); };
  const auto folded = number(Defect::self_intersecting);
  const auto all = folded + number(Defect::degenerate);
  constexpr Index always_few = 50;
  if ((folded == 0 && (twisted.empty() || all > 0)) || all + number(Defect::sound) < count(defects) ||
      2 * all > sound_cells || all + count(twisted) > std::max(always_few, sound_cells / 50))
    return {};
  std::vector<bool> is_folded(defects.size());
  for (std::size_t cell = 0; cell < defects.size(); ++cell) is_folded[cell] = defects[cell] != Defect::sound;
  for (const Index cell : twisted) is_folded[cell] = true;
  return is_folded;
}

std::vector<AbsorbedCell> join_folded_cells(Draft& draft, const std::vector<bool>& is_folded,
                                            const std::function<std::uint64_t(Index)>& kind) {
  const CellSoup& soup = draft.soup;
  for (Index polygon = 0; polygon < soup.polygons.size(); ++polygon) {
    if (soup.polygons[polygon].size() < 3) return {};
  }
  const Unfolder unfolder(draft, is_folded, kind);
  Draft joined{{soup.dimension}, {}, draft.precision};
  std::vector<AbsorbedCell> absorbed;
  for (Index cell = 0; cell < soup.cell_count(); ++cell) {
    const Index leader = unfolder.leader(cell);
    if (leader != none && leader != cell) {
      absorbed.push_back({draft.origins[cell], draft.origins[leader]});
      continue;
    }
    joined.origins.push_back(draft.origins[cell]);
    if (leader == cell) {
      unfolder.append_union(unfolder.group(leader), joined.soup);
      continue;
    }
    for (Index p = soup.begin(cell); p < soup.begin(cell + 1); ++p)
      joined.soup.polygons.push_back(soup.polygons[p]);
    if (soup.dimension == 3) joined.soup.close_polyhedron();
  }
  joined.soup.points = std::move(draft.soup.points);
  draft = std::move(joined);
  return absorbed;
}

}  // namespace vem
