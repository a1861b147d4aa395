#pragma once

#include <map>

#include "vem/geometry/simplices.hpp"
#include "vem/problem/model.hpp"
#include "vem/problem/problem.hpp"
#include "vem/problem/spots.hpp"

namespace vem {

/// The share of a face that one row takes.
struct FacePart {
  Index row = none;
  std::vector<Simplex> simplices;
  double measure = 0;
};

/// Rows that share out the faces among them.
struct RowLayer {
  /// For each face, the row that has most of it, or none. A tagged face between two ranks has a row on one.
  std::vector<Index> face_rows;
  /// The faces that the outline of a row runs through.
  std::map<Index, std::vector<FacePart>> cut_faces;

  /// Calls visit(row, simplices) for each row on a face. No simplices mean the whole face.
  template <class Visit>
  void for_each_part(Index face, const Visit& visit) const {
    if (face_rows.empty() || face_rows[face] == none) return;
    const auto cut = cut_faces.find(face);
    if (cut == cut_faces.end()) return visit(face_rows[face], std::span<const Simplex>());
    for (const FacePart& part : cut->second) visit(part.row, std::span<const Simplex>(part.simplices));
  }
};

/// Which row of boundary conditions takes which face. Rows count from 0, and one past the problem's last
/// stands for everywhere else. Its own layer names a radiation row only where no other row applies.
struct RowSelection : RowLayer {
  explicit RowSelection(const Model& model);
  /// Takes the values of the problem's rows, which must otherwise be those that it was made for.
  void take_values(const Mesh& mesh, const Problem& problem);

  /// The problem's rows and the one for everywhere else. Insulated and power rows have become Neumann rows.
  std::vector<BoundaryCondition> rows;
  /// Empty without radiation rows.
  RowLayer radiation;
  /// For each cell, whether it is the first cell of a face with a natural part.
  std::vector<bool> natural_cells;
  /// Those faces.
  std::vector<Index> natural_faces;
  /// For each row, on all ranks.
  std::vector<double> areas;
  /// What the rows without faces take.
  Spots spots;
  std::vector<std::string> warnings;

  /// Whether u is held on its faces, be that at a level which is yet to be found.
  [[nodiscard]] bool is_dirichlet(Index row) const {
    return row != none && (rows[row].type == BoundaryType::dirichlet || floats(row));
  }
  [[nodiscard]] bool floats(Index row) const {
    return row != none && rows[row].type == BoundaryType::isothermal;
  }
  /// Whether its value is a heat flux.
  [[nodiscard]] bool is_flux(Index row) const {
    return rows[row].type == BoundaryType::neumann || floats(row);
  }
  /// Whether a row of its own layer adds terms to the equations.
  [[nodiscard]] bool is_natural(Index row) const {
    return rows[row].type == BoundaryType::robin || (is_flux(row) && rows[row].value != "0");
  }
  /// Calls visit(row, simplices) for each natural row on a face, and then for each radiation row.
  template <class Visit>
  void for_each_natural_part(Index face, const Visit& visit) const {
    for_each_part(face, [&](Index row, std::span<const Simplex> part) {
      if (is_natural(row)) visit(row, part);
    });
    radiation.for_each_part(face, visit);
  }
  /// How messages name a row.
  [[nodiscard]] std::string name(Index row) const;
};

/// How messages name an entry of the table.
std::string row_property(Index row, std::string_view column);

}  // namespace vem
