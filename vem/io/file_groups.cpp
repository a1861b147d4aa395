#include "vem/io/file_groups.hpp"

#include <array>
#include <charconv>
#include <set>
#include <utility>
#include "vem/base/error.hpp"
#include "vem/base/twin_names.hpp"

namespace vem {
namespace {

/// Abaqus/CAE saves a set of faces as their nodes, and under the same name as the cells that touch them.
/// Other programs list the nodes of a surface or a volume beside it. So the nodes keep the name in the first
/// case alone.
void part_nodes_from_cells(std::map<std::string, FileGroup>& groups, const GroupedCells& cells, int highest) {
  std::map<std::string, FileGroup> parted;
  std::vector<const FileGroup*> last_groups(cells.point_count, nullptr);
  for (auto& [name, group] : groups) {
    if (group.cells.empty() || group.points.empty()) continue;
    for (const Index point : group.points) last_groups[point] = &group;
    bool is_volume = true;
    bool has_all_nodes = true;
    for (const Index cell : group.cells) {
      is_volume &= cells.dimensions[cell] == highest;
      for (const Index point : cells.points[cell]) has_all_nodes &= last_groups[point] == &group;
    }
    if (is_volume && !has_all_nodes) {
      parted[name + " (volume)"].cells = std::exchange(group.cells, {});
    } else if (is_volume) {
      group.points.clear();
    } else {
      parted[name + " (nodes)"].points = std::exchange(group.points, {});
    }
  }
  groups.merge(parted);
}

/// Sets of names, each of which is an earlier one with one more name.
class GrowingSets {
 public:
  /// One empty set for each dimension, and a last one for points.
  static constexpr Index of_points = 4;

  GrowingSets() {
    for (Index root = 0; root <= of_points; ++root) sets_.push_back({none, nullptr, root});
  }

  void add(const std::string& name, std::span<const Index> members, std::vector<Index>& places) {
    for (const Index member : members) {
      Index& place = places[member];
      if (sets_[place].name == &name) continue;
      if (sets_[place].child == none || sets_[sets_[place].child].name != &name) {
        sets_[place].child = count(sets_);
        sets_.push_back({place, &name, sets_[place].root});
      }
      place = sets_[place].child;
    }
  }

  /// Turns places among these into places among the mesh's sets, and adds their dimensions.
  void spell_out(std::vector<Index>& places, NamedMesh& mesh, std::vector<int>& dimensions) {
    constexpr std::int64_t most_names = 20'000'000;
    for (Index& place : places) {
      Set& set = sets_[place];
      if (set.spelled == 0 && set.name != nullptr) {
        set.spelled = count(mesh.sets);
        dimensions.push_back(set.root == of_points ? none : set.root);
        std::set<std::string>& names = mesh.sets.emplace_back();
        for (const Set* own = &set; own->name != nullptr; own = &sets_[own->parent]) names.insert(*own->name);
        if ((names_ += std::ssize(names)) > most_names)
          fail("The file's sets overlap in too many ways. Export it with fewer.");
      }
      place = set.spelled;
    }
  }

 private:
  struct Set {
    Index parent;
    const std::string* name;
    int root;
    /// The last that was made from it.
    Index child = none;
    Index spelled = 0;
  };

  std::vector<Set> sets_;
  std::int64_t names_ = 0;
};

}  // namespace

void assign_names(std::map<std::string, FileGroup> groups, const GroupedCells& cells, NamedMesh& mesh) {
  const int highest = *std::max_element(cells.dimensions.begin(), cells.dimensions.end());
  part_nodes_from_cells(groups, cells, highest);
  GrowingSets sets;
  mesh.cell_sets.assign(cells.dimensions.begin(), cells.dimensions.end());
  mesh.point_sets.assign(cells.point_count, GrowingSets::of_points);
  for (const auto& [name, group] : groups) {
    sets.add(name, group.cells, mesh.cell_sets);
    sets.add(name, group.points, mesh.point_sets);
  }
  // The empty set stands for the volumes that have no name.
  std::vector<int> dimensions{highest};
  sets.spell_out(mesh.cell_sets, mesh, dimensions);
  sets.spell_out(mesh.point_sets, mesh, dimensions);
  add_twin_names(dimensions, mesh.sets);
}

std::string plain_name(std::string_view name) {
  constexpr std::array<std::string_view, 4> prefixes{"PhysicalPoint", "PhysicalLine", "PhysicalSurface",
                                                     "PhysicalVolume"};
  for (int dimension = 0; dimension < count(prefixes); ++dimension) {
    if (!name.starts_with(prefixes[dimension])) continue;
    int number = 0;
    const auto [end, error] =
        std::from_chars(name.data() + prefixes[dimension].size(), name.data() + name.size(), number);
    if (error == std::errc() && end == name.data() + name.size()) return numbered_name(dimension, number);
  }
  return std::string(name);
}

std::string numbered_name(int dimension, std::int64_t number) {
  constexpr std::array kinds{"Point ", "Curve ", "Surface ", "Volume "};
  return kinds[dimension] + std::to_string(number);
}

}  // namespace vem
