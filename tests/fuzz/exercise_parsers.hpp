#pragma once

#include <vtkUnstructuredGrid.h>

#include "vem/import/grid.hpp"
#include "vem/io/formats.hpp"
#include "vem/io/gmsh.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {

/// Gives the bytes to each parser, and what that makes of them to the doorway. For RF, a "%" parts the two
/// files. Returns the number of sound cells found. Only an Error is a proper way to fail.
inline GlobalIndex exercise_parsers(const std::string& bytes) {
  GlobalIndex cells = 0;
  for (int format = 0; format < 4; ++format) {
    const std::size_t split = std::min(format == 2 ? bytes.find('%') : bytes.size(), bytes.size());
    Scanner first(bytes.substr(0, split), "first");
    Scanner second(bytes.substr(std::min(split + 1, bytes.size())), "second");
    try {
      const auto grid = format == 0   ? write_grid(parse_off(first))
                        : format == 1 ? write_grid(parse_ovm(first))
                        : format == 2 ? write_grid(parse_rf(first, second))
                                      : write_grid(parse_gmsh(first));
      cells += summarize(import_grid(*grid, {.tolerate_defects = true}).mesh).cells;
    } catch (const Error&) {
      continue;
    }
  }
  return cells;
}

}  // namespace vem::test
