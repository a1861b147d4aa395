#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vem/base/communicator.hpp"
#include "vem/base/progress.hpp"

class vtkDataObject;
class vtkTable;
class vtkUnstructuredGrid;

namespace vem::pipeline {

/// One execution of an algorithm.
struct Run {
  vtkDataObject* input = nullptr;
  std::vector<vtkUnstructuredGrid*> outputs;
  std::optional<double> time;
  int piece = 0;
  Communicator communicator;
  Progress progress;

  /// The same on every rank, and shown once if the run succeeds.
  std::vector<std::string> warnings;
  std::string summary;
  /// The output that is no grid, if there is one.
  vtkTable* report = nullptr;

  void warn(const std::vector<std::string>& texts) {
    warnings.insert(warnings.end(), texts.begin(), texts.end());
  }
};

/// The enumerator that a property's number stands for, given the last.
template <class Enum>
Enum choice(std::string_view property, int value, Enum last) {
  if (value < 0 || value > static_cast<int>(last))
    fail(property, " is ", value, ", which is none of its choices. Pick one from the list.");
  return static_cast<Enum>(value);
}

}  // namespace vem::pipeline
