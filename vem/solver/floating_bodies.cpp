#include "vem/solver/floating_bodies.hpp"

#include "vem/base/disjoint_sets.hpp"
#include "vem/problem/gaps.hpp"

namespace vem {

void refuse_floating_bodies(const Mesh& mesh, const Problem& problem, const RowSelection& selection,
                            std::span<const char> anchored_cells) {
  DisjointSets bodies(mesh.cell_count());
  const Index solid_cells = solid_cell_count(mesh, problem);
  for (const auto& [inside, outside] : mesh.face_cells) {
    const bool is_crack = outside >= solid_cells && anchored_cells[outside] == 0;
    if (outside != none && !is_crack) bodies.join(inside, outside);
  }
  std::vector<bool> anchored(mesh.cell_count(), false);
  for (Index cell = 0; cell < solid_cells; ++cell) {
    if (anchored_cells[cell] != 0) anchored[bodies.root(cell)] = true;
  }
  std::vector<Index> cut_bodies;
  std::vector<Key> keys;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const bool is_held = selection.is_dirichlet(selection.face_rows[face]);
    if (is_held) anchored[bodies.root(mesh.face_cells[face][0])] = true;
    if (!mesh.is_cut(face)) continue;
    cut_bodies.push_back(bodies.root(mesh.face_cells[face][0]));
    keys.push_back(entity_key(mesh, mesh.face_vertices[face]));
  }

  // An anchor reaches one rank further in each round.
  const Matching cuts(mesh.communicator(), keys);
  for (bool spreading = true; spreading; spreading = mesh.communicator().any(spreading)) {
    std::vector<int> reached(cut_bodies.size());
    for (std::size_t i = 0; i < reached.size(); ++i) reached[i] = anchored[cut_bodies[i]] ? 1 : 0;
    cuts.combine(reached, std::bit_or<>());
    spreading = false;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      if (reached[i] != 0 && !anchored[cut_bodies[i]]) spreading = anchored[cut_bodies[i]] = true;
    }
  }
  for (Index cell = 0; cell < solid_cells; ++cell) {
    if (anchored[bodies.root(cell)]) continue;
    fail("The connected body that holds cell ", problem.label(cell), ", at ",
         mesh.points[mesh.cell_vertices[cell][0]],
         ", has only Neumann data and no reaction, so nothing fixes the level of u there. Give it a "
         "Dirichlet or Robin row "
         "in BoundaryConditions, or a Reaction.",
         problem.has_rows(BoundaryType::contact) ? " A Contact with the coefficient 0 joins nothing." : "");
  }
}

}  // namespace vem
