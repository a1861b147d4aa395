#ifndef vtkVEMAlgorithm_h
#define vtkVEMAlgorithm_h

#include <vtkUnstructuredGridAlgorithm.h>

#include <functional>
#include <string>

#include "vtkParaVEMFiltersModule.h"

namespace vem {  // VTK's wrapping tools cannot parse a nested name.
namespace pipeline {
struct Run;
}
}  // namespace vem

/// The base of all ParaVEM's algorithms. Nothing thrown inside one gets past it: a failure or an abort on any
/// rank gives one VTK error, and outputs that are empty but for the string field array "Error".
class VTKPARAVEMFILTERS_EXPORT vtkVEMAlgorithm : public vtkUnstructuredGridAlgorithm {
 public:
  vtkTypeMacro(vtkVEMAlgorithm, vtkUnstructuredGridAlgorithm);

  /// A few lines on the last run, for the Properties panel. They are also the field array "Summary".
  const char* GetSummary() const { return this->Summary.c_str(); }
  /// The names of the groups in the first output, as its field array GroupNames has them, for a legend.
  const char* GetGroupNames();

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

 protected:
  vtkVEMAlgorithm() = default;

  /// Fills the outputs, or throws.
  virtual void Execute(vem::pipeline::Run& run) = 0;

  /// Answers a question of the panel on all ranks. The answer is empty if that fails, and lasts until the
  /// next.
  const char* Answer(const std::function<std::string(vem::pipeline::Run&)>& question);

  /// Answers with the texts in a field array of an output, one on each line.
  const char* ListLines(int port, const char* name);

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

 private:
  void Fail(const vem::pipeline::Run& run, const std::string& text);

  std::string Summary;
  std::string LastAnswer;
};

#endif
