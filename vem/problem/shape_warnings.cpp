#include "vem/problem/shape_warnings.hpp"

#include <algorithm>
#include <iomanip>
#include <span>

#include "vem/base/error.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/overlaps.hpp"
#include "vem/problem/part_names.hpp"

namespace vem {
namespace {

std::string overlap_warning(const Mesh& mesh, const Problem& problem, const Bodies& bodies,
                            const std::set<std::pair<Index, Index>>& tied_parts) {
  const PartNames parts(problem);
  std::vector<CellOverlap> overlaps = find_overlaps(mesh, bodies, [&](Index cell) {
    return CellName{parts.part_of(cell), problem.label(cell)};
  });
  std::erase_if(overlaps, [&](const CellOverlap& overlap) {
    return tied_parts.contains(std::minmax(overlap.cells[0].part, overlap.cells[1].part));
  });
  if (overlaps.empty()) return "";
  constexpr Index most_listed = 5;
  std::string list;
  for (const auto& [cells, place] : std::span(overlaps).first(std::min(most_listed, count(overlaps)))) {
    const bool is_one = cells[0].part == cells[1].part && cells[0].part != none;
    list += message(list.empty() ? "" : "; ", parts.name(cells[0].part, cells[0].number), " and ",
                    is_one ? "itself" : parts.name(cells[1].part, cells[1].number), std::setprecision(4),
                    " near ", place);
  }
  if (count(overlaps) > most_listed) list += message("; and ", count(overlaps) - most_listed, " more pairs");
  return "Parts overlap: " + list +
         ". No heat passes between them there, their hidden faces count as outer ones, and the common volume "
         "counts twice. Fuse or trim the parts before meshing. For a slight overlap, add a Bonded row.";
}

std::string closed_surface_warning(const Mesh& mesh, const Bodies& bodies) {
  if (mesh.dimension == 3) return "";
  std::vector<double> areas(bodies.size, 0);
  std::vector<double> rims(bodies.size, 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    areas[bodies.of_cells[cell]] += cell_measure(mesh, cell);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (mesh.is_boundary(face))
      rims[bodies.of_cells[mesh.face_cells[face][0]]] += norm(face_vector(mesh, face));
  }
  for (auto* sums : {&areas, &rims}) mesh.communicator().reduce(*sums, Communicator::Reduction::sum);
  // An STL file often lacks a few facets. A flat sheet has at least 4π.
  constexpr double leaky_ratio = 0.25;
  for (Index body = 0; body < bodies.size; ++body) {
    if (rims[body] * rims[body] > leaky_ratio * areas[body]) continue;
    return message("The input is a closed surface with an area of ", std::setprecision(4), areas[body],
                   ". It is solved as a shell of unit thickness, with nothing inside. If the solid is meant, "
                   "apply Agglomerate Mesh with Method \"Cut\" first.");
  }
  return "";
}

}  // namespace

std::vector<std::string> shape_warnings(const Mesh& mesh, const Problem& problem, const Bodies& bodies,
                                        const std::set<std::pair<Index, Index>>& tied_parts) {
  std::vector<std::string> warnings{overlap_warning(mesh, problem, bodies, tied_parts),
                                    closed_surface_warning(mesh, bodies)};
  std::erase(warnings, "");
  return warnings;
}

}  // namespace vem
