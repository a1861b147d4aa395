#pragma once

#include <vtkUnstructuredGrid.h>

#include "vem/cad/cad_format.hpp"
#include "vem/import/grid.hpp"
#include "vem/io/formats.hpp"
#include "vem/io/gmsh.hpp"
#include "vem/io/med.hpp"
#include "vem/io/named_formats.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {

/// Gives the bytes to each parser, and what that makes of them to the doorway. For RF, a "%" parts the two
/// files. Returns the number of sound cells found. Only an Error is a proper way to fail.
inline GlobalIndex exercise_parsers(const std::string& bytes) {
  GlobalIndex cells = 0;
  const auto attempt = [&](const std::string& own, const auto& parse) {
    try {
      Scanner text(own, "file");
      cells += summarize(import_grid(*parse(text), {.tolerate_defects = true}).mesh).cells;
    } catch (const Error&) {
      return;
    }
  };
  attempt(bytes, [](Scanner& text) { return write_grid(parse_off(text)); });
  attempt(bytes, [](Scanner& text) { return write_grid(parse_ovm(text)); });
  attempt(bytes, [](Scanner& text) { return write_grid(parse_gmsh(text)); });
  const std::size_t split = std::min(bytes.find('%'), bytes.size());
  attempt(bytes.substr(0, split), [&](Scanner& text) {
    Scanner second(bytes.substr(std::min(split + 1, bytes.size())), "second");
    return write_grid(parse_rf(text, second));
  });
  for (const auto parse : {parse_unv, parse_medit, parse_fluent, parse_med_lists})
    attempt(bytes, [&](Scanner& text) { return parse(text).grid; });
  for (const auto parse : {parse_abaqus, parse_nastran}) {
    attempt(bytes, [&](Scanner& text) {
      Deck deck(std::move(text), false);
      return parse(deck).grid;
    });
  }
  for (const CadFormat format : {CadFormat::step, CadFormat::iges}) {
    try {
      examine_cad_text(format, bytes, "file");
    } catch (const Error&) {
      continue;
    }
  }
  return cells;
}

}  // namespace vem::test
