#include <med.h>
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

// paravem-read-med INPUT OUTPUT: turns the first mesh of a MED file into the plain lists that vem/io/med.cpp
// reads. It is a program of its own because the MED library and HDF5 print, and may crash on a damaged file.
namespace {

using Integers = std::vector<med_int>;

void check(med_int result, const std::string& what) {
  if (result < 0) throw std::runtime_error("the MED library cannot read " + what + ". The file is damaged.");
}

std::string trimmed(const char* text, std::size_t width) {
  std::string name(text, strnlen(text, width));
  name.erase(name.find_last_not_of(' ') + 1);
  return name;
}

class Converter {
 public:
  Converter(const char* input, const char* output)
      : file_(MEDfileOpen(input, MED_ACC_RDONLY)), output_(output, std::ios::binary) {}

  void convert() {
    check(file_ < 0 ? -1 : 0, "its header");
    read_header();
    convert_nodes();
    for (const med_geometry_type type :
         {MED_POINT1,  MED_SEG2,    MED_SEG3,   MED_TRIA3,   MED_TRIA6,  MED_TRIA7,  MED_QUAD4,
          MED_QUAD8,   MED_QUAD9,   MED_TETRA4, MED_TETRA10, MED_PYRA5,  MED_PYRA13, MED_PENTA6,
          MED_PENTA15, MED_PENTA18, MED_HEXA8,  MED_HEXA20,  MED_HEXA27, MED_OCTA12})
      convert_cells(type);
    for (const med_geometry_type type : {MED_POLYGON, MED_POLYGON2}) convert_polygons(type);
    convert_polyhedra();
    put(0);
    convert_families();
    if (!output_.flush()) throw std::runtime_error("the temporary folder is full.");
  }

 private:
  void put(std::int64_t value) { output_.write(reinterpret_cast<const char*>(&value), sizeof value); }
  void put(const Integers& values) {
    put(std::ssize(values));
    for (const med_int value : values) put(value);
  }
  void put(const std::string& text) {
    put(std::ssize(text));
    output_ << text;
  }

  med_int size_of(med_entity_type entity, med_geometry_type type, med_data_type data) const {
    med_bool has_changed = MED_FALSE;
    med_bool is_transformed = MED_FALSE;
    return std::max<med_int>(
        0, MEDmeshnEntity(file_, name_.data(), step_, iteration_, entity, type, data,
                          entity == MED_NODE ? MED_NO_CMODE : MED_NODAL, &has_changed, &is_transformed));
  }

  void read_header() {
    const med_int meshes = MEDnMesh(file_);
    if (meshes < 1) throw std::runtime_error("the file has no mesh.");
    axes_ = MEDmeshnAxis(file_, 1);
    check(axes_ >= 1 && axes_ <= 3 ? 0 : -1, "its axes");
    std::array<char, MED_COMMENT_SIZE + 1> description{};
    std::array<char, 3 * MED_SNAME_SIZE + 1> time_unit{};
    std::array<char, 3 * MED_SNAME_SIZE + 1> axis_names{};
    std::array<char, 3 * MED_SNAME_SIZE + 1> axis_units{};
    med_int dimension = 0;
    med_int steps = 0;
    med_mesh_type kind{};
    med_sorting_type sorting{};
    med_axis_type system{};
    check(MEDmeshInfo(file_, 1, name_.data(), &axes_, &dimension, &kind, description.data(), time_unit.data(),
                      &sorting, &steps, &system, axis_names.data(), axis_units.data()),
          "its mesh");
    if (kind != MED_UNSTRUCTURED_MESH)
      throw std::runtime_error("its mesh is a structured grid. Export it as an unstructured one.");
    if (system == MED_CYLINDRICAL || system == MED_SPHERICAL)
      throw std::runtime_error("its coordinates are not Cartesian.");
    med_float time = 0;
    check(MEDmeshComputationStepInfo(file_, name_.data(), 1, &step_, &iteration_, &time), "its steps");
    // Eight plain letters, so that no reader takes the lists for UTF-16.
    output_ << "medlists";
    put(trimmed(axis_units.data(), MED_SNAME_SIZE));
    put(meshes - 1);
    put(std::max<med_int>(0, MEDnField(file_)));
  }

  void put_families(med_entity_type entity, med_geometry_type type, med_int size) {
    Integers families(size, 0);
    if (size_of(entity, type, MED_FAMILY_NUMBER) == size)
      check(
          MEDmeshEntityFamilyNumberRd(file_, name_.data(), step_, iteration_, entity, type, families.data()),
          "its groups");
    put(families);
  }

  void convert_nodes() {
    const med_int size = size_of(MED_NODE, MED_NONE, MED_COORDINATE);
    if (size == 0) throw std::runtime_error("its mesh has no nodes.");
    std::vector<med_float> coordinates(static_cast<std::size_t>(size) * axes_);
    check(MEDmeshNodeCoordinateRd(file_, name_.data(), step_, iteration_, MED_FULL_INTERLACE,
                                  coordinates.data()),
          "its nodes");
    put(axes_);
    put_families(MED_NODE, MED_NONE, size);
    output_.write(reinterpret_cast<const char*>(coordinates.data()),
                  std::ssize(coordinates) * static_cast<std::streamsize>(sizeof(med_float)));
  }

