#include "vtkVEMSolve.h"

#include <vtkInformation.h>
#include <vtkInformationDoubleVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include "filters/input/boundary_table.hpp"
#include "filters/input/mixed_arrays.hpp"
#include "filters/input/named_arrays.hpp"
#include "filters/input/named_groups.hpp"
#include "filters/output/field_grid.hpp"
#include "filters/output/searchable_grid.hpp"
#include "filters/output/solution_arrays.hpp"
#include "filters/output/solution_summary.hpp"
#include "vem/problem/expression.hpp"
#include "vem/solver/solve.hpp"

vtkStandardNewMacro(vtkVEMSolve);

using Pipeline = vtkStreamingDemandDrivenPipeline;

struct vtkVEMSolve::Session {
  vem::filters::Input input;
  std::optional<vem::filters::BoundaryCells> boundary;
  std::optional<vem::Solver> solver;
  std::optional<vem::filters::OpenedGrid> opened;
};

vtkVEMSolve::vtkVEMSolve() { this->SetNumberOfOutputPorts(2); }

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

void vtkVEMSolve::AddExactGradient(const char* component) {
  this->ExactGradient.emplace_back(component == nullptr ? "" : component);
  this->Modified();
}

void vtkVEMSolve::ClearExactGradient() {
  this->ExactGradient.clear();
  this->Modified();
}

vtkTypeBool vtkVEMSolve::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                        vtkInformationVector* outputs) {
  using vem::filters::SearchableGrid;
  if (request->Has(Pipeline::REQUEST_DATA_OBJECT()) != 0 &&
      dynamic_cast<SearchableGrid*>(vtkDataObject::GetData(outputs, 1)) == nullptr) {
    outputs->GetInformationObject(1)->Set(vtkDataObject::DATA_OBJECT(), vtkNew<SearchableGrid>());
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

bool vtkVEMSolve::MentionsTime() const {
  const std::array texts{this->SourceTerm, this->Conductivity, this->Reaction, this->BoundaryValue,
                         this->ExactSolution};
  return vem::mentions(texts, "t") || vem::mentions(this->BoundaryConditions, "t") ||
         vem::mentions(this->Materials, "t") || vem::mentions(this->ExactGradient, "t");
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
      if (!this->IsTransient()) output->CopyEntry(inputs[0]->GetInformationObject(0), key);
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
  // The heat equation keeps its own time, on the input as that is at its start.
  vtkInformation* input = inputs[0]->GetInformationObject(0);
  vtkDataObject* data = vtkDataObject::GetData(input);
  vtkInformation* wanted =
      outputs->GetInformationObject(std::max(0, request->Get(Pipeline::FROM_OUTPUT_PORT())));
  // Settings change the pipeline's time stamp, but running for another time does not.
  const std::array<vtkMTimeType, 3> asked_for{
      Pipeline::SafeDownCast(this->GetExecutive())->GetPipelineMTime(),
      static_cast<vtkMTimeType>(wanted->Get(Pipeline::UPDATE_PIECE_NUMBER())),
      static_cast<vtkMTimeType>(std::max(1, wanted->Get(Pipeline::UPDATE_NUMBER_OF_PIECES())))};
  if (std::exchange(this->LastRequest, asked_for) != asked_for) this->Kept.reset();
  if (this->Kept != nullptr && data != nullptr &&
      data->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP()) != 0) {
    // The input may have moved on because it is shown too. Asking for its present time spares it a run.
    input->Set(Pipeline::UPDATE_TIME_STEP(), data->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP()));
  } else if (this->IsTransient()) {
    input->Set(Pipeline::UPDATE_TIME_STEP(),
               input->Length(Pipeline::TIME_STEPS()) > 0 ? input->Get(Pipeline::TIME_STEPS(), 0) : 0);
  }
  return this->Superclass::RequestUpdateExtent(request, inputs, outputs);
}

std::unique_ptr<vtkVEMSolve::Session> vtkVEMSolve::StartSession(vem::filters::Run& run) {
  using namespace vem::filters;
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
  problem.temperature_unit = choice("TemperatureUnit", this->TemperatureUnit, vem::TemperatureUnit::celsius);
  std::copy(this->ExactGradient.begin(), this->ExactGradient.end(), problem.exact_gradient.begin());
  vem::SolveOptions options{
      .order = this->Order,
      .stabilization = choice("Stabilization", this->Stabilization, vem::Stabilization::dofi_dofi),
      .quadrature_degree = this->QuadratureDegree,
      .linear_solver = choice("LinearSolver", this->LinearSolver, vem::LinearSolverChoice::iterative),
      .time_steps = this->TimeSteps,
      .time_scheme = choice("TimeScheme", this->TimeScheme, vem::TimeScheme::bdf2),
      .estimate_condition = this->EstimateCondition,
      .progress = run.progress.part(0.07, 0.15),
      .mass_matrix = choice("MassMatrix", this->MassMatrix, vem::MassMatrix::lumped),
      .space = choice("Space", this->Space, vem::Space::serendipity),
      .estimate_error = this->EstimateError,
      .tolerance = this->Tolerance};
  vem::check_options(problem, options);

  auto session = std::make_unique<Session>();
  this->ReadInput(run, 0.07, false, session->input);
  const BoundaryCells& boundary = session->boundary.emplace(session->input);
  problem.arrays = named_arrays(session->input, boundary);
  if (boundary.any)
    problem.face_layers = [&boundary](vem::Index face) { return vem::count(boundary.of_faces[face]); };
  problem.groups = named_groups(session->input, boundary);
  run.warn(group_warnings(session->input, problem));
  run.warn(mixed_array_warnings(session->input, problem.arrays_used()));
  problem.cell_labels = session->input.cell_origins;
  options.keep_polynomials = this->SampleField || session->input.has_curved_cells;
  session->solver.emplace(session->input.mesh, std::move(problem), std::move(options));
  return session;
}

void vtkVEMSolve::Execute(vem::filters::Run& run) {
  using namespace vem::filters;
  // It is taken out and put back, so that a failure leaves nothing half done for the next run.
  std::unique_ptr<Session> session = std::move(this->Kept);
  if (run.communicator.any(session == nullptr)) {
    session.reset();
    session = this->StartSession(run);
  }
  const double fraction = this->IsTransient() ? run.time.value_or(0) / this->EndTime : 0;
  const int step =
      fraction > 0 ? static_cast<int>(std::lround(std::min(fraction, 1.0) * this->TimeSteps)) : 0;
  const vem::Solution solution =
      session->solver->at_step(step, run.progress.part(0.15, this->SampleField ? 0.9 : 1));
  run.warn(solution.warnings);

  const OpenedGrid& opened =
      session->opened ? *session->opened : session->opened.emplace(session->input, solution.cell_vertices);
  run.outputs[0]->ShallowCopy(opened.grid);
  add_solution_arrays(session->input, opened, solution, *run.outputs[0]);
  run.outputs[1]->Initialize();
  if (this->SampleField)
    run.outputs[1]->ShallowCopy(
        make_field_grid(session->input, solution.polynomials, run.progress.part(0.9, 1)));
  set_solution_fields(solution, *run.outputs[0]);
  run.summary = summarize_solution(solution, this->IsTransient(), run.communicator);
  if (!this->IsTransient()) return;
  for (vtkUnstructuredGrid* output : run.outputs)
    output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), solution.time);
  this->Kept = std::move(session);
}
