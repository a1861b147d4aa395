#include "vem/problem/bridges.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iomanip>
#include <map>
#include <set>
#include <tuple>
#include <utility>
#include "vem/base/disjoint_sets.hpp"
#include "vem/cut/facets.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/problem/part_names.hpp"
#include "vem/problem/row_selection.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {
namespace {

/// What the condition of a row says of pairs of faces. A group holds if it does on either.
class BridgeRegion {
 public:
  BridgeRegion(const Model& model, const WholeSkin& skin, Index row)
      : model_(model),
        skin_(skin),
        rank_(model.mesh.communicator().rank()),
        condition_(model.mesh, model.problem, row_property(row, "where"),
                   model.problem.boundary_conditions[row].where, Sampler::Scope::contact) {
    condition_.set_moment({model.problem.steady_time});
    std::vector<std::uint64_t> own;
    for (const WholeSkin::Face& face : skin.faces) {
      if (face.rank != rank_) continue;
      condition_.enter_face(face.number);
      own.push_back(condition_.groups_held());
    }
    const Communicator& communicator = model.mesh.communicator();
    for (const auto& parcel : communicator.exchange(std::vector(communicator.size(), own)))
      groups_.insert(groups_.end(), parcel.begin(), parcel.end());
  }

  /// As seen from this rank's faces of the pair.
  bool takes(const Facing& facing) {
    for (int side = 0; side < 2; ++side) {
      const WholeSkin::Face& face = skin_.faces[facing.faces[side]];
      if (face.rank != rank_) continue;
      const int layers = model_.problem.face_layers ? model_.problem.face_layers(face.number) : 0;
      for (int layer = 0; layer < std::max(1, layers); ++layer) {
        condition_.enter_face(face.number, layer);
        condition_.add_groups(groups_[facing.faces[0]] | groups_[facing.faces[1]]);
        if (std::abs(condition_.unchecked(facing.middles[side])) > 0) return true;
      }
    }
    return false;
  }

 private:
  const Model& model_;
  const WholeSkin& skin_;
  int rank_;
  Sampler condition_;
  std::vector<std::uint64_t> groups_;
};

/// Pieces tile a face only if its side of a whole interface comes first. The finer side does, so that each of
/// its cells has few faces across from it.
void put_finer_side_first(const WholeSkin& skin, std::vector<Bridge>& bridges) {
  // Each face is in one set as it is, and in another as its own opposite.
  DisjointSets sides(2 * count(skin.faces));
  for (const Bridge& bridge : bridges) {
    const auto [a, b] = bridge.facing.faces;
    if (sides.root(2 * a) == sides.root(2 * b)) continue;
    sides.join(2 * a, 2 * b + 1);
    sides.join(2 * a + 1, 2 * b);
  }
  struct Side {
    double area = 0;
    double faces = 0;
    double volume = 0;
    Vec3 normal;
  };
  std::map<Index, Side> sums;
  std::vector<bool> is_counted(skin.faces.size(), false);
  for (const Bridge& bridge : bridges) {
    for (const Index face : bridge.facing.faces) {
      if (is_counted[face]) continue;
      is_counted[face] = true;
      const WholeSkin::Face& own = skin.faces[face];
      Side& side = sums[sides.root(2 * face)];
      side = {side.area + own.area, side.faces + 1, side.volume + own.volume, side.normal + own.normal};
    }
  }
  const auto comes_first = [](const Side& a, const Side& b) {
    constexpr double alike = 1e-4;
    for (const double ratio :
         {a.area / a.faces / (b.area / b.faces), a.volume / a.faces / (b.volume / b.faces)}) {
      if (std::abs(ratio - 1) > alike) return ratio < 1;
    }
    return dot(a.normal - b.normal, cutting::odd_direction) > 0;
  };
  for (Bridge& bridge : bridges) {
    auto& [faces, distance, middles] = bridge.facing;
    if (comes_first(sums[sides.root(2 * faces[0])], sums[sides.root(2 * faces[1])])) continue;
    std::swap(faces[0], faces[1]);
    std::swap(middles[0], middles[1]);
  }
}

void number_bridge_channels(const WholeSkin& skin, std::vector<Bridge>& bridges) {
  using Block = std::array<Index, 2>;
  std::map<std::tuple<Index, Block, Block>, Index> channels;
  for (auto& [facing, pair] : bridges) {
    const auto block_of = [&](Index face) {
      return Block{skin.faces[face].body, skin.faces[face].cell.part};
    };
    const Block a = block_of(facing.faces[0]);
    const Block b = block_of(facing.faces[1]);
    if (a == b) continue;
    pair.channel =
        channels.try_emplace({pair.row, std::min(a, b), std::max(a, b)}, count(channels)).first->second;
    pair.is_reversed = a > b;
  }
}

/// The next of 1, 2, 5, 10 and so on.
double round_up(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)));
  return unit * (value <= 2 * unit ? 2 : value <= 5 * unit ? 5 : 10);
}

}  // namespace

