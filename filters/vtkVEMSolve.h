#ifndef vtkVEMSolve_h
#define vtkVEMSolve_h

#include <array>
#include <memory>
#include <vector>

#include "vtkVEMFilter.h"

namespace vem {  // VTK's wrapping tools cannot parse a nested name.
struct Problem;
struct SolveOptions;
namespace pipeline {
class SolveSession;
}
}  // namespace vem

/// Solves c du/dt - div(K grad u) + r u = f by the Virtual Element Method, at orders 1 to 6.
///
/// Port 0 is the input with the point array u, the cell arrays uMean and Flux, errors and the heat balance.
/// Port 1, if SampleField is on, is the solution on simplices, and port 2 the faces with their rows. Port 3
/// is the report, and port 4 marks the hot spot. For the heat equation it announces its own time steps. It
/// keeps whatever a change of settings leaves valid. The settings are those of vem::Problem and
/// vem::SolveOptions, with choices numbered as their enumerators.
class VTKPARAVEMFILTERS_EXPORT vtkVEMSolve : public vtkVEMFilter {
 public:
  static vtkVEMSolve* New();
  vtkTypeMacro(vtkVEMSolve, vtkVEMFilter);

  vtkSetMacro(Order, int);
  vtkGetMacro(Order, int);
  vtkSetMacro(Space, int);
  vtkGetMacro(Space, int);
  vtkSetMacro(Equation, int);
  vtkGetMacro(Equation, int);
  vtkSetStdStringFromCharMacro(SourceTerm);
  vtkGetCharFromStdStringMacro(SourceTerm);
  vtkSetStdStringFromCharMacro(Conductivity);
  vtkGetCharFromStdStringMacro(Conductivity);
  vtkSetStdStringFromCharMacro(Reaction);
  vtkGetCharFromStdStringMacro(Reaction);
  vtkSetStdStringFromCharMacro(Capacity);
  vtkGetCharFromStdStringMacro(Capacity);
  vtkSetStdStringFromCharMacro(BoundaryValue);
  vtkGetCharFromStdStringMacro(BoundaryValue);
  vtkSetMacro(Elsewhere, int);
  vtkGetMacro(Elsewhere, int);
  vtkSetStdStringFromCharMacro(InitialValue);
  vtkGetCharFromStdStringMacro(InitialValue);
  vtkSetMacro(EndTime, double);
  vtkGetMacro(EndTime, double);
  vtkSetMacro(TimeSteps, int);
  vtkGetMacro(TimeSteps, int);
  vtkSetMacro(TimeScheme, int);
  vtkGetMacro(TimeScheme, int);
  vtkSetMacro(TimeTolerance, double);
  vtkGetMacro(TimeTolerance, double);
  /// 0 reads the first time of a transient input, and 1 the last.
  vtkSetMacro(InputTime, int);
  vtkGetMacro(InputTime, int);
  vtkSetMacro(MassMatrix, int);
  vtkGetMacro(MassMatrix, int);
  vtkSetStdStringFromCharMacro(ExactSolution);
  vtkGetCharFromStdStringMacro(ExactSolution);
  vtkSetMacro(Stabilization, int);
  vtkGetMacro(Stabilization, int);
  vtkSetMacro(QuadratureDegree, int);
  vtkGetMacro(QuadratureDegree, int);
  vtkSetMacro(LinearSolver, int);
  vtkGetMacro(LinearSolver, int);
  vtkSetMacro(EstimateError, bool);
  vtkGetMacro(EstimateError, bool);
  vtkSetMacro(Tolerance, double);
  vtkGetMacro(Tolerance, double);
  vtkSetMacro(SplitCells, bool);
  vtkGetMacro(SplitCells, bool);
  vtkSetMacro(SampleField, bool);
  vtkGetMacro(SampleField, bool);
  vtkSetMacro(EstimateCondition, bool);
  vtkGetMacro(EstimateCondition, bool);
  vtkSetMacro(Axisymmetric, bool);
  vtkGetMacro(Axisymmetric, bool);
  vtkSetMacro(TemperatureUnit, int);
  vtkGetMacro(TemperatureUnit, int);
  /// 0 is the file's own unit. The others count from 1, in the order of vem::length_units.
  vtkSetMacro(LengthUnit, int);
  vtkGetMacro(LengthUnit, int);
  vtkSetMacro(PreviewOnly, bool);
  vtkGetMacro(PreviewOnly, bool);
  /// What $1, $2 and $3 stand for in expressions.
  vtkSetMacro(Parameter1, double);
  vtkGetMacro(Parameter1, double);
  vtkSetMacro(Parameter2, double);
  vtkGetMacro(Parameter2, double);
  vtkSetMacro(Parameter3, double);
  vtkGetMacro(Parameter3, double);

