#include "filters/input/boundary_table.hpp"

#include "vem/io/scanner.hpp"

namespace vem::filters {
namespace {

BoundaryType read_type(const std::string& entry, std::size_t row) {
  std::string name = lower_case(entry);
  std::erase(name, ' ');
  if (name == "dirichlet") return BoundaryType::dirichlet;
  if (name == "neumann") return BoundaryType::neumann;
  if (name == "robin") return BoundaryType::robin;
  fail("BoundaryConditions row ", row, " has the type \"", entry, "\". Write Dirichlet, Neumann or Robin.");
}

}  // namespace

std::vector<BoundaryCondition> read_boundary_table(std::span<const std::string> entries) {
  std::vector<BoundaryCondition> rows;
  for (; entries.size() >= 4; entries = entries.subspan(4)) {
    rows.push_back({entries[0], read_type(entries[1], rows.size() + 1), entries[2], entries[3]});
  }
  return rows;
}

}  // namespace vem::filters
