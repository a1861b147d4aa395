#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <string>
#include <vector>

#include <memory>
#include "vem/base/callback.hpp"
#include "vem/base/progress.hpp"
#include "vem/element/entities.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/problem/named_groups.hpp"
#include "vem/problem/table.hpp"

namespace vem {

class KeptViews;

/// Data on the mesh that expressions may name. The functions are called from several threads at once.
struct NamedArray {
  using Reader = Callback<double(Index item, int component)>;

  std::string name;
  int components = 1;
  bool on_vertices = false;
  /// By vertex or by cell.
  Reader value;
  /// The value of one of the boundary cells that lie on a face. Set it just if Problem::face_layers is set.
  Callback<double(Index face, int layer, int component)> face_value;
  /// Solver sets this in its own copy: a few whole numbers on vertices, of which some cell has two but not
  /// those between.
  bool skips_values = false;
  /// For a point array that jumps between cells: its value at a vertex, as one of the cells there has it.
  Callback<double(Index cell, Index vertex, int component)> corner_value;
  /// Gives a function on the vertex, edge, face or cell that has these corners and belongs to that cell.
  using Tracer = std::function<std::function<double(const Vec3&)>(Index cell, std::span<const Vec3> corners)>;
  /// For a point array that is known between the vertices too, as an earlier solution is: makes a tracer for
  /// one thread. InitialValue reads the array through it.
  Callback<Tracer()> make_tracer;

  /// What expressions call one component.
  [[nodiscard]] std::string component_name(int component) const;
  bool operator==(const NamedArray&) const = default;
};

enum class BoundaryType {
  dirichlet,
  neumann,
  robin,
  insulated,
  power,
  radiation,
  contact,
  bonded,
  enclosure_radiation,
  periodic,
  isothermal
};

/// Dirichlet: u = value. Neumann: K∇u·n = value. Robin: K∇u·n = coefficient (value - u).
/// Power: a Neumann row whose value is the heat in all. Radiation: to the ambient temperature `value` with
/// the emissivity `coefficient`, on top of any other row. Contact: the conductance `coefficient` across inner
/// faces, and between outer ones that are at most `value` apart. Bonded: the same without any resistance.
/// Enclosure radiation: as radiation, but its faces see one another. Periodic: u on its second side is that
/// on its first plus `value`. Isothermal: its faces have one unknown temperature, and take in the heat
/// `value`.
struct BoundaryCondition {
  std::string where;
  BoundaryType type = BoundaryType::dirichlet;
  std::string value = "0";
  std::string coefficient;

  /// Whether it acts between faces that touch. Its value is then no load, but a gap.
  [[nodiscard]] bool bridges() const { return type == BoundaryType::contact || type == BoundaryType::bonded; }
  /// Whether it acts between two faces.
  [[nodiscard]] bool joins() const { return bridges() || type == BoundaryType::periodic; }
  [[nodiscard]] bool radiates() const {
    return type == BoundaryType::radiation || type == BoundaryType::enclosure_radiation;
  }
  [[nodiscard]] bool has_value() const { return type != BoundaryType::insulated && !bridges(); }
  [[nodiscard]] bool has_coefficient() const {
    return type == BoundaryType::robin || radiates() || type == BoundaryType::contact;
  }
  bool operator==(const BoundaryCondition&) const = default;
};

/// The data of the cells in which `where` holds. An empty entry falls back on the problem's own.
struct Material {
  std::string where;
  std::string conductivity;
  std::string capacity;
  std::string source;
  /// Heat in all, which is spread evenly over the cells and adds to the source.
  std::string power;

