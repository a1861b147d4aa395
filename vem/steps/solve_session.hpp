#pragma once

#include "vem/input/boundary_cells.hpp"
#include "vem/input/file_unit.hpp"
#include "vem/output/field_grid.hpp"
#include "vem/output/opened_grid.hpp"
#include "vem/output/report_table.hpp"
#include "vem/output/solution_summary.hpp"
#include "vem/radiation/view_factors.hpp"
#include "vem/solver/solve.hpp"

namespace vem::pipeline {

/// What VEMSolve keeps from one run to the next, for as long as its input stays the same. All ranks must make
/// the same calls.
class SolveSession {
 public:
  /// The warnings are those of reading the input, and are given with each problem.
  SolveSession(Input input, std::vector<std::string> warnings);

  [[nodiscard]] const Input& input() const { return input_; }
  [[nodiscard]] const BoundaryCells& boundary() const { return boundary_; }

  /// For the problems that follow. Null, as at first, takes the file's own unit.
  void choose_unit(const LengthUnit* unit) { chosen_unit_ = unit; }
  /// Sets the problem, which need not have the input's data, and keeps all of the last that still holds.
  void pose(Problem problem, SolveOptions options, const std::vector<std::string>& selections, Run& run);
  /// Fills the outputs for the run's time, and returns the solution's.
  double solve(Run& run);
  /// Fills the output Boundary alone.
  void preview(Problem problem, const std::vector<std::string>& selections, Run& run) const;

 private:
  void warn_of_input(std::span<const Index> joined_faces, bool uses_curves, Run& run) const;
  UnitInUse add_input_data(Problem& problem, const std::vector<std::string>& selections, Run& run) const;

  /// The outputs share it, since their solution refers to its mesh.
  std::shared_ptr<const Input> owner_;
  const Input& input_;
  BoundaryCells boundary_;
  std::vector<std::string> input_warnings_;
  const LengthUnit* chosen_unit_ = nullptr;
  UnitInUse unit_;
  std::shared_ptr<KeptViews> kept_views_ = std::make_shared<KeptViews>();
  std::optional<Solver> solver_;

  ReportNames report_names_;
  Wording wording_;
  bool samples_field_ = false;
  // The outputs without their values, which last as long as the solver.
  std::optional<OpenedGrid> opened_;
  std::optional<FieldGrid> field_;
  vtkSmartPointer<vtkUnstructuredGrid> faces_;
};

}  // namespace vem::pipeline
