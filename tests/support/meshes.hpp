#pragma once

#include <vtkUnstructuredGrid.h>

#include <filesystem>
#include <map>

#include "vem/generators/test_mesh.hpp"
#include "vem/import/grid.hpp"

namespace vem::test {

using Grid = vtkSmartPointer<vtkUnstructuredGrid>;

struct Cell {
  int type;
  /// For a polyhedron, VTK's face stream: the number of faces, then each face's size and points.
  std::vector<vtkIdType> ids;
};

Grid make_grid(const std::vector<Vec3>& points, const std::vector<Cell>& cells, int point_type = VTK_DOUBLE);

/// Reads .vtu, .vtk and the formats of vem/io.
Grid load_grid(const std::filesystem::path& path);
/// By its name under the shared folder's meshes/.
Mesh shared_mesh(const std::string& name);
/// The rows of a table in the shared folder's reference/, by column name.
std::vector<std::map<std::string, std::string>> reference_rows(const std::string& name);

Mesh random_mesh(MeshFamily family, int resolution, int seed = 1);
/// Equal squares or cubes that fill the unit square or cube, x running fastest.
CellSoup regular_soup(int dimension, int resolution);
Mesh regular_mesh(int dimension, int resolution);
/// A regular mesh in which seven cells of each 3 × 3 patch form a U, which is not star-shaped. The resolution
/// must be a multiple of three.
Mesh u_shaped_mesh(int dimension, int resolution);
/// The same with three cells of each 2 × 2 patch forming an L.
Mesh l_shaped_mesh(int dimension, int resolution);

/// A rotation by an odd angle about an odd axis.
Vec3 rotated(const Vec3& point);
CellSoup moved(CellSoup soup, const std::function<Vec3(const Vec3&)>& map);

double total_measure(const Mesh& mesh);
double boundary_measure(const Mesh& mesh);

/// The text of the Error that `work` throws, or a note that it threw none.
std::string error_of(const std::function<void()>& work);

}  // namespace vem::test
