#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"

namespace vem::test {
namespace {

// Two random meshes give a rate only to within this.
constexpr double rate_scatter = 0.3;

void expect_optimal_rates(const Mesh& coarse, const Mesh& fine, const Problem& problem,
                          Stabilization stabilization = Stabilization::automatic, Space space = Space::full) {
  for (int order = space == Space::full ? 1 : 2; order <= 3; ++order) {
    const SolveOptions options{
        .order = order, .stabilization = stabilization, .quadrature_degree = 2 * order + 3, .space = space};
    const Errors before = *solve(coarse, problem, options).errors;
    const Errors after = *solve(fine, problem, options).errors;
    EXPECT_GT(rate(coarse, before.relative_l2, fine, after.relative_l2), order + 1 - rate_scatter)
        << "order " << order;
    EXPECT_GT(rate(coarse, before.relative_h1, fine, after.relative_h1), order - rate_scatter)
        << "order " << order;
  }
}

TEST(Rates, AreOptimalOnTheFourFamiliesAndTheirAgglomerates) {
  for (const auto& [family, low, high] : {std::tuple{MeshFamily::tri, 16, 48},
                                          {MeshFamily::quad, 24, 64},
                                          {MeshFamily::tet, 8, 15},
                                          {MeshFamily::hex, 10, 20}}) {
    SCOPED_TRACE(static_cast<int>(family));
    const Mesh coarse = random_mesh(family, low);
    const Mesh fine = random_mesh(family, high);
    const Problem problem = bubble_problem(fine.dimension);
    expect_optimal_rates(coarse, fine, problem);
    expect_optimal_rates(agglomerate(coarse).mesh, agglomerate(fine).mesh, problem, Stabilization::dofi_dofi);
    const AgglomerateOptions metis{.method = AgglomerationMethod::metis};
    expect_optimal_rates(agglomerate(coarse, metis).mesh, agglomerate(fine, metis).mesh, problem);
  }
}

TEST(Rates, AreOptimalWithSerendipity) {
  for (const auto& [family, low, high] : {std::tuple{MeshFamily::tri, 16, 48},
                                          {MeshFamily::quad, 24, 64},
                                          {MeshFamily::tet, 8, 15},
                                          {MeshFamily::hex, 8, 16},
                                          {MeshFamily::voronoi, 5, 9}}) {
    SCOPED_TRACE(static_cast<int>(family));
    const Mesh coarse = random_mesh(family, low);
    const Mesh fine = random_mesh(family, high);
    const Problem problem = bubble_problem(fine.dimension);
    expect_optimal_rates(coarse, fine, problem, Stabilization::automatic, Space::serendipity);
    expect_optimal_rates(agglomerate(coarse).mesh, agglomerate(fine).mesh, problem, Stabilization::automatic,
                         Space::serendipity);
  }
}

/// Problems whose solution is u = sin(a·x + 1), with a = (2, 1.5, 1) or its first two components.
std::map<std::string, Problem> manufactured_problems(int dimension) {
  const Vec3 a{2, 1.5, dimension == 3 ? 1.0 : 0.0};
  const std::string angle = message("(2*x + 1.5*y + ", a.z, "*z + 1)");
  const std::string u = "sin" + angle;
  const std::string slope = "cos" + angle;
  const std::string outflow = message("(2*nx + 1.5*ny + ", a.z, "*nz) * ", slope);
  const Problem base{.source = message(squared_norm(a), " * ", u),
                     .boundary_value = u,
                     .exact_solution = u,
                     .exact_gradient = {"2 * " + slope, "1.5 * " + slope, message(a.z, " * ", slope)}};
  std::map<std::string, Problem> problems;
  for (const char* name : {"Dirichlet", "Neumann", "Robin", "variable K", "anisotropic K"})
    problems[name] = base;
  problems["Neumann"].boundary_conditions = {{"1", BoundaryType::neumann, outflow}};
  problems["Neumann"].reaction = "5 + x";
  problems["Neumann"].source += " + (5 + x) * " + u;
  problems["Robin"].boundary_conditions = {
      {"1", BoundaryType::robin, u + " + " + outflow + " / (2 + y)", "2 + y"}};
  problems["variable K"].conductivity = "exp(x)";
  problems["variable K"].source = "exp(x) * (" + base.source + " - 2 * " + slope + ")";
  Problem& anisotropic = problems["anisotropic K"];
  anisotropic.conductivity = "K";
  anisotropic.arrays = {{"K", 6, false, [](Index /*cell*/, int component) {
                           return std::array{10.0, 1.0, 2.0, 2.0, 0.0, 0.0}[component];
                         }}};
  anisotropic.source = message(10 * a.x * a.x + a.y * a.y + 2 * a.z * a.z + 4 * a.x * a.y, " * ", u);
  return problems;
}

TEST(Rates, AreOptimalForEachKindOfDataOnAgglomerates) {
  for (const auto& [family, low, high] : {std::tuple{MeshFamily::tri, 16, 48}, {MeshFamily::tet, 8, 15}}) {
    const Mesh coarse = agglomerate(random_mesh(family, low)).mesh;
    const Mesh fine = agglomerate(random_mesh(family, high)).mesh;
    for (const auto& [name, problem] : manufactured_problems(fine.dimension)) {
      SCOPED_TRACE(message(name, " in ", fine.dimension, "D"));
      expect_optimal_rates(coarse, fine, problem);
    }
  }
}

TEST(Rates, IterationCountsStayNearlyFlat) {
  for (int order = 1; order <= 3; ++order) {
    const auto iterations = [&](int resolution) {
      return solve(regular_mesh(3, resolution), {},
                   {.order = order, .linear_solver = LinearSolverChoice::iterative})
          .iterations;
    };
    EXPECT_LE(iterations(16), 1.3 * iterations(8) + 2) << "order " << order;
  }
}

}  // namespace
}  // namespace vem::test
