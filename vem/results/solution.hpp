#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>

#include "vem/element/basis.hpp"

namespace vem {

class SolutionField;
struct SplitSolution;

/// Π⁰u in each cell.
struct CellPolynomials {
  int order = 0;
  std::vector<Frame> frames;
  /// Those of the first cell, then of the second, and so on.
  std::vector<double> coefficients;
  /// Those of -K Π⁰ₖ₋₁∇u, which has one degree less. Empty unless they are asked for, as are the next.
  std::vector<Vec3> fluxes;
  /// For each face, whether the conductivity jumps across it, and so the flux along it.
  std::vector<char> interfaces;

  [[nodiscard]] double value(Index cell, const Vec3& point) const;
  [[nodiscard]] std::pair<double, Vec3> value_and_flux(Index cell, const Vec3& point) const;
};

/// The outer faces, and the inner ones that have a row. A face that rows share is cut into simplices.
struct BoundaryFaces {
  std::vector<Vec3> points;
  Lists polygons;
  /// For each polygon, whether it is curved. Then it lists its corners, and after them the middles of its
  /// edges.
  std::vector<bool> is_curved;
  /// For each polygon, its row from 0, or none.
  std::vector<Index> rows;
  /// Like HeatBalance::inflows, on all ranks.
  std::vector<double> row_areas;
  /// Likewise, whether it acts on points or curves.
  std::vector<bool> row_has_spots;
};

struct BoundaryValues {
  std::shared_ptr<const BoundaryFaces> faces;
  /// u at their points.
  std::vector<double> values;
  /// For each polygon, the mean heat flux into the body, or through a contact.
  std::vector<double> fluxes;
  /// Like HeatBalance::inflows, the mean of u. NaN without an area.
  std::vector<double> row_means;
  /// These two are for each polygon, and empty without Enclosure Radiation: the part of the flux that is
  /// radiation, and the share of the view that is ambient.
  std::vector<double> net_radiation;
  std::vector<double> ambient_views;
  bool has_enclosure = false;
};

struct Errors {
  /// ‖u - Π⁰ₖu_h‖ and ‖∇u - Π⁰ₖ₋₁∇u_h‖ in each cell.
  std::vector<double> cell_l2;
  std::vector<double> cell_h1;
  /// Over the whole domain, divided by the same norm of u unless that is zero.
  double relative_l2 = 0;
  double relative_h1 = 0;
};

/// The error in the energy norm ‖√K ∇u‖, over that norm of u. In a heat run it is the error in space alone.
struct ErrorEstimate {
  /// Their squares add up to the square of `relative`.
  std::vector<double> cells;
  double relative = 0;
};

/// Those of the solution itself, which may lie between the vertices. NaN if every body is left out.
struct Extremes {
  double low = NAN;
  double high = NAN;
  Vec3 high_at{NAN, NAN, NAN};
};

/// One line of the report. What cannot be said is NaN.
struct Reading {
  enum class Kind { model, part, material, surface, row };

  Kind kind = Kind::model;
  /// Its place among the groups' names, the materials or the rows.
  Index which = 0;
  /// Its volume or area; for a row on curves their length, and on points their number.
  double measure = 0;
  double mean = NAN;
  /// Made in a volume, into the body through a surface, or across a row that joins faces.
  double heat = NAN;
  Extremes extremes;
};

/// One solve on the way to a tolerance.
struct Round {
  GlobalIndex dofs = 0;
  double estimate = 0;
  /// The greatest value of u.
  double peak = 0;
  std::vector<double> inflows;
  /// How many more cells there were than in the caller's mesh.
  GlobalIndex added_cells = 0;
};

/// Inflows + source = reaction + storage, up to the residual.
struct HeatBalance {
  /// Into the body through each boundary row, and last through the faces that match none.
  std::vector<double> inflows;
  /// ∫ f
  double source = 0;
  /// ∫ r u
  double reaction = 0;
  /// ∫ c ∂u/∂t
  double storage = 0;
  /// Like `inflows`, the heat that passes through each contact row, which stays in the body. Empty without
  /// one.
  std::vector<double> contacts;

  [[nodiscard]] double imbalance() const {
    return std::accumulate(inflows.begin(), inflows.end(), source - reaction - storage);
  }
};

/// Arrays cover this rank's piece; single numbers are for the whole domain.
struct Solution {
  double time = 0;
  std::vector<double> vertex_values;
  std::vector<double> cell_means;
  /// The mean of -K∇u.
  std::vector<Vec3> cell_fluxes;
  CellPolynomials polynomials;
  std::optional<Errors> errors;
  HeatBalance balance;

  /// The unknowns that Dirichlet data does not fix.
  GlobalIndex dofs = 0;
  /// ‖b - A u‖ / ‖b‖, with rows scaled by the root of the diagonal.
  double residual = 0;
  std::optional<double> condition_number;
  std::string linear_solver;
  /// Of the last solve; 0 for a direct one.
  int iterations = 0;
  /// These three add up over all steps so far.
  int factorizations = 0;
  double assembly_seconds = 0;
  double solve_seconds = 0;
  /// Each is given once, with the first solution that it concerns.
  std::vector<std::string> warnings;

  std::optional<ErrorEstimate> estimate;
  /// These two are empty without a tolerance. A cell has the highest order of its edges.
  std::vector<Round> rounds;
  std::vector<int> cell_orders;

  /// Of the last solve, for T() and radiation.
  int nonlinear_iterations = 0;
  /// Empty without contacts. With them a vertex has a value for each side, and this is Mesh::cell_vertices
  /// with the places of each cell's own in `vertex_values`.
  Lists cell_vertices;
  BoundaryValues boundary;
  Extremes extremes;
  /// For each cell, whether it is of a loose body without a load, where u is NaN. May be empty if none is.
  std::vector<bool> left_out_cells;
  /// In a heat run, how many time steps led to it.
  int accepted_steps = 0;
  /// All its DOFs, for a run that goes on from here. See solution_field.hpp.
  std::shared_ptr<const SolutionField> field;
  /// If cells were split: the solution on their parts, which alone has the polynomials. See
  /// split_solution.hpp.
  std::shared_ptr<const SplitSolution> detail;
  /// The share of the volume or of the surface, whichever is larger, that is lost where flat facets turn by
  /// 30° or less, and so seem to stand for a curved surface.
  double facet_error = 0;
  std::vector<Reading> report;
  /// How far the peak may be off, in degrees: from the mesh, flat facets and time steps. NaN without an
  /// estimate, and infinite if heat passes through points or curves.
  double peak_error = NAN;

  [[nodiscard]] bool leaves_out(Index cell) const { return !left_out_cells.empty() && left_out_cells[cell]; }
};

}  // namespace vem
