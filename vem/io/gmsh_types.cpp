#include "vem/io/gmsh_types.hpp"

#include <vtkCellType.h>

#include <array>
#include <initializer_list>
#include <map>
#include <utility>
#include "vem/io/cell_shapes.hpp"

namespace vem {
namespace {

std::map<int, GmshType> list_types() {
  std::map<int, GmshType> types{
      {15, {1, VTK_VERTEX, {0}}},
      {1, {2, VTK_LINE, {0, 1}}},
      {2, {3, VTK_TRIANGLE, {0, 1, 2}}},
      {3, {4, VTK_QUAD, {0, 1, 2, 3}}},
      {4, {4, VTK_TETRA, {0, 1, 2, 3}}},
      {5, {8, VTK_HEXAHEDRON, {0, 1, 2, 3, 4, 5, 6, 7}}},
      {6, {6, VTK_WEDGE, {0, 1, 2, 3, 4, 5}}},
      {7, {5, VTK_PYRAMID, {0, 1, 2, 3, 4}}},
      {8, {3, VTK_QUADRATIC_EDGE, {0, 1, 2}}},
      {9, {6, VTK_QUADRATIC_TRIANGLE, {0, 1, 2, 3, 4, 5}}},
      {16, {8, VTK_QUADRATIC_QUAD, {0, 1, 2, 3, 4, 5, 6, 7}}},
      {10, {9, VTK_BIQUADRATIC_QUAD, {0, 1, 2, 3, 4, 5, 6, 7, 8}}},
      {11, {10, VTK_QUADRATIC_TETRA, {0, 1, 2, 3, 4, 5, 6, 7, 9, 8}}},
      {17, {20, VTK_QUADRATIC_HEXAHEDRON, {0,  1, 2,  3,  4,  5,  6,  7,  8,  11,
                                           13, 9, 16, 18, 19, 17, 10, 12, 14, 15}}},
      {12, {27, VTK_TRIQUADRATIC_HEXAHEDRON, {0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                              19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26}}},
      {18, {15, VTK_QUADRATIC_WEDGE, {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11}}},
      {13,
       {18, VTK_BIQUADRATIC_QUADRATIC_WEDGE, {0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16}}},
      {19, {13, VTK_QUADRATIC_PYRAMID, {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12}}},
      // VTK has no pyramid with a node in its base alone.
      {14, {14, VTK_QUADRATIC_PYRAMID, {0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12}}}};
  if (vtk_mirrors_wedges()) {
    constexpr std::array mirrored{0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15};
    for (const int wedge : {6, 18, 13}) {
      const std::vector<int> order = types.at(wedge).order;
      for (std::size_t i = 0; i < order.size(); ++i) types.at(wedge).order[i] = order[mirrored[i]];
    }
  }
  // The types of orders 3 to 5, complete and incomplete, with their numbers of nodes.
  const auto add_orders = [&](int linear, std::initializer_list<std::pair<int, int>> higher) {
    const GmshType& corners = types.at(linear);
    for (const auto& [number, nodes] : higher) types[number] = {nodes, corners.vtk_type, corners.order, true};
  };
  add_orders(1, {{26, 4}, {27, 5}, {28, 6}});
  add_orders(2, {{21, 10}, {23, 15}, {25, 21}, {20, 9}, {22, 12}, {24, 15}});
  add_orders(3, {{36, 16}, {37, 25}, {38, 36}, {39, 12}, {40, 16}, {41, 20}});
  add_orders(4, {{29, 20}, {30, 35}, {31, 56}, {137, 16}, {32, 22}, {33, 28}});
  add_orders(5, {{92, 64}, {93, 125}, {94, 216}, {99, 32}, {100, 44}, {101, 56}});
  add_orders(6, {{90, 40}, {91, 75}, {106, 126}, {111, 24}, {112, 33}, {113, 42}});
  add_orders(7, {{118, 30}, {119, 55}, {120, 91}, {125, 21}, {126, 29}, {127, 37}});
  return types;
}

}  // namespace

const GmshType* find_gmsh_type(int number) {
  static const std::map<int, GmshType> types = list_types();
  const auto found = types.find(number);
  return found == types.end() ? nullptr : &found->second;
}

}  // namespace vem
