#include "vem/problem/placed_problem.hpp"

#include "vem/mesh/fans.hpp"
#include "vem/problem/axis.hpp"
#include "vem/problem/materials.hpp"
#include "vem/problem/point_labels.hpp"
#include "vem/problem/shape_warnings.hpp"

namespace vem {
namespace {

/// Fills the members of the problem that are the solver's, but for the gaps. Returns warnings.
std::vector<std::string> complete(const Mesh& mesh, Problem& problem) {
  if (problem.axisymmetric) check_section(mesh);
  problem.temperature = std::make_shared<decltype(problem.temperature)::element_type>();
  mark_point_labels(mesh, problem.arrays);
  return place_materials(mesh, problem);
}

/// Null if u can jump nowhere.
std::unique_ptr<OpenedMesh> open_mesh(const Mesh& closed, Problem& problem) {
  std::vector<int> pinches = find_pinches(closed);
  if (!problem.has_rows(BoundaryType::contact) && !closed.communicator().any(!pinches.empty()))
    return nullptr;
  return std::make_unique<OpenedMesh>(closed, problem, std::move(pinches));
}

}  // namespace

PlacedProblem::PlacedProblem(const Mesh& closed, Problem asked)
    : closed_(closed),
      problem_(std::move(asked)),
      warnings_(complete(closed, problem_)),
      opened_(open_mesh(closed, problem_)),
      selection_(mesh(), problem_) {
  const std::vector<std::string> of_shape = shape_warnings(closed, problem_);
  warnings_.insert(warnings_.begin(), of_shape.begin(), of_shape.end());
  if (opened_) warnings_.insert(warnings_.end(), opened_->warnings.begin(), opened_->warnings.end());
  warnings_.insert(warnings_.end(), selection_.warnings.begin(), selection_.warnings.end());
}

void PlacedProblem::take_loads(Problem asked) {
  complete(closed_, asked);
  problem_.source = asked.source;
  problem_.materials = asked.materials;
  problem_.boundary_conditions = asked.boundary_conditions;
  problem_.boundary_value = asked.boundary_value;
  problem_.initial_value = asked.initial_value;
  problem_.steady_time = asked.steady_time;
  problem_.exact_solution = asked.exact_solution;
  problem_.exact_gradient = asked.exact_gradient;
  selection_.take_values(mesh(), problem_);
}

}  // namespace vem
