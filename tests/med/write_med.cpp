// write_med FILE: writes the nodes, the blocks of cells and the named families that foreign_files.py sends
// it.
#include <med.h>

#include <iostream>
#include <string>
#include <vector>

namespace {

template <class Number>
std::vector<Number> take(std::size_t size) {
  std::vector<Number> numbers(size);
  for (Number& number : numbers) std::cin >> number;
  return numbers;
}

}  // namespace

int main(int /*size*/, char** arguments) {
  const med_idt file = MEDfileOpen(arguments[1], MED_ACC_CREAT);
  const std::string blank(3 * static_cast<std::size_t>(MED_SNAME_SIZE), ' ');
  med_err status = MEDmeshCr(file, "mesh", 3, 3, MED_UNSTRUCTURED_MESH, "", "", MED_SORT_DTIT, MED_CARTESIAN,
                             blank.c_str(), blank.c_str());
  const med_int nodes = take<med_int>(1)[0];
  status |= MEDmeshNodeCoordinateWr(file, "mesh", MED_NO_DT, MED_NO_IT, 0, MED_FULL_INTERLACE, nodes,
                                    take<med_float>(3 * static_cast<std::size_t>(nodes)).data());
  for (med_int left = take<med_int>(1)[0]; left > 0; --left) {
    const auto type = static_cast<med_geometry_type>(take<med_int>(1)[0]);
    const med_int cells = take<med_int>(1)[0];
    const std::vector<med_int> families = take<med_int>(cells);
    status |= MEDmeshElementConnectivityWr(file, "mesh", MED_NO_DT, MED_NO_IT, 0, MED_CELL, type, MED_NODAL,
                                           MED_FULL_INTERLACE, cells,
                                           take<med_int>(families.size() * (type % 100)).data());
    status |= MEDmeshEntityFamilyNumberWr(file, "mesh", MED_NO_DT, MED_NO_IT, MED_CELL, type, cells,
                                          families.data());
  }
  med_int family = 0;
  for (std::string name; std::getline(std::cin >> family >> std::ws, name);) {
    name.resize(MED_LNAME_SIZE, ' ');
    status |= MEDfamilyCr(file, "mesh", ("family" + std::to_string(family)).c_str(), family, 1, name.c_str());
  }
  return (status | MEDfileClose(file)) == 0 ? 0 : 1;
}