  /// The two lists of starts are empty where all cells are alike.
  void put_block(med_geometry_type type, med_int size, const Integers& nodes,
                 const Integers& loop_starts = {}, const Integers& cell_starts = {}) {
    put(type);
    put_families(MED_CELL, type, size);
    for (const Integers* list : {&nodes, &loop_starts, &cell_starts}) put(*list);
  }

  void convert_cells(med_geometry_type type) {
    const med_int size = size_of(MED_CELL, type, MED_CONNECTIVITY);
    if (size == 0) return;
    Integers nodes(static_cast<std::size_t>(size) * (type % 100));
    check(MEDmeshElementConnectivityRd(file_, name_.data(), step_, iteration_, MED_CELL, type, MED_NODAL,
                                       MED_FULL_INTERLACE, nodes.data()),
          "its cells");
    put_block(type, size, nodes);
  }

  void convert_polygons(med_geometry_type type) {
    Integers starts(size_of(MED_CELL, type, MED_INDEX_NODE));
    if (starts.size() < 2) return;
    Integers nodes(size_of(MED_CELL, type, MED_CONNECTIVITY));
    check(MEDmeshPolygon2Rd(file_, name_.data(), step_, iteration_, MED_CELL, type, MED_NODAL, starts.data(),
                            nodes.data()),
          "its polygons");
    put_block(type, static_cast<med_int>(starts.size() - 1), nodes, starts);
  }

  void convert_polyhedra() {
    Integers cell_starts(size_of(MED_CELL, MED_POLYHEDRON, MED_INDEX_FACE));
    if (cell_starts.size() < 2) return;
    Integers face_starts(size_of(MED_CELL, MED_POLYHEDRON, MED_INDEX_NODE));
    Integers nodes(size_of(MED_CELL, MED_POLYHEDRON, MED_CONNECTIVITY));
    check(MEDmeshPolyhedronRd(file_, name_.data(), step_, iteration_, MED_CELL, MED_NODAL, cell_starts.data(),
                              face_starts.data(), nodes.data()),
          "its polyhedra");
    put_block(MED_POLYHEDRON, static_cast<med_int>(cell_starts.size() - 1), nodes, face_starts, cell_starts);
  }

  void convert_families() {
    const med_int families = std::max<med_int>(0, MEDnFamily(file_, name_.data()));
    put(families);
    for (int family = 1; family <= families; ++family) {
      const med_int groups = std::max<med_int>(0, MEDnFamilyGroup(file_, name_.data(), family));
      // Files of version 2 have attributes too, which only this call passes over.
      const std::size_t attributes =
          std::max<med_int>(0, MEDnFamily23Attribute(file_, name_.data(), family)) + 1;
      Integers numbers(attributes);
      Integers values(attributes);
      std::vector<char> descriptions(attributes * MED_COMMENT_SIZE);
      std::vector<char> names(static_cast<std::size_t>(groups) * MED_LNAME_SIZE + 1);
      std::array<char, MED_NAME_SIZE + 1> own_name{};
      med_int number = 0;
      check(MEDfamily23Info(file_, name_.data(), family, own_name.data(), numbers.data(), values.data(),
                            descriptions.data(), &number, names.data()),
            "its groups");
      put(number);
      put(groups);
      for (std::ptrdiff_t group = 0; group < groups; ++group)
        put(trimmed(names.data() + group * MED_LNAME_SIZE, MED_LNAME_SIZE));
    }
  }

  med_idt file_;
  std::ofstream output_;
  std::array<char, MED_NAME_SIZE + 1> name_{};
  med_int axes_ = 0;
  med_int step_ = MED_NO_DT;
  med_int iteration_ = MED_NO_IT;
};

void check_version(const char* input) {
  med_bool is_hdf = MED_FALSE;
  med_bool is_known = MED_FALSE;
  MEDfileCompatibility(input, &is_hdf, &is_known);
  if (is_hdf == MED_FALSE) throw std::runtime_error("it is not a MED file, or it is cut short.");
  if (is_known == MED_FALSE)
    throw std::runtime_error("the MED library " MED_VERSION_STR
                             " does not read its version. Export it as MED 3.3 or 4.0.");
}

}  // namespace

int main(int size, char** arguments) {
  try {
    if (size != 3) throw std::runtime_error("this program is for ParaVEM's own use.");
    check_version(arguments[1]);
    Converter(arguments[1], arguments[2]).convert();
    std::cout << "\ndone\n";
    return 0;
  } catch (const std::exception& error) {
    std::cout << "\nrefused: " << error.what() << '\n';
    return 1;
  }
}
