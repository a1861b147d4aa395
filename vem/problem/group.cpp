#include "vem/problem/group.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "vem/base/error.hpp"
#include "vem/base/twin_names.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

[[noreturn]] void refuse_name(const NamedGroups& groups, const GroupPattern& pattern,
                              const std::string& property) {
  const std::string opening = message(property, " asks for group(\"", pattern.written(), "\"), but ");
  const char* remedy =
      "The reader may have it unticked: look at its lists of blocks, sets, patches and regions.";
  if (groups.names.empty()) {
    fail(opening, "the input has no named groups. ", remedy,
         " Merge Blocks and Append Datasets drop names, and are not needed here.");
  }
  std::vector<std::pair<std::size_t, std::string>> nearest;
  for (const NamedGroups::Name& name : groups.names)
    nearest.emplace_back(pattern.distance(name.text), name.text);
  std::sort(nearest.begin(), nearest.end());
  const std::string suggestion = quoted_name(nearest[0].second);
  constexpr std::size_t most_listed = 60;
  nearest.resize(std::min(nearest.size(), most_listed));
  std::sort(nearest.begin(), nearest.end(), [](const auto& a, const auto& b) { return a.second < b.second; });
  std::string list;
  for (const auto& [distance, name] : nearest) list += (list.empty() ? "" : ", ") + quoted_name(name);
  if (groups.names.size() > most_listed) list += message(" and ", groups.names.size() - most_listed, " more");
  fail(opening, "the input has no such name. The nearest is ", suggestion, ". ", remedy,
       " The names present are ", list, ".");
}

}  // namespace

Group::Group(const Mesh& mesh, const NamedGroups& groups, const GroupPattern& pattern,
             const std::string& property)
    : mesh_(&mesh), groups_(&groups) {
  std::vector<bool> is_meant;
  std::set<std::string> all;
  for (const NamedGroups::Name& name : groups.names) all.insert(name.text);
  for (const NamedGroups::Name& name : groups.names) {
    is_meant.push_back(pattern.matches(name.text));
    is_twin_.push_back(name.is_volume && all.contains(name_of_surface(name.text)));
    has_cells_ |= is_meant.back() && name.is_volume;
  }
  if (std::find(is_meant.begin(), is_meant.end(), true) == is_meant.end())
    refuse_name(groups, pattern, property);
  for (Index set = 0; set < groups.sets.size(); ++set) {
    for (const Index name : groups.sets[set]) {
      if (is_meant[name]) matches_.values.push_back(name);
    }
    matches_.close_list();
  }
}

bool Group::holds_in_cell(Index cell) const {
  return !groups_->cell_sets.empty() && has(groups_->cell_sets[cell]);
}

bool Group::holds_beside(Index face) const {
  const auto [inside, outside] = mesh_->face_cells[face];
  if (holds_in_cell(inside)) return true;
  if (outside != none) return holds_in_cell(outside);
  const auto across = groups_->sets_across_cuts.find(face);
  return across != groups_->sets_across_cuts.end() && has(across->second);
}

bool Group::holds_as_skin(Index face) const {
  const Index set = groups_->cell_sets.empty() ? none : groups_->cell_sets[mesh_->face_cells[face][0]];
  const auto is_twin = [&](Index name) { return is_twin_[name]; };
  return holds_beside(face) &&
         !(has(set) && std::all_of(matches_[set].begin(), matches_[set].end(), is_twin));
}

bool Group::tags(Index face) const {
  if (groups_->face_sets.values.empty()) return false;
  for (const Index set : groups_->face_sets[face]) {
    if (set == none) continue;
    for (const Index name : matches_[set]) {
      if (mesh_->is_boundary(face) || !groups_->names[name].is_volume || is_twin_[name]) return true;
    }
  }
  return false;
}

/// A neighbour that was meshed apart leaves its nodes along the face's edges.
bool Group::is_corner(std::span<const Index> loop, std::size_t place) const {
  if (loop.size() <= 3) return true;
  const std::vector<Vec3>& points = mesh_->points;
  const Vec3& before = points[loop[(place + loop.size() - 1) % loop.size()]];
  const Vec3& after = points[loop[(place + 1) % loop.size()]];
  return !is_straight(before, points[loop[place]], after, tolerance(norm(after - before), mesh_->precision));
}

bool Group::holds_at_corners(Index face) const {
  if (groups_->vertex_sets.empty() || !mesh_->is_boundary(face)) return false;
  const auto loop = (groups_->whole_faces.size() > 0 ? groups_->whole_faces : mesh_->face_vertices)[face];
  const auto holds_everywhere = [&](Index name) {
    for (std::size_t place = 0; place < loop.size(); ++place) {
      const Index set = groups_->vertex_sets[loop[place]];
      const auto names = set == none ? std::span<const Index>() : matches_[set];
      if (std::find(names.begin(), names.end(), name) == names.end() && is_corner(loop, place)) return false;
    }
    return true;
  };
  return std::any_of(loop.begin(), loop.end(), [&](Index vertex) {
    const Index set = groups_->vertex_sets[vertex];
    return has(set) && std::any_of(matches_[set].begin(), matches_[set].end(), holds_everywhere);
  });
}

}  // namespace vem
