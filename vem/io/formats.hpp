#pragma once

#include "vem/io/scanner.hpp"
#include "vem/mesh/cell_soup.hpp"

namespace vem {

// Each parser throws Error with the line number. It checks the syntax and the indices, and leaves the
// geometry to import_grid.

CellSoup parse_off(Scanner& text);
/// ASCII OpenVolumeMesh. A file without polyhedra gives its faces as a 2D mesh.
CellSoup parse_ovm(Scanner& text);
/// The RF (REGN_FACE) format, from its .node and .ele files.
CellSoup parse_rf(Scanner& nodes, Scanner& elements);

/// Throws for a 3D mesh.
std::string format_off(const Mesh& mesh);
std::string format_ovm(const Mesh& mesh);

}  // namespace vem
