#include "vem/mesh/overlaps.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <utility>

#include "vem/base/threads.hpp"
#include "vem/geometry/simplex_overlap.hpp"
#include "vem/geometry/subdivision.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/neighbourhood.hpp"

namespace vem {
namespace {

/// A simplex of a cell at the surface. Of two solids that overlap, the surface of one lies in the other.
struct InnerPoint {
  Simplex simplex;
  Box box;
  CellName name;
  /// None on another rank.
  Index cell;
  /// Whether it is tried against its own piece too.
  bool is_sample;
};

Box box_of(const Simplex& simplex, int dimension) {
  Box box;
  for (int i = 0; i <= dimension; ++i) box.add(simplex.corners[i]);
  return box;
}

/// The cell's simplices, each a little smaller, so that neighbours are clearly apart.
void tile_loosely(const Mesh& mesh, Index cell, std::vector<Simplex>& simplices) {
  constexpr double inset = 0.02;
  tile_cell(mesh, cell, simplices);
  double total = 0;
  for (const Simplex& simplex : simplices) total += simplex.measure;
  std::erase_if(simplices, [&](const Simplex& simplex) { return simplex.measure < 1e-4 * total; });
  for (Simplex& simplex : simplices) {
    const Vec3 centre = centre_of(simplex, mesh.dimension);
    for (Vec3& corner : simplex.corners) corner += inset * (centre - corner);
  }
}

class OverlapSearch {
 public:
  OverlapSearch(const Mesh& mesh, const Bodies& bodies, const std::function<CellName(Index)>& name_of)
      : mesh_(mesh), bodies_(bodies), name_of_(name_of), pieces_(mesh.cell_count()) {
    std::map<std::pair<Index, Index>, Index> numbers;
    auto last = numbers.end();
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      const std::pair key(bodies.of_cells[cell], name_of(cell).part);
      if (last == numbers.end() || last->first != key) last = numbers.try_emplace(key, count(numbers)).first;
      pieces_[cell] = last->second;
    }
    piece_boxes_.resize(numbers.size());
    for (Index cell = 0; numbers.size() > 1 && cell < mesh.cell_count(); ++cell)
      piece_boxes_[pieces_[cell]].add(box_of_cell(cell));
    make_probes();
  }

  [[nodiscard]] std::vector<CellOverlap> overlaps() const {
    std::vector<Box> boxes;
    for (const InnerPoint& probe : probes_) boxes.push_back(probe.box);
    const BoxTree tree(boxes);
    PerThread<std::vector<Simplex>> scratch;
    // Most runs of cells are near no probe, if neighbours have close numbers.
    constexpr Index run = 8;
    std::vector<char> are_near(mesh_.cell_count() / run + 1, 0);
    parallel_for(count(are_near), light_grain / run, [&](Index place, int /*thread*/) {
      Box box;
      for (Index cell = place * run; cell < std::min((place + 1) * run, mesh_.cell_count()); ++cell)
        box.add(box_of_cell(cell));
      are_near[place] = static_cast<char>(tree.meets(box));
    });
    const Lists hits =
        parallel_lists(mesh_.cell_count(), light_grain, [&](Index cell, Lists& lists, int thread) {
          if (are_near[cell / run] == 0) return;
          std::vector<Simplex>& tiles = scratch[thread];
          tiles.clear();
          Index last_part = std::numeric_limits<Index>::min();
          const Box box = box_of_cell(cell);
          tree.search(box, [&](Index place) {
            const InnerPoint& probe = probes_[place];
            if (probe.name.part == last_part || !is_worth_trying(probe, cell)) return;
            if (tiles.empty()) tile_loosely(mesh_, cell, tiles);
            const double margin = tolerance(box.diagonal(), mesh_.precision);
            if (std::none_of(tiles.begin(), tiles.end(), [&](const Simplex& tile) {
                  return box_of(tile, mesh_.dimension).grown(margin).meets(probe.box) &&
                         simplices_overlap(tile, probe.simplex, mesh_.dimension, margin);
                }))
              return;
            last_part = probe.name.part;
            lists.push_back({cell, place});
          });
        });
    std::vector<CellOverlap> found;
    for (Index hit = 0; hit < hits.size(); ++hit) {
      const InnerPoint& probe = probes_[hits[hit][1]];
      const Box box = box_of_cell(hits[hit][0]);
      Vec3 middle;
      for (int axis = 0; axis < 3; ++axis)
        middle[axis] =
            (std::max(box.low[axis], probe.box.low[axis]) + std::min(box.high[axis], probe.box.high[axis])) /
            2;
      found.push_back({{name_of_(hits[hit][0]), probe.name}, middle});
    }
    return found;
  }

