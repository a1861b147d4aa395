#pragma once

#include "vem/geometry/box_tree.hpp"
#include "vem/import/contacts.hpp"
#include "vem/import/defect.hpp"
#include "vem/mesh/mesh.hpp"
#include "vem/mesh/neighbourhood.hpp"

namespace vem {

/// Fills mesh.sharing by finding the vertices and faces that other ranks have too. Only the surface of each
/// piece is sent, and only to ranks whose bounds it reaches. Vertices are matched by position and, if
/// `labels` has one for each, by that too. Returns the defects that show across the cuts.
std::vector<Defect> join_pieces(Mesh& mesh, const Communicator& communicator,
                                std::span<const GlobalIndex> labels);

/// The contacts of this piece's boundary faces, `a`, with those of any rank.
std::vector<Contact> boundary_contacts(const Mesh& mesh);

}  // namespace vem
