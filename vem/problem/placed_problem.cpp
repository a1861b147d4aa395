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
#include "vem/problem/split_problem.hpp"

namespace vem {
namespace {

Problem with_labels_marked(const Mesh& mesh, Problem problem) {
  mark_point_labels(mesh, problem.arrays);
  return problem;
}

/// Null if u can jump nowhere.
std::unique_ptr<OpenedMesh> open_mesh(const Model& closed, std::vector<ContactFace> contacts,
                                      Problem& problem) {
  std::vector<int> pinches = find_pinches(closed.mesh);
  if (!problem.has_rows(BoundaryType::contact) && !closed.mesh.communicator().any(!pinches.empty()))
    return nullptr;
  return std::make_unique<OpenedMesh>(closed, std::move(contacts), std::move(pinches), problem);
}

}  // namespace

PlacedProblem::PlacedProblem(const Mesh& closed, Problem asked)
    : closed_(closed),
      problem_(with_labels_marked(closed, std::move(asked))),
      warnings_(shape_warnings(closed, problem_)),
      metric_(problem_.axisymmetric ? Metric::of_revolution(closed) : Metric()),
      cell_materials_(place_materials(closed, metric_, problem_, warnings_)),
      opened_(open_mesh(closed_model(),
                        problem_.has_rows(BoundaryType::contact)
                            ? find_contact_faces(closed_model(), warnings_)
                            : std::vector<ContactFace>(),
                        problem_)),
      model_(make_model()),
      selection_(model_) {
  if (opened_) warnings_.insert(warnings_.end(), opened_->warnings.begin(), opened_->warnings.end());
  warnings_.insert(warnings_.end(), selection_.warnings.begin(), selection_.warnings.end());
}

PlacedProblem::PlacedProblem(const PlacedProblem& whole, std::shared_ptr<const SplitMesh> split)
    : split_(std::move(split)),
      closed_(split_->mesh),
      problem_(on_split_mesh(whole.opened_ ? whole.opened_->closed_problem : whole.problem_, whole.closed_,
                             split_)),
      metric_(whole.metric_),
      cell_materials_(inherited(whole.cell_materials_, split_->cell_origins)),
      opened_(open_mesh(closed_model(),
                        whole.opened_ ? on_split_mesh(whole.opened_->contact_faces, whole.closed_, *split_)
                                      : std::vector<ContactFace>(),
                        problem_)),
      model_(make_model()),
      selection_(model_) {}

Model PlacedProblem::make_model() const {
  return opened_ ? Model{opened_->mesh, problem_, metric_, cell_materials_, opened_->pairs} : closed_model();
}

std::shared_ptr<const void> PlacedProblem::mesh_owner() const {
  if (opened_) return opened_;
  return split_;
}

void PlacedProblem::take_exact_solution(const Problem& asked) {
  problem_.exact_solution = asked.exact_solution;
  problem_.exact_gradient = asked.exact_gradient;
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
