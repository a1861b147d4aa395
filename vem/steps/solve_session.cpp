#include "vem/steps/solve_session.hpp"

#include <vtkPointData.h>
#include "vem/import/loose_cells.hpp"
#include "vem/import/renumber.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/box_sides.hpp"
#include "vem/input/carried_solution.hpp"
#include "vem/input/mixed_arrays.hpp"
#include "vem/input/named_arrays.hpp"
#include "vem/input/named_groups.hpp"
#include "vem/input/picked_faces.hpp"
#include "vem/input/seams.hpp"
#include "vem/output/boundary_grid.hpp"
#include "vem/output/hot_spot.hpp"
#include "vem/output/solution_arrays.hpp"
#include "vem/problem/spots.hpp"

namespace vem::pipeline {
namespace {

Input renumbered(Input input) {
  keep_neighbours_together(input);
  return input;
}

}  // namespace

SolveSession::SolveSession(Input input, std::vector<std::string> warnings)
    : owner_(std::make_shared<const Input>(renumbered(std::move(input)))),
      input_(*owner_),
      boundary_(input_),
      input_warnings_(std::move(warnings)) {}

UnitInUse SolveSession::add_input_data(Problem& problem, const std::vector<std::string>& selections,
                                       Run& run) const {
  problem.arrays = named_arrays(input_, boundary_);
  if (boundary_.any) problem.face_layers = [this](Index face) { return count(boundary_.of_faces[face]); };
  problem.groups = named_groups(input_, boundary_);
  run.warn(add_picked_groups(input_, boundary_, selections, problem));
  add_box_sides(input_.mesh, problem);
  run.warn(group_warnings(input_, problem));
  run.warn(mixed_array_warnings(input_, problem.arrays_used()));
  problem.cell_labels = input_.cell_origins;
  UnitInUse unit = settle_unit(input_, chosen_unit_);
  if (unit.unit != nullptr) problem.length_unit = unit.metres();
  run.warn(unit.warnings);
  return unit;
}

void SolveSession::pose(Problem problem, SolveOptions options, const std::vector<std::string>& selections,
                        Run& run) {
  unit_ = add_input_data(problem, selections, run);
  run.warn(trace_carried_solutions(input_, problem));
  const bool uses_curves = names_curves(problem);
  problem.kept_views = kept_views_;

  report_names_ = ReportNames(problem);
  wording_ = Wording(problem, input_.mesh.dimension);
  samples_field_ = options.keep_fluxes;
  options.keep_polynomials = samples_field_;
  if (!samples_field_) field_.reset();
  if (!solver_ || !solver_->change(problem, options)) {
    opened_.reset();
    field_.reset();
    faces_ = nullptr;
    solver_.emplace(input_.mesh, std::move(problem), std::move(options));
  }
  warn_of_input(solver_->joined_faces(), uses_curves, run);
}

void SolveSession::warn_of_input(std::span<const Index> joined_faces, bool uses_curves, Run& run) const {
  std::vector<std::string> warnings = without_asked_seams(input_, joined_faces, input_warnings_);
  if (input_.mesh.communicator().any(uses_curves)) std::erase_if(warnings, is_about_loose_bars);
  run.warnings.insert(run.warnings.begin(), warnings.begin(), warnings.end());
}

double SolveSession::solve(Run& run) {
  const Solution solution =
      solver_.value().at_time(run.time.value_or(0), run.progress.part(0.15, samples_field_ ? 0.9 : 1));
  run.warn(solution.warnings);
  const auto fill_solution = [&] {
    if (!opened_) opened_.emplace(input_, solution.cell_vertices);
    run.outputs[0]->ShallowCopy(opened_->grid);
    add_solution_arrays(input_, *opened_, solution, *run.outputs[0]);
  };
  run.communicator.run_both(fill_solution, [&] {
    if (faces_ == nullptr) faces_ = make_boundary_grid(*solution.boundary.faces);
  });
  carry_solution(solution, owner_, *run.outputs[0]->GetPointData()->GetAbstractArray("u"));
  set_solution_fields(solution, *run.outputs[0]);
  if (chosen_unit_ != nullptr) record_file_unit(*chosen_unit_, *run.outputs[0]);
  if (wording_.is_transient) set_count_field(*run.outputs[0], "AcceptedSteps", solution.accepted_steps);

  run.outputs[1]->Initialize();
  if (samples_field_) {
    if (run.communicator.any(!field_ || !field_->fits(solution)))
      field_.emplace(input_, named_groups(input_, boundary_), solution, run.progress.part(0.9, 0.97));
    run.outputs[1]->ShallowCopy(field_->make(solution, run.progress.part(0.97, 1)));
  } else {
    set_field(*run.outputs[1], "Summary", "Field is empty until Sample Field is turned on.");
  }

  run.outputs[2]->ShallowCopy(faces_);
  add_boundary_values(solution, *run.outputs[2]);
  if (run.outputs.size() > 3) mark_hot_spot(input_.mesh, solution.extremes, *run.outputs[3]);

  // ParaView joins the tables of all ranks.
  if (run.report != nullptr)
    fill_report(std::span(solution.report).first(run.communicator.rank() == 0 ? solution.report.size() : 0),
                report_names_, *run.report);
  run.summary = summarize_solution(solution, wording_) + unit_.remark;
  return solution.time;
}

void SolveSession::preview(Problem problem, const std::vector<std::string>& selections, Run& run) const {
  const UnitInUse unit = add_input_data(problem, selections, run);
  const bool uses_curves = names_curves(problem);

  const Preview preview = preview_boundary(input_.mesh, std::move(problem));
  warn_of_input(preview.joined_faces, uses_curves, run);
  run.warn(preview.warnings);
  for (vtkUnstructuredGrid* output : run.outputs) output->Initialize();
  run.outputs[2]->ShallowCopy(make_boundary_grid(*preview.faces));

  if (run.report != nullptr) fill_report({}, {}, *run.report);
  set_field(*run.outputs[0], "BoundaryArea", preview.faces->row_areas);
  run.summary = summarize_preview(*preview.faces) + unit.remark;
}

}  // namespace vem::pipeline
