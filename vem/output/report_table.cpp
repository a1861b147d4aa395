#include "vem/output/report_table.hpp"

#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkStringArray.h>
#include <vtkTable.h>
#include <cstddef>
#include <string_view>
#include <utility>
#include "vem/input/arrays.hpp"
#include "vem/input/boundary_table.hpp"
#include "vem/problem/part_names.hpp"

namespace vem::pipeline {
namespace {

/// ParaView writes texts to CSV files as they are, and a spreadsheet runs those that start like a formula.
std::string as_plain_cell(std::string text) {
  for (char& letter : text) {
    if (letter == '"') letter = '\'';
    if (static_cast<unsigned char>(letter) < ' ') letter = ' ';
  }
  const std::size_t first = text.find_first_not_of(' ');
  const bool is_like_a_formula =
      first != std::string::npos && std::string_view("=+-@").find(text[first]) != std::string_view::npos;
  return is_like_a_formula ? "'" + text : text;
}

std::pair<std::string, std::string> name_and_kind(const Reading& reading, const ReportNames& names) {
  switch (reading.kind) {
    case Reading::Kind::model:
      return {"Whole model", "Model"};
    case Reading::Kind::part:
      return {names.groups[reading.which], "Part"};
    case Reading::Kind::material:
      return {message("Material ", reading.which + 1), "Material"};
    case Reading::Kind::surface:
      return {names.groups[reading.which], "Surface"};
    case Reading::Kind::row:
      break;
  }
  if (reading.which == count(names.row_types)) return {"The rest", "Elsewhere"};
  return {message("Row ", reading.which + 1), type_label(names.row_types[reading.which])};
}

/// A CAD model has numbered faces by the hundred, so they come last.
std::vector<Reading> in_reading_order(std::span<const Reading> unsorted, const ReportNames& names) {
  const auto rank = [&](const Reading& line) {
    const bool is_named = line.kind == Reading::Kind::part || line.kind == Reading::Kind::surface;
    const std::string_view name = is_named ? std::string_view(names.groups[line.which]) : "";
    const bool is_numbered = is_numbered_name(name, "Face") || is_numbered_name(name, "Solid");
    return std::tuple(is_numbered && line.kind == Reading::Kind::surface, line.kind,
                      is_numbered ? name.size() : 0, name, line.which);
  };
  std::vector<Reading> readings(unsorted.begin(), unsorted.end());
  std::sort(readings.begin(), readings.end(),
            [&](const Reading& a, const Reading& b) { return rank(a) < rank(b); });
  return readings;
}

}  // namespace

ReportNames::ReportNames(const Problem& problem) {
  for (const NamedGroups::Name& name : problem.groups.names) groups.push_back(name.text);
  for (const BoundaryCondition& row : problem.boundary_conditions) row_types.push_back(row.type);
}

void fill_report(std::span<const Reading> unsorted, const ReportNames& names, vtkTable& table) {
  const std::vector<Reading> readings = in_reading_order(unsorted, names);
  table.Initialize();
  const vtkNew<vtkStringArray> name_column;
  const vtkNew<vtkStringArray> kind_column;
  name_column->SetName("Name");
  kind_column->SetName("Kind");
  for (const Reading& reading : readings) {
    const auto [name, kind] = name_and_kind(reading, names);
    name_column->InsertNextValue(as_plain_cell(name));
    kind_column->InsertNextValue(kind);
  }
  table.AddColumn(name_column);
  table.AddColumn(kind_column);
  const auto add = [&](const char* name, const auto& value_of) {
    std::transform(readings.begin(), readings.end(),
                   add_array<vtkDoubleArray>(*table.GetRowData(), name, count(readings)).begin(), value_of);
  };
  add("Measure", [](const Reading& reading) { return reading.measure; });
  add("Minimum", [](const Reading& reading) { return reading.extremes.low; });
  add("Mean", [](const Reading& reading) { return reading.mean; });
  add("Maximum", [](const Reading& reading) { return reading.extremes.high; });
  add("HeatFlow", [](const Reading& reading) { return reading.heat; });
  const auto places = add_array<vtkDoubleArray>(*table.GetRowData(), "HotSpot", count(readings), 3);
  for (Index i = 0; i < count(places); ++i) places[i] = readings[i / 3].extremes.high_at[i % 3];
}

}  // namespace vem::pipeline
