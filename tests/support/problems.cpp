#include "tests/support/problems.hpp"

namespace vem::test {

Problem bubble_problem(int dimension) {
  if (dimension == 2) {
    return {.source = "32*(x*(1-x)+y*(1-y))",
            .exact_solution = "16*x*y*(1-x)*(1-y)",
            .exact_gradient = {"16*(1-2*x)*y*(1-y)", "16*(1-2*y)*x*(1-x)", "0"}};
  }
  return {.source = "-12.8*(y*(y-1)*z*(z-1)+x*(x-1)*z*(z-1)+x*(x-1)*y*(y-1))",
          .exact_solution = "6.4*x*y*z*(x-1)*(y-1)*(z-1)",
          .exact_gradient = {"6.4*(2*x-1)*y*(y-1)*z*(z-1)", "6.4*(2*y-1)*x*(x-1)*z*(z-1)",
                             "6.4*(2*z-1)*x*(x-1)*y*(y-1)"}};
}

Problem patch_problem(int dimension, int degree) {
  // The sum of the powers of two linear forms.
  const std::array<Vec3, 2> slopes{Vec3{0.7, -0.4, dimension == 3 ? 0.5 : 0},
                                   Vec3{0.2, 0.9, dimension == 3 ? -0.6 : 0}};
  Problem problem{.source = "0", .exact_solution = "0", .exact_gradient = {"0", "0", "0"}};
  for (const Vec3& slope : slopes) {
    const std::string form = message("(0.3+(", slope.x, ")*x+(", slope.y, ")*y+(", slope.z, ")*z)^");
    problem.exact_solution += message("+", form, degree);
    for (int axis = 0; axis < 3; ++axis)
      problem.exact_gradient[axis] += message("+(", degree * slope[axis], ")*", form, degree - 1);
    if (degree > 1)
      problem.source += message("-", degree * (degree - 1) * squared_norm(slope), "*", form, degree - 2);
  }
  problem.boundary_value = problem.exact_solution;
  return problem;
}

double rate(const Mesh& coarse, double coarse_error, const Mesh& fine, double fine_error) {
  return coarse.dimension * std::log(coarse_error / fine_error) /
         std::log(static_cast<double>(fine.cell_count()) / coarse.cell_count());
}

}  // namespace vem::test
