#pragma once

#include <span>
#include <string>
#include <vector>
#include "vem/problem/problem.hpp"
#include "vem/results/solution.hpp"

class vtkTable;

namespace vem::pipeline {

/// What the report calls the things that a solution has readings of.
struct ReportNames {
  ReportNames() = default;
  explicit ReportNames(const Problem& problem);

  std::vector<std::string> groups;
  std::vector<BoundaryType> row_types;
};

/// Replaces the table's columns.
void fill_report(std::span<const Reading> unsorted, const ReportNames& names, vtkTable& table);

}  // namespace vem::pipeline
