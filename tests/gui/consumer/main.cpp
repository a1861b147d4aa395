#include <iostream>

#include "vem/agglomeration/agglomerate.hpp"
#include "vem/generators/test_mesh.hpp"
#include "vem/solver/solve.hpp"

int main() {
  const vem::Mesh mesh = vem::connect(vem::make_test_mesh({vem::MeshFamily::tet, 5}));
  const vem::Agglomeration coarse = vem::agglomerate(mesh, {.target_percent = 20});
  const vem::Problem problem{.source = "-6 * x", .boundary_value = "x^3", .exact_solution = "x^3"};
  std::cout << vem::solve(coarse.mesh, problem, {.order = 3}).errors->relative_l2 << '\n';
}
