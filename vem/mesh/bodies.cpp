#include "vem/mesh/bodies.hpp"

#include <algorithm>
#include <numeric>

#include "vem/base/disjoint_sets.hpp"
#include "vem/base/matching.hpp"
#include "vem/mesh/edges.hpp"

namespace vem {

Bodies::Bodies(const Mesh& mesh, const std::function<bool(Index coupling)>& is_broken)
    : of_cells(mesh.cell_count()) {
  const Communicator& communicator = mesh.communicator();
  DisjointSets sets(mesh.cell_count());
  std::vector<Index> cut_cells;
  std::vector<Key> keys;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const Index coupling = mesh.coupling_of(face);
    if (mesh.is_visitor(face) || (coupling != none && is_broken && is_broken(coupling))) continue;
    const Index inside = mesh.cell_at(face);
    const Index outside = coupling == none ? mesh.face_cells[face][1] : mesh.cell_at(mesh.front_of(face));
    if (outside != none) sets.join(inside, outside);
    if (!mesh.is_cut(face)) continue;
    cut_cells.push_back(inside);
    keys.push_back(entity_key(mesh, mesh.face_vertices[face]));
  }
  for (Index tie = 0; tie < count(mesh.ties); ++tie) {
    const auto [front, back] = mesh.ties[tie];
    if (back == none || (is_broken && is_broken(mesh.couplings.size() + tie))) continue;
    if (!mesh.is_visitor(back)) {
      sets.join(mesh.cell_at(front), mesh.cell_at(back));
      continue;
    }
    cut_cells.push_back(mesh.cell_at(front));
    keys.push_back(entity_key(mesh, mesh.face_vertices[back]));
  }
  for (const Index face : mesh.lent_faces) {
    cut_cells.push_back(mesh.cell_at(face));
    keys.push_back(entity_key(mesh, mesh.face_vertices[face]));
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    of_cells[cell] = sets.root(cell) == cell ? size++ : of_cells[sets.root(cell)];
  if (!communicator.distributed()) return;

  std::vector<GlobalIndex> names(size);
  std::iota(names.begin(), names.end(), communicator.sum_before(size));
  // The lowest name of a body reaches one rank further in each round.
  const Matching cuts(communicator, keys);
  for (bool spreading = true; spreading; spreading = communicator.any(spreading)) {
    std::vector<GlobalIndex> lowest;
    for (const Index cell : cut_cells) lowest.push_back(names[of_cells[cell]]);
    cuts.combine(lowest, [](GlobalIndex a, GlobalIndex b) { return std::min(a, b); });
    spreading = false;
    for (std::size_t i = 0; i < lowest.size(); ++i) {
      GlobalIndex& name = names[of_cells[cut_cells[i]]];
      spreading |= lowest[i] < name;
      name = std::min(name, lowest[i]);
    }
  }
  std::vector<GlobalIndex> all;
  for (const auto& parcel : communicator.exchange(std::vector(communicator.size(), names)))
    all.insert(all.end(), parcel.begin(), parcel.end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  size = count(all);
  for (Index& body : of_cells)
    body = static_cast<Index>(std::lower_bound(all.begin(), all.end(), names[body]) - all.begin());
}

}  // namespace vem
