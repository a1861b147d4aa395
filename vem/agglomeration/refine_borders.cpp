#include <algorithm>

#include "vem/agglomeration/changes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

/// A subset of the cells of two groups, one bit for each.
using Mask = std::uint64_t;
constexpr int most_cells = 63;
// Changes must gain this much, which keeps rounding from choosing between equal shapes.
constexpr double least_gain = 0.01;

/// Looks for a better way to cut the cells of two neighbouring groups in two, on one thread.
class Recutter {
 public:
  explicit Recutter(Energy* energy)
      : energy_(*energy),
        fine_(energy->fine()),
        groups_(energy->groups()),
        places_(fine_.mesh.cell_count() + 1, most_cells) {}

  /// Appends the best change between a group and each neighbour for which `wanted` holds.
  template <class Wanted>
  void propose(Index group, const Wanted& wanted, int thread, std::vector<Change>& changes) {
    groups_.find_neighbours(fine_, group, neighbours_);
    for (const auto& [other, faces] : neighbours_) {
      if (!wanted(other)) continue;
      const bool in_order = fine_.input_cells[group] < fine_.input_cells[other];
      if (!load(in_order ? group : other, in_order ? other : group, faces)) continue;
      list_single_moves();
      list_straight_cuts();
      if (Change change = score_best(thread); !change.groups.empty()) changes.push_back(std::move(change));
    }
  }

 private:
  struct Candidate {
    std::uint64_t rank;
    Mask first;
    /// The change in all but the quality terms.
    double cost;
  };
  /// Sums about one origin, which unlike a Bulk can be taken apart again.
  struct Sums {
    double measure = 0;
    Vec3 first;
    double second = 0;
    double share = 0;

    [[nodiscard]] Sums plus(double sign, const Sums& b) const {
      return {measure + sign * b.measure, first + sign * b.first, second + sign * b.second,
              share + sign * b.share};
    }
    [[nodiscard]] Bulk bulk() const {
      return {measure, {}, std::max(0.0, second - squared_norm(first) / measure), share};
    }
  };

  bool load(Index first, Index second, Index shared_faces) {
    pair_ = {first, second};
    cells_.assign(groups_.members(first).begin(), groups_.members(first).end());
    cells_.insert(cells_.end(), groups_.members(second).begin(), groups_.members(second).end());
    if (cells_.size() < 3 || cells_.size() > most_cells) return false;
    present_ = (Mask{1} << groups_.members(first).size()) - 1;
    all_ = (Mask{1} << cells_.size()) - 1;
    for (int i = 0; i < count(cells_); ++i) places_[cells_[i] + 1] = static_cast<std::uint8_t>(i);
    links_.clear();
    total_ = {};
    for (int i = 0; i < count(cells_); ++i) {
      const Bulk& bulk = energy_.cell_bulk(cells_[i]);
      const Vec3 offset = bulk.centroid - energy_.bulk(first).centroid;
      sums_[i] = {bulk.measure, bulk.measure * offset, bulk.inertia + bulk.measure * squared_norm(offset),
                  bulk.share};
      total_ = total_.plus(1, sums_[i]);
      if (i + 1 == count(groups_.members(first))) present_sums_ = total_;
      adjacent_[i] = 0;
      for (const FineMesh::Link& link : fine_.links_of(cells_[i])) {
        const Mask beyond = Mask{1} << places_[link.beyond + 1] & all_;
        adjacent_[i] |= beyond;
        if (beyond >> i > 1) links_.push_back(Mask{1} << i | beyond);
      }
    }
    for (const Index cell : cells_) places_[cell + 1] = most_cells;
    const double sizes = energy_.of_size(energy_.bulk(first)) + energy_.of_size(energy_.bulk(second));
    present_cost_ = sizes + energy_.of_faces(shared_faces);
    present_quality_cost_ = energy_.of_group(first) + energy_.of_group(second) - sizes;
    hope_ = energy_.tuning().hope * std::max(0.0, present_quality_cost_ - 2 * energy_.of_hopeful_quality());
    candidates_.clear();
    return true;
  }

  [[nodiscard]] bool is_connected(Mask set) const {
    Mask reached = set & -set;
    for (Mask fresh = reached; fresh != 0;) {
      const Mask found = adjacent_[std::countr_zero(fresh)] & set & ~reached;
      reached |= found;
      fresh = (fresh & (fresh - 1)) | found;
    }
    return reached == set;
  }

  void consider(Mask first, const Sums& sums) {
    if (first == 0 || first == all_ || first == present_ || first == (all_ ^ present_)) return;
    double cost =
        energy_.of_size(sums.bulk()) + energy_.of_size(total_.plus(-1, sums).bulk()) - present_cost_;
    if (!(cost + energy_.of_faces(1) < hope_ - least_gain)) return;
    Index cut = 0;
    for (const Mask link : links_) cut += (link & first) != 0 && (link & first) != link ? 1 : 0;
    cost += energy_.of_faces(cut);
    if (cost >= hope_ - least_gain || !is_connected(first) || !is_connected(all_ ^ first)) return;
    if ((first & 1) == 0) first ^= all_;
    if (std::any_of(candidates_.begin(), candidates_.end(),
                    [&](const Candidate& known) { return known.first == first; }))
      return;
    candidates_.push_back({energy_.rank(cost, pair_[0], pair_[1]), first, cost});
  }