  bool operator==(const Material&) const = default;
};

enum class TemperatureUnit { kelvin, celsius };

enum class Equation { poisson, heat };

/// What holds on the faces that no row matches.
enum class Elsewhere {
  boundary_value,
  insulated,
  /// Insulated once there is a row.
  automatic,
};

/// c ∂u/∂t - ∇·(K∇u) + r u = f, with each coefficient an expression.
struct Problem {
  Equation equation = Equation::poisson;
  std::string source = "1";
  /// Or the name of a tensor cell array.
  std::string conductivity = "1";
  std::string reaction = "0";
  std::string capacity = "1";
  /// The first that matches a boundary face applies to it. Where none does, `elsewhere` decides.
  std::vector<BoundaryCondition> boundary_conditions;
  std::string boundary_value = "0";
  std::string initial_value = "0";
  /// The heat equation runs from 0 to here.
  double end_time = 1;
  /// What t stands for in the Poisson equation.
  double steady_time = 0;
  std::string exact_solution;
  std::array<std::string, 3> exact_gradient;
  std::vector<NamedArray> arrays;
  /// How many boundary cells lie on a face: two if it is in two physical groups. Empty if the mesh has none.
  Callback<int(Index face)> face_layers;
  /// The numbers by which messages name the cells, if not their own.
  std::vector<Index> cell_labels;
  Elsewhere elsewhere = Elsewhere::boundary_value;
  NamedGroups groups;
  /// The first that matches a cell applies to it.
  std::vector<Material> materials;
  /// The 2D mesh is a section of a body of revolution: x is the radius, and y the axis.
  bool axisymmetric = false;
  TemperatureUnit temperature_unit = TemperatureUnit::kelvin;
  /// What table("name", x) reads.
  std::vector<Table> tables;
  /// Keeps the view factors from one solve to the next. It may be null.
  std::shared_ptr<KeptViews> kept_views;
  /// The metres in a unit of the mesh's coordinates, which x, y and z keep. All other data is SI.
  double length_unit = 1;

  /// Every expression that the equation reads.
  [[nodiscard]] std::vector<std::string> expressions() const;
  /// The names of the arrays in them.
  [[nodiscard]] std::vector<std::string> arrays_used() const;
  [[nodiscard]] bool insulates_the_rest() const {
    return elsewhere == Elsewhere::insulated ||
           (elsewhere == Elsewhere::automatic && !boundary_conditions.empty());
  }
  /// Whether it has radiation or T().
  [[nodiscard]] bool is_nonlinear() const;
  [[nodiscard]] bool uses_temperature() const;
  [[nodiscard]] bool has_rows(BoundaryType type) const;
  [[nodiscard]] bool has_rows_that_join() const;
  [[nodiscard]] bool has_rows_that_radiate() const;
  /// What turns an area or a length of the mesh into a volume or an area of the body.
  [[nodiscard]] double girth(const Vec3& point) const {
    return axisymmetric ? 2 * std::numbers::pi * std::max(point.x, 0.0) : 1;
  }
  [[nodiscard]] double absolute_zero() const {
    return temperature_unit == TemperatureUnit::celsius ? -273.15 : 0;
  }
  [[nodiscard]] Index label(Index cell) const { return cell_labels.empty() ? cell : cell_labels[cell]; }
  bool operator==(const Problem&) const = default;
};

enum class TimeScheme { backward_euler, bdf2, adaptive };
enum class LinearSolverChoice { automatic, direct, iterative };
enum class MassMatrix { consistent, lumped };

inline constexpr int most_time_steps = 10'000'000;

struct SolveOptions {
  int order = 1;
  Stabilization stabilization = Stabilization::automatic;
  /// For data and errors; 0 picks one.
  int quadrature_degree = 0;
  LinearSolverChoice linear_solver = LinearSolverChoice::automatic;
  int time_steps = 10;
  TimeScheme time_scheme = TimeScheme::backward_euler;
  /// Fills Solution::polynomials.
  bool keep_polynomials = false;
  bool estimate_condition = false;
  /// The bytes that this rank may take; 0 asks the system.
  double memory_limit = 0;
  Progress progress;
  /// Lumping needs order 1, and takes in the reaction and Robin terms.
  MassMatrix mass_matrix = MassMatrix::consistent;
  Space space = Space::full;
  /// Fills Solution::estimate.
  bool estimate_error = false;
  /// If above 0, orders rise from `order` where that pays, until the estimate is below this.
  double tolerance = 0;
  /// With keep_polynomials, fills their fluxes too.
  bool keep_fluxes = false;
  /// For adaptive steps: the error from time stepping, over the range of u.
  double time_tolerance = 1e-3;
  /// With a tolerance, cells are split where higher orders do not pay. See Solution::detail.
  bool split_cells = false;

  [[nodiscard]] int data_degree() const { return quadrature_degree > 0 ? quadrature_degree : 2 * order + 1; }
  [[nodiscard]] int error_degree() const { return quadrature_degree > 0 ? quadrature_degree : 2 * order + 5; }
  bool operator==(const SolveOptions&) const = default;
};

}  // namespace vem
