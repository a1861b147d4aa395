#include "vem/problem/placed_problem.hpp"

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>
#include "vem/mesh/fans.hpp"
#include "vem/problem/materials.hpp"
#include "vem/problem/outer_shards.hpp"
#include "vem/problem/point_labels.hpp"
#include "vem/problem/split_problem.hpp"
#include "vem/problem/surfaces.hpp"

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
  if (!problem.has_rows_that_join() && !closed.mesh.communicator().any(!pinches.empty())) return nullptr;
  return std::make_unique<OpenedMesh>(closed, std::move(contacts), std::move(pinches), problem);
}

}  // namespace

PlacedProblem::PlacedProblem(const Mesh& closed, Problem asked)
    : closed_(closed),
      problem_(with_labels_marked(closed, std::move(asked))),

      metric_(problem_.axisymmetric ? Metric::of_revolution(closed, problem_.length_unit)
                                    : Metric::of_unit(closed, problem_.length_unit)),
      cell_materials_(place_materials(closed, metric_, problem_, warnings_)),
      opened_(open_mesh(closed_model(),
                        problem_.has_rows_that_join() ? find_contact_faces(closed_model(), warnings_)
                                                      : std::vector<ContactFace>(),
                        problem_)),
      model_(problem_.has_rows_that_join() ? with_surfaces() : make_model()),
      selection_(select_rows()) {
  if (opened_) warnings_.insert(warnings_.end(), opened_->warnings.begin(), opened_->warnings.end());
  warnings_.insert(warnings_.end(), selection_.warnings.begin(), selection_.warnings.end());
  for (const std::string& text : hidden_ambient_warnings(model_, selection_)) warnings_.push_back(text);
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
      model_(with_ties_of(whole)),
      selection_(model_) {}

Model PlacedProblem::make_model() const {
  return opened_ ? Model{opened_->mesh, problem_, metric_, cell_materials_, opened_->pairs, &opened_->ties}
                 : closed_model();
}

Model PlacedProblem::with_surfaces() {
  const Surfaces surfaces = examine_surfaces(closed_model(), opened_.get(), problem_);
  facet_error_ = surfaces.facet_error;
  warnings_.insert(warnings_.begin(), surfaces.warnings.begin(), surfaces.warnings.end());
  return make_model();
}

RowSelection PlacedProblem::select_rows() {
  if (problem_.has_rows_that_join()) return RowSelection(model_);
  // Without such rows the surfaces give nothing but warnings.
  std::optional<RowSelection> selection;
  closed_.communicator().run_both([&] { with_surfaces(); }, [&] { selection.emplace(model_); });
  return std::move(selection).value();
}

Model PlacedProblem::with_ties_of(const PlacedProblem& whole) {
  if (opened_ && whole.opened_) tie_again(closed_model(), whole.opened_->ties, *opened_, problem_);
  return make_model();
}

std::vector<Index> PlacedProblem::joined_faces() const {
  std::vector<Index> faces;
  if (!opened_) return faces;
  for (const ContactFace& contact : opened_->contact_faces) faces.push_back(contact.face);
  for (const auto& [face, cover] : opened_->ties.covers) faces.push_back(face);
  return faces;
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
