#include "vem/input/boundary_table.hpp"

#include "vem/io/scanner.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem::pipeline {
namespace {

BoundaryType read_type(const std::string& entry, std::size_t row) {
  std::string name = lower_case(entry);
  std::erase(name, ' ');
  if (name == "temperature" || name == "dirichlet") return BoundaryType::dirichlet;
  if (name == "heatflux" || name == "neumann") return BoundaryType::neumann;
  if (name == "convection" || name == "robin") return BoundaryType::robin;
  if (name == "insulated") return BoundaryType::insulated;
  if (name == "power") return BoundaryType::power;
  if (name == "radiation") return BoundaryType::radiation;
  if (name == "contact") return BoundaryType::contact;
  fail("BoundaryConditions row ", row, name.empty() ? " has no type" : " has the type \"" + entry + '"',
       ". Write Temperature (or Dirichlet), Heat Flux (Neumann), Convection (Robin), Insulated, Power, "
       "Radiation or Contact.");
}

}  // namespace

std::vector<BoundaryCondition> read_boundary_table(std::span<const std::string> entries) {
  std::vector<BoundaryCondition> rows;
  for (; entries.size() >= 4; entries = entries.subspan(4)) {
    rows.push_back({entries[0], read_type(entries[1], rows.size() + 1), entries[2], entries[3]});
  }
  return rows;
}

std::vector<Table> read_tables(std::span<const std::string> entries) {
  std::vector<Table> tables;
  for (; entries.size() >= 2; entries = entries.subspan(2))
    tables.emplace_back(trimmed(entries[0]), entries[1]);
  return tables;
}

std::vector<Material> read_material_table(std::span<const std::string> entries) {
  std::vector<Material> rows;
  for (; entries.size() >= 5; entries = entries.subspan(5))
    rows.push_back({entries[0], entries[1], entries[2], entries[3], entries[4]});
  return rows;
}

}  // namespace vem::pipeline
