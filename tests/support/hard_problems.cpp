#include "tests/support/hard_problems.hpp"

#include "vem/agglomeration/agglomerate.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

Mesh mirrored(const CellSoup& soup, const std::vector<std::array<double, 2>>& signs) {
  CellSoup all{soup.dimension};
  for (const auto& [x, y] : signs) {
    const Index first = count(all.points);
    for (const Vec3& p : soup.points) all.points.push_back({x * p.x, y * p.y, p.z});
    for (Index cell = 0; cell < soup.cell_count(); ++cell) {
      for (Index polygon = soup.begin(cell); polygon < soup.begin(cell + 1); ++polygon) {
        for (const Index point : soup.polygons[polygon]) all.polygons.values.push_back(first + point);
        all.polygons.close_list();
      }
      if (soup.dimension == 3) all.close_polyhedron();
    }
  }
  return read_grid(*write_grid(all));
}

Problem problem_of(HardProblem::Kind kind, int dimension) {
  const std::string z = dimension == 3 ? "z" : "0";
  if (kind == HardProblem::Kind::smooth) {
    const std::string u = "sin(4*x + 1) * sin(3*y + 2) * cos(2*" + z + ")";
    return {.source = message(dimension == 3 ? 29 : 25, " * ", u), .boundary_value = u, .exact_solution = u};
  }
  if (kind == HardProblem::Kind::peaked) {
    const std::string r2 = message("((x - 0.43)^2 + (y - 0.54)^2", dimension == 3 ? " + (z - 0.47)^2)" : ")");
    const double a = dimension == 3 ? 60 : 200;
    const std::string u = message("exp(-", a, " * ", r2, ")");
    return {.source = message("(", 2 * dimension * a, " - ", 4 * a * a, " * ", r2, ") * ", u),
            .boundary_value = u,
            .exact_solution = u};
  }
  if (kind == HardProblem::Kind::l_shaped) {
    const std::string u = "(x^2 + y^2)^(1/3) * cos(2/3 * atan2(y - x, x + y))";
    return {.source = "0", .boundary_value = u, .exact_solution = u};
  }
  // K u is smooth, and u is zero on the interface.
  const std::string ku = "sin(3*x) * cos(2*y + " + z + ")";
  return {.source = message(dimension == 3 ? 14 : 13, " * ", ku),
          .conductivity = "k",
          .boundary_value = ku + " / k",
          .exact_solution = ku + " / k"};
}

}  // namespace

HardProblem::HardProblem(Kind kind, MeshFamily family, int resolution, double merge_percent) {
  std::vector<std::array<double, 2>> copies{{1, 1}};
  if (kind == Kind::l_shaped || kind == Kind::two_materials) copies.push_back({-1, 1});
  if (kind == Kind::l_shaped) copies.push_back({1, -1});
  mesh = mirrored(make_test_mesh({family, resolution}), copies);
  const auto is_metal = [&](Index cell) {
    return kind == Kind::two_materials && cell_moments(mesh, cell).centroid.x > 0;
  };
  AgglomerateOptions merging{.target_percent = merge_percent};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) merging.regions.push_back(is_metal(cell) ? 1 : 0);
  mesh = agglomerate(mesh, merging).mesh;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) conductivities.push_back(is_metal(cell) ? 1000 : 1);
  problem = problem_of(kind, mesh.dimension);
  problem.arrays = {{"k", 1, false, [this](Index cell, int /*component*/) { return conductivities[cell]; }}};
}

double HardProblem::error_energy(const Solution& solution) const {
  double sum = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    sum += conductivities[cell] * std::pow(solution.errors->cell_h1[cell], 2);
  return sum;
}

double HardProblem::relative_error(const Solution& solution) const {
  // The metal has a thousandth of the energy and less of the plain norm, so the two norms of u agree to 0.1%.
  double plain = 0;
  for (const double error : solution.errors->cell_h1) plain += error * error;
  return solution.errors->relative_h1 * std::sqrt(error_energy(solution) / plain);
}

}  // namespace vem::test
