#include "tests/support/plates.hpp"

#include <iomanip>

#include "vem/agglomeration/agglomerate.hpp"
#include "vem/base/random.hpp"

namespace vem::test {
namespace {

std::array<Vec3, 3> random_axes(Random& random) {
  const auto direction = [&] {
    return Vec3{random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)};
  };
  const Vec3 first = normalized(direction());
  const Vec3 second = normalized(cross(first, direction()));
  return {first, second, cross(first, second)};
}

std::string product_with(const Vec3& axis, const char* prefix) {
  return message(std::setprecision(17), "((", axis.x, ")*", prefix, "x+(", axis.y, ")*", prefix, "y+(",
                 axis.z, ")*", prefix, "z)");
}

Mesh make_mesh(const Plate& plate, const std::array<Vec3, 3>& axes, Random& random) {
  const vtkIdType n = plate.resolution;
  std::array<std::vector<double>, 2> lines;
  for (auto& line : lines) {
    for (int i = 0; i <= n; ++i) line.push_back((i + (i % n == 0 ? 0 : random.uniform(-0.2, 0.2))) / n);
  }
  std::vector<Vec3> points;
  for (int k = 0; k <= plate.layer_count; ++k) {
    const double height =
        (plate.layers == Plate::Layers::boundary_layer ? (1 << k) - 1 : k) / (n * plate.aspect);
    for (const double b : lines[1]) {
      for (const double a : lines[0]) points.push_back(a * axes[0] + b * axes[1] + height * axes[2]);
    }
  }
  std::vector<Cell> cells;
  for (vtkIdType index = 0; index < n * n * plate.layer_count; ++index) {
    const vtkIdType up = (n + 1) * (n + 1);
    const vtkIdType a = index % n + index / n % n * (n + 1) + index / (n * n) * up;
    const vtkIdType b = a + 1;
    const vtkIdType c = a + n + 2;
    const vtkIdType d = a + n + 1;
    if (plate.cells == Plate::Cells::hexahedra || plate.cells == Plate::Cells::merged_hexahedra) {
      cells.push_back({VTK_HEXAHEDRON, {a, b, c, d, a + up, b + up, c + up, d + up}});
    } else {
      cells.push_back({VTK_WEDGE, {a, c, b, a + up, c + up, b + up}});
      cells.push_back({VTK_WEDGE, {a, d, c, a + up, d + up, c + up}});
    }
  }
  return read_grid(*make_grid(points, cells));
}

}  // namespace

Solution Plate::solve(const SolveOptions& options) const {
  Random random(seed);
  const auto axes = random_axes(random);
  Mesh mesh = make_mesh(*this, axes, random);
  std::vector<Index> materials(mesh.cell_count(), 0);
  for (Index cell = 0; cell < mesh.cell_count() && layers == Layers::laminate; ++cell)
    materials[cell] = cell * layer_count / mesh.cell_count() % 2;
  if (cells == Cells::merged_hexahedra || cells == Cells::merged_wedges) {
    Agglomeration merged = agglomerate(mesh, {.regions = materials});
    const std::vector<Index> fine_materials = materials;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell)
      materials[merged.labels[cell]] = fine_materials[cell];
    mesh = std::move(merged.mesh);
  }
  const std::string u = "sin(pi*" + product_with(axes[0], "") + ")*sin(pi*" + product_with(axes[1], "") + ")";
  const NamedArray k{"k", 1, false,
                     [&](Index cell, int /*component*/) { return materials[cell] == 0 ? 1.0 : 100.0; }};
  return vem::solve(
      mesh,
      {.source = "2*pi^2*k*" + u,
       .conductivity = "k",
       .boundary_conditions = {{"abs" + product_with(axes[2], "n") + " > 0.5", BoundaryType::neumann},
                               {"1", BoundaryType::dirichlet}},
       .exact_solution = u,
       .arrays = {k}},
      options);
}

}  // namespace vem::test
