#include "vem/problem/placed_problem.hpp"

#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include "vem/mesh/fans.hpp"
#include "vem/problem/materials.hpp"
#include "vem/problem/point_labels.hpp"
#include "vem/problem/shape_warnings.hpp"

namespace vem {
namespace {

Problem with_labels_marked(const Mesh& mesh, Problem problem) {
  mark_point_labels(mesh, problem.arrays);
  return problem;
}

/// Null if u can jump nowhere.
std::unique_ptr<OpenedMesh> open_mesh(const Model& closed, Problem& problem) {
  std::vector<int> pinches = find_pinches(closed.mesh);
  if (!problem.has_rows(BoundaryType::contact) && !closed.mesh.communicator().any(!pinches.empty()))
    return nullptr;
  return std::make_unique<OpenedMesh>(closed, std::move(pinches), problem);
}

}  // namespace

PlacedProblem::PlacedProblem(const Mesh& closed, Problem asked)
    : closed_(closed),
      problem_(with_labels_marked(closed, std::move(asked))),
      warnings_(shape_warnings(closed, problem_)),
      metric_(problem_.axisymmetric ? Metric::of_revolution(closed) : Metric()),
      cell_materials_(place_materials(closed, metric_, problem_, warnings_)),
      opened_(open_mesh({closed, problem_, metric_, cell_materials_}, problem_)),
      model_{opened_ ? opened_->mesh : closed, problem_, metric_, cell_materials_,
             opened_ ? opened_->pairs : std::span<const ContactPair>()},
      selection_(model_) {
  if (opened_) warnings_.insert(warnings_.end(), opened_->warnings.begin(), opened_->warnings.end());
  warnings_.insert(warnings_.end(), selection_.warnings.begin(), selection_.warnings.end());
}

void PlacedProblem::take_loads(Problem asked) {
  asked = with_labels_marked(closed_, std::move(asked));
  std::vector<std::string> known_warnings;
  place_materials(closed_, metric_, asked, known_warnings);
  // These have been carried over to the opened mesh.
  asked.arrays.swap(problem_.arrays);
  asked.face_layers = problem_.face_layers;
  asked.groups = std::move(problem_.groups);
  problem_ = std::move(asked);
  selection_.take_values(model_.mesh, problem_);
}

}  // namespace vem