 private:
  [[nodiscard]] Box box_of_cell(Index cell) const { return bounds(mesh_.points, mesh_.cell_vertices[cell]); }

  [[nodiscard]] bool is_worth_trying(const InnerPoint& probe, Index cell) const {
    if (probe.cell == none || bodies_.of_cells[probe.cell] != bodies_.of_cells[cell]) return true;
    const auto own = mesh_.cell_vertices[cell];
    const auto other = mesh_.cell_vertices[probe.cell];
    return (probe.is_sample || pieces_[probe.cell] != pieces_[cell]) &&
           std::find_first_of(own.begin(), own.end(), other.begin(), other.end()) == own.end();
  }

  void make_probes() {
    std::vector<Index> outer;
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      if (mesh_.is_boundary(face)) outer.push_back(mesh_.face_cells[face][0]);
    }
    outer.erase(std::unique(outer.begin(), outer.end()), outer.end());
    constexpr Index samples = 300;
    const Index stride = count(outer) / samples + 1;
    const bool is_alone = piece_boxes_.size() == 1 && !mesh_.communicator().distributed();
    const BoxTree pieces(piece_boxes_);
    const Neighbourhood neighbourhood(mesh_);
    std::vector<std::vector<InnerPoint>> parcels(mesh_.communicator().size());
    std::vector<Simplex> tiles;
    for (Index i = 0; i < count(outer); i += is_alone ? stride : 1) {
      const Index cell = outer[i];
      const Box box = box_of_cell(cell);
      const Box core{box.low + 0.005 * (box.high - box.low), box.high - 0.005 * (box.high - box.low)};
      const Box reach = core.grown(mesh_.dimension == 2 ? tolerance(box.diagonal(), mesh_.precision) : 0);
      bool is_needed = i % stride == 0;
      pieces.search(reach, [&](Index piece) { is_needed |= piece != pieces_[cell]; });
      std::vector<int> ranks;
      neighbourhood.for_each_rank(reach, [&](int rank) { ranks.push_back(rank); });
      if (!is_needed && ranks.empty()) continue;
      tile_loosely(mesh_, cell, tiles);
      for (const Simplex& tile : tiles) {
        InnerPoint probe{tile, box_of(tile, mesh_.dimension).grown(mesh_.precision), name_of_(cell), cell,
                         i % stride == 0};
        if (is_needed) probes_.push_back(probe);
        probe.cell = none;
        for (const int rank : ranks) parcels[rank].push_back(probe);
      }
    }
    for (const std::vector<InnerPoint>& parcel : mesh_.communicator().exchange(parcels))
      probes_.insert(probes_.end(), parcel.begin(), parcel.end());
  }

  const Mesh& mesh_;
  const Bodies& bodies_;
  const std::function<CellName(Index)>& name_of_;
  /// For each cell. A piece is what a body has of a part.
  std::vector<Index> pieces_;
  std::vector<Box> piece_boxes_;
  std::vector<InnerPoint> probes_;
};

std::vector<CellOverlap> one_for_each_pair(std::vector<CellOverlap> overlaps) {
  std::set<std::pair<Index, Index>> known;
  for (CellOverlap& overlap : overlaps) {
    if (overlap.cells[0].part > overlap.cells[1].part) std::swap(overlap.cells[0], overlap.cells[1]);
  }
  std::erase_if(overlaps, [&](const CellOverlap& overlap) {
    return !known.emplace(overlap.cells[0].part, overlap.cells[1].part).second;
  });
  return overlaps;
}

}  // namespace

std::vector<CellOverlap> find_overlaps(const Mesh& mesh, const Bodies& bodies,
                                       const std::function<CellName(Index cell)>& name_of) {
  const Communicator& communicator = mesh.communicator();
  const std::vector<CellOverlap> own = one_for_each_pair(OverlapSearch(mesh, bodies, name_of).overlaps());
  return one_for_each_pair(communicator.gather(own));
}

}  // namespace vem
