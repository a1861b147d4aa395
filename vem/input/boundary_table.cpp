#include "vem/input/boundary_table.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include "vem/io/scanner.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem::pipeline {
namespace {

/// The panel's word for a type comes first.
constexpr std::array<std::pair<const char*, BoundaryType>, 14> type_names{
    {{"Temperature", BoundaryType::dirichlet},
     {"Dirichlet", BoundaryType::dirichlet},
     {"Heat Flux", BoundaryType::neumann},
     {"Neumann", BoundaryType::neumann},
     {"Convection", BoundaryType::robin},
     {"Robin", BoundaryType::robin},
     {"Insulated", BoundaryType::insulated},
     {"Power", BoundaryType::power},
     {"Radiation", BoundaryType::radiation},
     {"Contact", BoundaryType::contact},
     {"Bonded", BoundaryType::bonded},
     {"Periodic", BoundaryType::periodic},
     {"Isothermal", BoundaryType::isothermal},
     {"Enclosure Radiation", BoundaryType::enclosure_radiation}}};

std::optional<BoundaryType> type_named(const std::string& entry) {
  const auto bare = [](const std::string& text) {
    std::string name = lower_case(text);
    std::erase(name, ' ');
    return name;
  };
  for (const auto& [name, type] : type_names) {
    if (bare(name) == bare(entry)) return type;
  }
  return {};
}

BoundaryType read_type(const std::string& entry, std::size_t row) {
  if (const std::optional<BoundaryType> type = type_named(entry)) return *type;
  fail("BoundaryConditions row ", row, is_blank(entry) ? " has no type" : " has the type \"" + entry + '"',
       ". Write Temperature (or Dirichlet), Heat Flux (Neumann), Convection (Robin), Insulated, Power, "
       "Radiation, Contact, Bonded, Enclosure Radiation, Periodic or Isothermal.");
}

}  // namespace

std::string type_label(BoundaryType type) {
  return std::find_if(type_names.begin(), type_names.end(),
                      [&](const auto& entry) { return entry.second == type; })
      ->first;
}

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
