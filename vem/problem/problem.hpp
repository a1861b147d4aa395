#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "vem/base/progress.hpp"
#include "vem/element/entities.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/problem/named_groups.hpp"

namespace vem {

/// Data on the mesh that expressions may name. The functions are called from several threads at once.
struct NamedArray {
  using Reader = std::function<double(Index item, int component)>;

  std::string name;
  int components = 1;
  bool on_vertices = false;
  /// By vertex or by cell.
  Reader value;
  /// The value of one of the boundary cells that lie on a face. Set it just if Problem::face_layers is set.
  std::function<double(Index face, int layer, int component)> face_value;

  /// What expressions call one component.
  [[nodiscard]] std::string component_name(int component) const;
};

enum class BoundaryType { dirichlet, neumann, robin };

/// Dirichlet: u = value. Neumann: K∇u·n = value. Robin: K∇u·n = coefficient (value - u).
struct BoundaryCondition {
  std::string where;
  BoundaryType type = BoundaryType::dirichlet;
  std::string value = "0";
  std::string coefficient;
};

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
  std::function<int(Index face)> face_layers;
  /// The numbers by which messages name the cells, if not their own.
  std::vector<Index> cell_labels;
  Elsewhere elsewhere = Elsewhere::boundary_value;
  NamedGroups groups;

  /// Every expression that the equation reads.
  [[nodiscard]] std::vector<std::string> expressions() const;
  /// The names of the arrays in them.
  [[nodiscard]] std::vector<std::string> arrays_used() const;
  [[nodiscard]] bool insulates_the_rest() const {
    return elsewhere == Elsewhere::insulated ||
           (elsewhere == Elsewhere::automatic && !boundary_conditions.empty());
  }
  [[nodiscard]] Index label(Index cell) const { return cell_labels.empty() ? cell : cell_labels[cell]; }
};

enum class TimeScheme { backward_euler, bdf2 };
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

  [[nodiscard]] int data_degree() const { return quadrature_degree > 0 ? quadrature_degree : 2 * order + 1; }
  [[nodiscard]] int error_degree() const { return quadrature_degree > 0 ? quadrature_degree : 2 * order + 5; }
};

}  // namespace vem
