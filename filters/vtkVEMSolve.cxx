#include "vtkVEMSolve.h"

#include <vtkInformation.h>
#include <vtkInformationDoubleVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <vtkTable.h>
#include "vem/base/memory.hpp"
#include "vem/input/boundary_table.hpp"
#include "vem/input/clicked_place.hpp"
#include "vem/input/picked_faces.hpp"
#include "vem/input/place_choices.hpp"
#include "vem/io/scanner.hpp"
#include "vem/output/part_arrays.hpp"
#include "vem/problem/expression.hpp"
#include "vem/problem/parameters.hpp"
#include "vem/solver/solve.hpp"
#include "vem/steps/read_input.hpp"
#include "vem/steps/solve_session.hpp"

vtkStandardNewMacro(vtkVEMSolve);

using Pipeline = vtkStreamingDemandDrivenPipeline;

constexpr int report_port = 3;
constexpr int port_count = 5;

vtkVEMSolve::vtkVEMSolve() { this->SetNumberOfOutputPorts(port_count); }

vtkVEMSolve::~vtkVEMSolve() = default;

void vtkVEMSolve::AddBoundaryCondition(const char* where, const char* type, const char* value,
                                       const char* coefficient) {
  for (const char* entry : {where, type, value, coefficient})
    this->BoundaryConditions.emplace_back(entry == nullptr ? "" : entry);
  this->Modified();
}

void vtkVEMSolve::ClearBoundaryConditions() {
  this->BoundaryConditions.clear();
  this->Modified();
}

void vtkVEMSolve::AddMaterial(const char* where, const char* conductivity, const char* capacity,
                              const char* source, const char* power) {
  for (const char* entry : {where, conductivity, capacity, source, power})
    this->Materials.emplace_back(entry == nullptr ? "" : entry);
  this->Modified();
}

void vtkVEMSolve::ClearMaterials() {
  this->Materials.clear();
  this->Modified();
}

void vtkVEMSolve::AddTable(const char* name, const char* text) {
  for (const char* entry : {name, text}) this->Tables.emplace_back(entry == nullptr ? "" : entry);
  this->Modified();
}

void vtkVEMSolve::ClearTables() {
  this->Tables.clear();
  this->Modified();
}

void vtkVEMSolve::AddExactGradient(const char* component) {
  this->ExactGradient.emplace_back(component == nullptr ? "" : component);
  this->Modified();
}

void vtkVEMSolve::ClearExactGradient() {
  this->ExactGradient.clear();
  this->Modified();
}

void vtkVEMSolve::AddSelection(const char* name, const char* shapes) {
  for (const char* entry : {name, shapes}) this->Selections.emplace_back(entry == nullptr ? "" : entry);
  this->Modified();
}

void vtkVEMSolve::ClearSelections() {
  this->Selections.clear();
  this->Modified();
}

const char* vtkVEMSolve::ListPlaces(bool of_faces) {
  return this->Answer([&](vem::pipeline::Run& run) {
    const vem::pipeline::SolveSession& session = this->OpenSession(run);
    return vem::pipeline::list_places(session.input(), session.boundary(), of_faces);
  });
}

const char* vtkVEMSolve::DescribeSelection(vtkAlgorithm* selected, double x, double y, double z) {
  return this->Answer([&](vem::pipeline::Run& run) {
    const vem::pipeline::SolveSession& session = this->OpenSession(run);
    return vem::pipeline::describe_picked_faces(
        session.input(), session.boundary(), selected == nullptr ? nullptr : selected->GetOutputDataObject(0),
        {x, y, z});
  });
}

const char* vtkVEMSolve::DescribeClick(const char* points, bool of_faces) {
  return this->Answer([&](vem::pipeline::Run& run) {
    const vem::pipeline::SolveSession& session = this->OpenSession(run);
    vem::Scanner numbers(points, "The click");
    const auto next = [&] {
      numbers.expect("a point");
      return numbers.point();
    };
    const vem::Sight sight{next(), next()};
    const vem::Box box{next(), next()};
    return vem::pipeline::describe_clicked_place(session.input(), session.boundary(), sight, box, of_faces);
  });
}

const char* vtkVEMSolve::GetPartNames() { return this->ListLines(1, vem::pipeline::part_names_field); }

bool vtkVEMSolve::MentionsTime() const {
  const std::array texts{this->SourceTerm, this->Conductivity, this->Reaction, this->BoundaryValue,
                         this->ExactSolution};
  return vem::mentions(texts, "t") || vem::mentions(this->BoundaryConditions, "t") ||
         vem::mentions(this->Materials, "t") || vem::mentions(this->ExactGradient, "t");
}

