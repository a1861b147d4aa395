#pragma once

#include <string_view>
#include "vem/io/deck.hpp"
#include "vem/io/named_mesh.hpp"

namespace vem {

// Each parser throws Error, with the line number where there is one.

/// Abaqus and CalculiX.
NamedMesh parse_abaqus(Deck& deck);
/// Bulk data in small, large and free fields.
NamedMesh parse_nastran(Deck& deck);
/// An I-DEAS universal file.
NamedMesh parse_unv(Scanner& text);
/// As text.
NamedMesh parse_medit(Scanner& text);
/// As text or binary, with any polyhedra.
NamedMesh parse_fluent(Scanner& text);

/// Whether a .msh file is Fluent's and not Gmsh's.
bool is_fluent(const Scanner& text);
/// Whether an .inp file is of AVS and not of Abaqus, by its first bytes.
bool is_avs(std::string_view start);

}  // namespace vem
