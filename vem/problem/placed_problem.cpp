#include "vem/problem/placed_problem.hpp"

#include "vem/problem/axis.hpp"
#include "vem/problem/materials.hpp"

namespace vem {
namespace {

/// Fills the members of the problem that are the solver's, but for the gaps. Returns warnings.
std::vector<std::string> complete(const Mesh& mesh, Problem& problem) {
  if (problem.axisymmetric) check_section(mesh);
  problem.temperature = std::make_shared<decltype(problem.temperature)::element_type>();
  return place_materials(mesh, problem);
}

}  // namespace

PlacedProblem::PlacedProblem(const Mesh& closed, Problem asked)
    : closed_(closed),
      problem_(std::move(asked)),
      warnings_(complete(closed, problem_)),
      opened_(problem_.has_rows(BoundaryType::contact) ? std::make_unique<OpenedMesh>(closed, problem_)
                                                       : nullptr),
      selection_(mesh(), problem_) {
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