int vtkVEMSolve::FillOutputPortInformation(int port, vtkInformation* information) {
  information->Set(vtkDataObject::DATA_TYPE_NAME(), port == report_port ? "vtkTable" : "vtkUnstructuredGrid");
  return 1;
}

int vtkVEMSolve::RequestInformation(vtkInformation* /*request*/, vtkInformationVector** inputs,
                                    vtkInformationVector* outputs) {
  // Settings out of range announce no time, and fail when the filter runs.
  std::vector<double> times;
  if (this->TimeSteps >= 1 && this->TimeSteps <= vem::most_time_steps && this->EndTime > 0 &&
      std::isfinite(this->EndTime)) {
    for (int step = 0; this->IsTransient() && step <= this->TimeSteps; ++step)
      times.push_back(this->EndTime * (static_cast<double>(step) / this->TimeSteps));
  }
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    vtkInformation* output = outputs->GetInformationObject(port);
    for (auto* key : {Pipeline::TIME_STEPS(), Pipeline::TIME_RANGE()}) {
      output->Remove(key);
      if (!this->IsTransient() && this->InputTime == 0)
        output->CopyEntry(inputs[0]->GetInformationObject(0), key);
    }
    // The pipeline runs a filter again for another time only if it has a range.
    if (!this->IsTransient() && this->MentionsTime() && output->Has(Pipeline::TIME_RANGE()) == 0)
      output->Set(Pipeline::TIME_RANGE(), std::array{0.0, 1.0}.data(), 2);
    if (times.empty()) continue;
    output->Set(Pipeline::TIME_STEPS(), times.data(), vem::count(times));
    output->Set(Pipeline::TIME_RANGE(), std::array{0.0, this->EndTime}.data(), 2);
  }
  return 1;
}

int vtkVEMSolve::RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                                     vtkInformationVector* outputs) {
  // The heat equation keeps its own time, on the input as that is at its first or last time.
  vtkInformation* input = inputs[0]->GetInformationObject(0);
  vtkDataObject* data = vtkDataObject::GetData(input);
  vtkInformation* wanted =
      outputs->GetInformationObject(std::max(0, request->Get(Pipeline::FROM_OUTPUT_PORT())));
  // Settings change the pipeline's time stamp, but running for another time does not.
  const std::array<vtkMTimeType, 3> asked_for{
      Pipeline::SafeDownCast(this->GetExecutive())->GetPipelineMTime(),
      static_cast<vtkMTimeType>(wanted->Get(Pipeline::UPDATE_PIECE_NUMBER())),
      static_cast<vtkMTimeType>(std::max(1, wanted->Get(Pipeline::UPDATE_NUMBER_OF_PIECES())))};
  if (std::exchange(this->LastRequest, asked_for) != asked_for) this->IsRunning = false;
  if (this->IsRunning && data != nullptr &&
      data->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP()) != 0) {
    // The input may have moved on because it is shown too. Asking for its present time spares it a run.
    input->Set(Pipeline::UPDATE_TIME_STEP(), data->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP()));
  } else if (this->IsTransient() || this->InputTime != 0) {
    const int steps = input->Length(Pipeline::TIME_STEPS());
    input->Set(Pipeline::UPDATE_TIME_STEP(),
               steps > 0 ? input->Get(Pipeline::TIME_STEPS(), this->InputTime == 0 ? 0 : steps - 1) : 0);
  }
  return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
}

vem::Problem vtkVEMSolve::MakeProblem(const vem::pipeline::Run& run) const {
  using namespace vem::pipeline;
  if (this->SpareBoundaryStrings != 0) {
    vem::fail("BoundaryConditions has ", this->BoundaryConditions.size() + this->SpareBoundaryStrings,
              " strings, but takes four for each row: where, type, value and coefficient. Write \"\" for no "
              "coefficient.");
  }
  if (this->SpareMaterialStrings != 0) {
    vem::fail(
        "Materials has ", this->Materials.size() + this->SpareMaterialStrings,
        " strings, but takes five for each row: where, conductivity, capacity, source and power. Write \"\" "
        "for an entry that is not needed.");
  }
  if (this->SpareTableStrings != 0)
    vem::fail("Tables has ", this->Tables.size() + this->SpareTableStrings,
              " strings, but takes two for each table: its name, and its rows as one text.");
  choice("InputTime", this->InputTime, 1);
  if (this->ExactGradient.size() > 3)
    vem::fail("ExactGradient has ", this->ExactGradient.size(), " expressions. Give three: x, y and z.");
  // Not an initializer list, in which GCC 14 warns of the clean-up after a throw.
  vem::Problem problem;
  problem.equation = choice("Equation", this->Equation, vem::Equation::heat);
  problem.source = this->SourceTerm;
  problem.conductivity = this->Conductivity;
  problem.reaction = this->Reaction;
  problem.capacity = this->Capacity;
  problem.boundary_conditions = read_boundary_table(this->BoundaryConditions);
  problem.boundary_value = this->BoundaryValue;
  problem.initial_value = this->InitialValue;
  problem.end_time = this->EndTime;
  problem.steady_time = run.time.value_or(0);
  problem.exact_solution = this->ExactSolution;
  problem.elsewhere = choice("Elsewhere", this->Elsewhere, vem::Elsewhere::automatic);
  problem.materials = read_material_table(this->Materials);
  problem.axisymmetric = this->Axisymmetric;
  problem.tables = read_tables(this->Tables);
  problem.temperature_unit = choice("TemperatureUnit", this->TemperatureUnit, vem::TemperatureUnit::celsius);
  std::copy(this->ExactGradient.begin(), this->ExactGradient.end(), problem.exact_gradient.begin());
  vem::put_in_parameters(std::array{this->Parameter1, this->Parameter2, this->Parameter3}, problem);
  return problem;
}