  void AddBoundaryCondition(const char* where, const char* type, const char* value, const char* coefficient);
  void ClearBoundaryConditions();
  /// ParaView passes on whole rows only. Its proxy reports here how many strings were left over, which is an
  /// error.
  vtkSetMacro(SpareBoundaryStrings, int);

  void AddMaterial(const char* where, const char* conductivity, const char* capacity, const char* source,
                   const char* power);
  void ClearMaterials();
  vtkSetMacro(SpareMaterialStrings, int);

  /// Two columns as CSV text, for table("name", x).
  void AddTable(const char* name, const char* text);
  void ClearTables();
  vtkSetMacro(SpareTableStrings, int);

  /// The x, y and z components in turn.
  void AddExactGradient(const char* component);
  void ClearExactGradient();

  /// Gives group("name") the faces with these shapes, as DescribeSelection writes them.
  void AddSelection(const char* name, const char* shapes);
  void ClearSelections();

  // Questions of the panel, which every rank must be asked.
  /// Conditions that the input offers for a boundary row, or else for a material, one on each line.
  const char* ListPlaces(bool of_faces);
  /// The shapes of the input's faces that are in the algorithm's output, for an eye at this place.
  const char* DescribeSelection(vtkAlgorithm* selected, double x, double y, double z);
  /// The face or part that is seen. The text has four points: an eye, a direction, and two corners of a box.
  /// See describe_clicked_place.
  const char* DescribeClick(const char* points, bool of_faces);
  /// Those that Field numbers, one on each line.
  const char* GetPartNames();

 protected:
  vtkVEMSolve();
  ~vtkVEMSolve() override;

  int FillOutputPortInformation(int port, vtkInformation* information) override;

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  void Execute(vem::pipeline::Run& run) override;

 private:
  bool IsTransient() const { return this->Equation == 1; }
  bool MentionsTime() const;
  vem::Problem MakeProblem(const vem::pipeline::Run& run) const;
  vem::SolveOptions MakeOptions(const vem::pipeline::Run& run) const;
  /// Makes Kept a session for the present input.
  vem::pipeline::SolveSession& OpenSession(vem::pipeline::Run& run);
  void Solve(vem::pipeline::Run& run);

  int Order = 1;
  int Space = 0;
  int Equation = 0;
  std::string SourceTerm = "1";
  std::string Conductivity = "1";
  std::string Reaction = "0";
  std::string Capacity = "1";
  std::string BoundaryValue = "0";
  std::vector<std::string> BoundaryConditions;
  int SpareBoundaryStrings = 0;
  int Elsewhere = 0;
  std::string InitialValue = "0";
  double EndTime = 1;
  int TimeSteps = 10;
  int TimeScheme = 0;
  int MassMatrix = 0;
  std::string ExactSolution;
  std::vector<std::string> ExactGradient;
  int Stabilization = 0;
  int QuadratureDegree = 0;
  int LinearSolver = 0;
  bool EstimateError = false;
  double Tolerance = 0;
  bool SplitCells = true;
  bool SampleField = false;
  bool EstimateCondition = false;
  std::vector<std::string> Materials;
  int SpareMaterialStrings = 0;
  bool Axisymmetric = false;
  int TemperatureUnit = 0;
  bool PreviewOnly = false;
  std::vector<std::string> Selections;
  double TimeTolerance = 1e-3;
  int InputTime = 0;
  std::vector<std::string> Tables;
  int SpareTableStrings = 0;
  int LengthUnit = 0;
  double Parameter1 = 0;
  double Parameter2 = 0;
  double Parameter3 = 0;

  std::unique_ptr<vem::pipeline::SolveSession> Kept;
  /// What its mesh was read from.
  std::array<vtkMTimeType, 6> InputStamp{};
  /// The time stamp of the settings up to here, and the piece.
  std::array<vtkMTimeType, 3> LastRequest{};
  /// Whether Kept has the heat run that these ask for.
  bool IsRunning = false;
};

#endif