double gap_of_row(const Model& model, Index row, double model_size, std::vector<std::string>& warnings) {
  const BoundaryCondition& condition = model.problem.boundary_conditions[row];
  if (is_blank(condition.value)) return 0;
  const std::string property = row_property(row, "value");
  try {
    Sampler sampler(model.mesh, model.problem, property, condition.value);
    const bool is_number =
        !sampler.varies_inside() && !sampler.uses_cell_arrays() && !sampler.depends_on_time();
    const double gap = is_number ? sampler.unchecked({}) / model.metric.length() : NAN;
    if (gap >= 0 && gap < model_size / 2) return gap;
    fail(property,
         " is the widest gap to bridge. It must be one length in metres, not negative and far below the "
         "model's size. "
         "Leave it empty for parts that touch.");
  } catch (const Error& error) {
    // A saved Contact row may still have the value of the type that it had before.
    if (condition.type != BoundaryType::contact) throw;
    warnings.push_back(message(error.what(), " It is ignored."));
    return 0;
  }
}

std::vector<Bridge> find_bridges(const Model& model, const WholeSkin& skin, const Faceting& faceting,
                                 std::span<const double> gaps) {
  const std::vector<BoundaryCondition>& rows = model.problem.boundary_conditions;
  const std::vector<double>& sags = faceting.sags;
  if (std::none_of(rows.begin(), rows.end(), std::mem_fn(&BoundaryCondition::bridges))) return {};
  const double widest = *std::max_element(gaps.begin(), gaps.end());
  std::vector<double> reaches;
  for (const double sag : sags) reaches.push_back(widest / 2 + sag);
  const std::vector<Facing> pairs =
      find_facing(skin, reaches, [&](Index a, Index b) { return std::max(widest, sags[a] + sags[b]); });
  std::vector<GlobalIndex> chosen(pairs.size(), count(rows));
  for (Index row = count(rows) - 1; row >= 0; --row) {
    if (!rows[row].bridges()) continue;
    BridgeRegion region(model, skin, row);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const auto [a, b] = pairs[i].faces;
      const double margin = tolerance(
          bounds(skin.points, skin.loops[a]).diagonal() + bounds(skin.points, skin.loops[b]).diagonal(),
          skin.precision);
      if (pairs[i].distance <= (gaps[row] > 0 ? gaps[row] : sags[a] + sags[b]) + margin &&
          region.takes(pairs[i]))
        chosen[i] = row;
    }
  }
  model.mesh.communicator().reduce(chosen, Communicator::Reduction::min);
  std::vector<Bridge> bridges;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (chosen[i] < count(rows)) bridges.push_back({pairs[i], {static_cast<Index>(chosen[i])}});
  }
  put_finer_side_first(skin, bridges);
  number_bridge_channels(skin, bridges);
  return bridges;
}

std::vector<Facing> find_unjoined(const WholeSkin& skin, const Faceting& faceting,
                                  std::span<const Bridge> bridges) {
  const std::vector<double>& sags = faceting.sags;
  const auto is_apart = [&](const WholeSkin::Face& face) { return face.body != skin.faces[0].body; };
  if (std::none_of(skin.faces.begin(), skin.faces.end(), is_apart) ||
      *std::max_element(sags.begin(), sags.end()) == 0)
    return {};
  std::vector<Facing> pairs = find_facing(skin, sags, [&](Index a, Index b) {
    return skin.faces[a].body == skin.faces[b].body || sags[a] + sags[b] == 0 ? -1 : sags[a] + sags[b];
  });
  std::set<std::pair<Index, Index>> joined;
  for (const Bridge& bridge : bridges)
    joined.insert(std::minmax(bridge.facing.faces[0], bridge.facing.faces[1]));
  std::erase_if(pairs, [&](const Facing& pair) { return joined.contains({pair.faces[0], pair.faces[1]}); });
  return pairs;
}

std::string unjoined_warning(const Problem& problem, const WholeSkin& skin, const Faceting& faceting,
                             std::span<const Facing> pairs) {
  const std::vector<double>& sags = faceting.sags;
  if (pairs.empty()) return "";
  const auto widest = std::max_element(
      pairs.begin(), pairs.end(), [](const Facing& a, const Facing& b) { return a.distance < b.distance; });
  const PartNames parts(problem);
  std::array<std::string, 2> names;
  for (int side = 0; side < 2; ++side) {
    const CellName& cell = skin.faces[widest->faces[side]].cell;
    names[side] = parts.name(cell.part, cell.number);
  }
  const bool are_named = names[0] != names[1] && names[0].starts_with('"') && names[1].starts_with('"');
  const double gap = std::max(1.2 * widest->distance, sags[widest->faces[0]] + sags[widest->faces[1]]);
  return message("Parts lie within the sag of their facets, but are not joined: ", names[0], " and ",
                 names[1], " near ", std::setprecision(4), widest->middles[0],
                 ". No heat passes between them there. If they touch, add the row ",
                 are_named ? "group(" + names[0] + ") && group(" + names[1] + ")" : "1", ", Bonded, ",
                 round_up(gap * problem.length_unit),
                 " to BoundaryConditions, or widen the gap of the row that you have. If they do not, make "
                 "that row a Contact with the coefficient 0.");
}

}  // namespace vem