vem::SolveOptions vtkVEMSolve::MakeOptions(const vem::pipeline::Run& run) const {
  using vem::pipeline::choice;
  return {.order = this->Order,
          .stabilization = choice("Stabilization", this->Stabilization, vem::Stabilization::dofi_dofi),
          .quadrature_degree = this->QuadratureDegree,
          .linear_solver = choice("LinearSolver", this->LinearSolver, vem::LinearSolverChoice::iterative),
          .time_steps = this->TimeSteps,
          .time_scheme = choice("TimeScheme", this->TimeScheme, vem::TimeScheme::adaptive),
          .estimate_condition = this->EstimateCondition,
          .progress = run.progress.part(0.07, 0.15),
          .mass_matrix = choice("MassMatrix", this->MassMatrix, vem::MassMatrix::lumped),
          .space = choice("Space", this->Space, vem::Space::serendipity),
          .estimate_error = this->EstimateError,
          .tolerance = this->Tolerance,
          .keep_fluxes = this->SampleField,
          .time_tolerance = this->TimeTolerance,
          .split_cells = this->SplitCells};
}

vem::pipeline::SolveSession& vtkVEMSolve::OpenSession(vem::pipeline::Run& run) {
  if (run.input == nullptr) vem::fail("There is no input. Connect a mesh.");
  const bool bridges = vem::pipeline::has_rows_that_bridge(this->BoundaryConditions);
  const std::array<vtkMTimeType, 6> stamp{
      run.input->GetMTime(),
      run.input->GetUpdateTime(),
      vtkDemandDrivenPipeline::SafeDownCast(this->GetInputExecutive(0, 0))->GetPipelineMTime(),
      static_cast<vtkMTimeType>(run.communicator.size()),
      static_cast<vtkMTimeType>(this->GetWeldPoints()),
      static_cast<vtkMTimeType>(bridges)};
  if (run.communicator.any(this->Kept == nullptr || stamp != this->InputStamp)) {
    this->IsRunning = false;
    this->Kept.reset();
    vem::pipeline::Input input = vem::pipeline::read_input(
        run, {.weld_points = this->GetWeldPoints(), .share = 0.07, .allows_slits = bridges});
    this->Kept =
        std::make_unique<vem::pipeline::SolveSession>(std::move(input), std::exchange(run.warnings, {}));
    this->InputStamp = stamp;
  }
  const int unit = vem::pipeline::choice("LengthUnit", this->LengthUnit, vem::count(vem::length_units));
  this->Kept->choose_unit(unit == 0 ? nullptr : &vem::length_units[unit - 1]);
  return *this->Kept;
}

void vtkVEMSolve::Solve(vem::pipeline::Run& run) {
  if (run.communicator.any(!this->IsRunning)) {
    vem::Problem problem = this->MakeProblem(run);
    if (this->PreviewOnly) return this->OpenSession(run).preview(std::move(problem), this->Selections, run);
    vem::SolveOptions options = this->MakeOptions(run);
    vem::check_options(problem, options);
    this->OpenSession(run).pose(std::move(problem), std::move(options), this->Selections, run);
  }
  const double time = this->Kept->solve(run);
  this->IsRunning = this->IsTransient();
  if (this->IsRunning) {
    for (vtkUnstructuredGrid* output : run.outputs)
      output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);

    run.report->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), time);
  } else if (run.communicator.any(!vem::memory_is_plentiful())) {
    this->Kept.reset();
  }
}

void vtkVEMSolve::Execute(vem::pipeline::Run& run) {
  try {
    this->Solve(run);
    run.communicator.check();
  } catch (...) {
    // A failure must leave nothing half done for the next run.
    this->IsRunning = false;
    this->Kept.reset();
    throw;
  }
}
