#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include "vem/io/cell_shapes.hpp"

namespace vem {

/// One of the element types of Abaqus and CalculiX.
struct AbaqusType {
  /// Null for one that is not read.
  const CellShape* shape = nullptr;
  bool is_shell = false;
  bool is_axisymmetric = false;

  /// Takes the name in capitals.
  static AbaqusType named(std::string_view name);
  /// Brings the nodes into VTK's order.
  void reorder(std::span<std::int64_t> nodes) const;
};

/// The corners, as bits, of the side that a surface calls S1, E1 and so on. 0 if the cell has no such side.
unsigned abaqus_side(const CellShape& shape, int side);

}  // namespace vem