  void list_single_moves() {
    for (int i = 0; i < count(cells_); ++i) {
      const bool is_first = (present_ >> i & 1) != 0;
      if ((adjacent_[i] & (is_first ? ~present_ : present_)) == 0) continue;
      consider(present_ ^ Mask{1} << i, present_sums_.plus(is_first ? -1 : 1, sums_[i]));
    }
  }

  void list_cuts_across(const Vec3& direction) {
    heights_.clear();
    // Cells level with each other, as in a grid, stay on one side.
    const double level = 1e-4 * std::sqrt(total_.second / total_.measure * squared_norm(direction));
    for (int i = 0; i < count(cells_); ++i)
      heights_.emplace_back(dot(sums_[i].first, direction) / sums_[i].measure, i);
    std::sort(heights_.begin(), heights_.end());
    Mask below = 0;
    Sums sums;
    for (std::size_t i = 0; i + 1 < heights_.size(); ++i) {
      below |= Mask{1} << heights_[i].second;
      sums = sums.plus(1, sums_[heights_[i].second]);
      if (heights_[i + 1].first - heights_[i].first > level) consider(below, sums);
    }
  }

  void list_straight_cuts() {
    list_cuts_across(energy_.bulk(pair_[1]).centroid - energy_.bulk(pair_[0]).centroid);
    // In a grid the good cuts follow the faces of any cell.
    const auto faces = fine_.mesh.cell_faces[cells_[0]];
    if (count(faces) == fine_.mesh.dimension + 1) return;
    std::array<Vec3, 3> tried;
    for (int found = 0, i = 0; i < count(faces) && found < fine_.mesh.dimension; ++i) {
      const Vec3 normal = normalized(face_vector(fine_.mesh, faces[i]));
      if (std::any_of(tried.begin(), tried.end(),
                      [&](const Vec3& other) { return std::abs(dot(normal, other)) > 0.9; }))
        continue;
      list_cuts_across(tried[found++] = normal);
    }
  }

  Change score_best(int thread) {
    const auto score = [&](int half) {
      return energy_.score(halves_[half], {}, energy_.bulk_of(halves_[half]), thread);
    };
    std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
      return std::pair(a.rank, a.first) < std::pair(b.rank, b.first);
    });
    Change best;
    double best_cost = 0;
    for (const Candidate& candidate :
         std::span(candidates_).first(std::min(energy_.tuning().tries, count(candidates_)))) {
      for (auto& half : halves_) half.clear();
      for (int i = 0; i < count(cells_); ++i)
        halves_[(candidate.first >> i & 1) != 0 ? 0 : 1].push_back(cells_[i]);
      const int larger = halves_[0].size() >= halves_[1].size() ? 0 : 1;
      std::array<double, 2> qualities{};
      qualities[larger] = score(larger);
      double cost = candidate.cost - present_quality_cost_ + energy_.of_quality(qualities[larger]);
      if (cost + energy_.of_hopeful_quality() >= best_cost - least_gain) continue;
      qualities[1 - larger] = score(1 - larger);
      cost += energy_.of_quality(qualities[1 - larger]);
      if (cost >= best_cost - least_gain) continue;
      best_cost = cost;
      best = {energy_.rank(cost, pair_[0], pair_[1]),
              {{pair_[0], halves_[0], qualities[0]}, {pair_[1], halves_[1], qualities[1]}}};
    }
    return best;
  }

  Energy& energy_;
  const FineMesh& fine_;
  const Groups& groups_;
  /// For each cell, counting from none, its place among the loaded ones, or else most_cells.
  std::vector<std::uint8_t> places_;
  std::vector<Groups::Neighbour> neighbours_;
  std::array<Index, 2> pair_{};
  std::vector<Index> cells_;
  std::array<Sums, most_cells> sums_;
  std::array<Mask, most_cells> adjacent_{};
  /// The two cells of each face between them.
  std::vector<Mask> links_;
  Mask present_ = 0;
  Mask all_ = 0;
  Sums total_;
  Sums present_sums_;
  double present_cost_ = 0;
  double present_quality_cost_ = 0;
  /// How much a better quality may be hoped to make up for.
  double hope_ = 0;
  std::vector<Candidate> candidates_;
  std::vector<std::pair<double, int>> heights_;
  std::array<std::vector<Index>, 2> halves_;
};

}  // namespace

void refine_borders(Energy& energy, int rounds, const Progress& progress) {
  PerThread<Recutter> recutters(&energy);
  std::vector<Index> active = energy.groups().occupied();
  for (int round = 0; round < rounds && !active.empty(); ++round) {
    const Progress stage = progress.part(static_cast<double>(round) / rounds, (round + 1.0) / rounds);
    energy.rescore(energy.groups().occupied(), stage.part(0, 0.1));
    std::vector<bool> is_active(energy.groups().labels().size(), false);
    for (const Index group : active) is_active[group] = true;
    std::vector<std::vector<Change>> runs(active.size() / heavy_grain + 1);
    parallel_for(
        count(active), heavy_grain,
        [&](Index i, int thread) {
          const auto wanted = [&](Index other) { return !is_active[other] || active[i] < other; };
          recutters[thread].propose(active[i], wanted, thread, runs[i / heavy_grain]);
        },
        stage.part(0.1, 1));
    std::vector<Change> changes;
    for (auto& run : runs) std::move(run.begin(), run.end(), std::back_inserter(changes));
    active = apply_changes(energy, std::move(changes), 0);
  }
}

}  // namespace vem
