#include "vem/input/boundary_table.hpp"

#include <map>
#include <optional>
#include "vem/io/scanner.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem::pipeline {
namespace {

std::optional<BoundaryType> type_named(const std::string& entry) {
  static const std::map<std::string, BoundaryType> types{
      {"temperature", BoundaryType::dirichlet}, {"dirichlet", BoundaryType::dirichlet},
      {"heatflux", BoundaryType::neumann},      {"neumann", BoundaryType::neumann},
      {"convection", BoundaryType::robin},      {"robin", BoundaryType::robin},
      {"insulated", BoundaryType::insulated},   {"power", BoundaryType::power},
      {"radiation", BoundaryType::radiation},   {"contact", BoundaryType::contact},
      {"bonded", BoundaryType::bonded},         {"periodic", BoundaryType::periodic},
      {"isothermal", BoundaryType::isothermal}, {"enclosureradiation", BoundaryType::enclosure_radiation}};
  std::string name = lower_case(entry);
  std::erase(name, ' ');
  return types.contains(name) ? std::optional(types.at(name)) : std::nullopt;
}

BoundaryType read_type(const std::string& entry, std::size_t row) {
  if (const std::optional<BoundaryType> type = type_named(entry)) return *type;
  fail("BoundaryConditions row ", row, is_blank(entry) ? " has no type" : " has the type \"" + entry + '"',
       ". Write Temperature (or Dirichlet), Heat Flux (Neumann), Convection (Robin), Insulated, Power, "
       "Radiation, Contact, Bonded, Enclosure Radiation, Periodic or Isothermal.");
}

}  // namespace

std::vector<BoundaryCondition> read_boundary_table(std::span<const std::string> entries) {
  std::vector<BoundaryCondition> rows;
  for (; entries.size() >= 4; entries = entries.subspan(4)) {
    rows.push_back({entries[0], read_type(entries[1], rows.size() + 1), entries[2], entries[3]});
  }
  return rows;
}

bool has_rows_that_bridge(std::span<const std::string> entries) {
  for (; entries.size() >= 4; entries = entries.subspan(4)) {
    if (BoundaryCondition{"", type_named(entries[1]).value_or(BoundaryType::insulated)}.bridges())
      return true;
  }
  return false;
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
