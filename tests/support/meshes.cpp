#include "tests/support/meshes.hpp"

#include <vtkUnstructuredGridReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <fstream>

#include "tests/support/paths.hpp"
#include "vem/agglomeration/coarsen.hpp"
#include "vem/io/mesh_files.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

template <class Reader>
Grid read_with(const std::filesystem::path& path) {
  vtkNew<Reader> reader;
  reader->SetFileName(path.c_str());
  reader->Update();
  return reader->GetOutput();
}

std::vector<std::string> split_at_commas(const std::string& line) {
  std::vector<std::string> fields;
  std::istringstream stream(line);
  for (std::string field; std::getline(stream, field, ',');) fields.push_back(field);
  return fields;
}

/// Merges the cells of each patch for which in_shape(i, j) holds.
Mesh patterned_mesh(int dimension, int resolution, int patch, const std::function<bool(int, int)>& in_shape) {
  const Mesh fine = regular_mesh(dimension, resolution);
  std::vector<Index> labels(fine.cell_count());
  for (Index cell = 0; cell < fine.cell_count(); ++cell) {
    const int i = cell % patch;
    const int j = cell / resolution % patch;
    labels[cell] = in_shape(i, j) ? cell - i - j * resolution : cell;
  }
  return coarsen(fine, labels, {}, {}).mesh;
}

}  // namespace

Grid make_grid(const std::vector<Vec3>& points, const std::vector<Cell>& cells, int point_type) {
  vtkNew<vtkPoints> coordinates;
  coordinates->SetDataType(point_type);
  for (const Vec3& point : points) coordinates->InsertNextPoint(point.x, point.y, point.z);
  auto grid = Grid::New();
  grid->SetPoints(coordinates);
  grid->Allocate();
  for (const auto& [type, ids] : cells) {
    if (type == VTK_POLYHEDRON) {
      grid->InsertNextCell(type, ids[0], ids.data() + 1);
    } else {
      grid->InsertNextCell(type, count(ids), ids.data());
    }
  }
  return grid;
}

Grid load_grid(const std::filesystem::path& path) {
  if (path.extension() == ".vtu") return read_with<vtkXMLUnstructuredGridReader>(path);
  if (path.extension() == ".vtk") return read_with<vtkUnstructuredGridReader>(path);
  return write_grid(read_mesh_file(path));
}

Mesh shared_mesh(const std::string& name) { return read_grid(*load_grid(shared_dir() / "meshes" / name)); }

std::vector<std::map<std::string, std::string>> reference_rows(const std::string& name) {
  std::ifstream file(shared_dir() / "reference" / name);
  std::vector<std::string> columns;
  std::vector<std::map<std::string, std::string>> rows;
  for (std::string line; std::getline(file, line);) {
    std::erase(line, '\r');
    const std::vector<std::string> fields = split_at_commas(line);
    if (columns.empty()) {
      columns = fields;
      continue;
    }
    rows.emplace_back();
    for (std::size_t i = 0; i < fields.size(); ++i) rows.back()[columns[i]] = fields[i];
  }
  return rows;
}

Mesh random_mesh(MeshFamily family, int resolution, int seed) {
  return connect(make_test_mesh({family, resolution, seed}));
}

CellSoup regular_soup(int dimension, int resolution) {
  const auto snap = [&](double x) { return std::round(x * resolution) / resolution; };
  return moved(make_test_mesh({dimension == 2 ? MeshFamily::quad : MeshFamily::hex, resolution}),
               [&](const Vec3& p) {
                 return Vec3{snap(p.x), snap(p.y), snap(p.z)};
               });
}

Mesh regular_mesh(int dimension, int resolution) { return connect(regular_soup(dimension, resolution)); }

Mesh u_shaped_mesh(int dimension, int resolution) {
  return patterned_mesh(dimension, resolution, 3, [](int i, int j) { return i != 1 || j == 0; });
}

Mesh l_shaped_mesh(int dimension, int resolution) {
  return patterned_mesh(dimension, resolution, 2, [](int i, int j) { return i == 0 || j == 0; });
}

Vec3 rotated(const Vec3& point) {
  const Vec3 axis = normalized({1, 2, 3});
  constexpr double angle = 0.83;
  return std::cos(angle) * point + std::sin(angle) * cross(axis, point) +
         (1 - std::cos(angle)) * dot(axis, point) * axis;
}

CellSoup moved(CellSoup soup, const std::function<Vec3(const Vec3&)>& map) {
  for (Vec3& point : soup.points) point = map(point);
  return soup;
}

double total_measure(const Mesh& mesh) {
  double sum = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) sum += cell_measure(mesh, cell);
  return sum;
}

double boundary_measure(const Mesh& mesh) {
  double sum = 0;
  for (Index face = 0; face < mesh.face_count(); ++face)
    sum += mesh.is_boundary(face) ? norm(face_vector(mesh, face)) : 0;
  return sum;
}

std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

}  // namespace vem::test
