#pragma once

#include "vem/problem/problem.hpp"

namespace vem::pipeline {

/// As the panel calls it.
std::string type_label(BoundaryType type);

/// Reads the BoundaryConditions property: where, type, value and coefficient for each row in turn.
std::vector<BoundaryCondition> read_boundary_table(std::span<const std::string> entries);
/// It passes over rows that it cannot read.
bool has_rows_that_bridge(std::span<const std::string> entries);

/// Five strings to a row.
std::vector<Material> read_material_table(std::span<const std::string> entries);

/// A name and its CSV text for each.
std::vector<Table> read_tables(std::span<const std::string> entries);

}  // namespace vem::pipeline
