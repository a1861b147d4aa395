#pragma once

#include <vector>

namespace vem {

/// One of Gmsh's element types, and the VTK cell that it becomes.
struct GmshType {
  int nodes;
  int vtk_type;
  /// For each point of the VTK cell, the element's node. Above order 2 these are the corners alone.
  std::vector<int> order;
  bool is_above_order_two = false;
};

/// Null for a type that is not read.
const GmshType* find_gmsh_type(int number);

}  // namespace vem
