#include <gtest/gtest.h>
#include <cmath>
#include <string>
#include <vector>
#include "vem/base/random.hpp"
#include "vem/problem/expression.hpp"

namespace vem::test {
namespace {

TEST(Formula, AgreesWithOnePointAtATime) {
  Random random(3);
  std::vector<Vec3> points(37);
  for (Vec3& p : points) p = {random.uniform(-2, 2), random.uniform(0.1, 2), random.uniform(-1, 1)};
  int batches = 0;
  for (const std::string text :
       {"-x^2 + 2^-y", "2^y^2 - x/y/3", "x^3 - x^4 + y^2.5", "sin(pi*x) * cos(y) - tan(z)",
        "exp(-x*t) + sqrt(y)", "log(y) + t", "x - y - z * -t", "tanh(x) + atan(z) + asin(z) - acos(z)",
        "min(x, y, z) + abs(x)", "7"}) {
    Expression expression("Test", text, std::vector<std::string>{"x", "y", "z", "t"});
    expression[3] = 0.3;
    const auto batch = expression.evaluate(points);
    const std::vector<double> values(batch.begin(), batch.end());
    batches += values.size() == points.size() ? 1 : 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (int axis = 0; axis < 3; ++axis) expression[axis] = points[i][axis];
      EXPECT_NEAR(values[i], expression.evaluate(), 1e-13 * (1 + std::abs(values[i]))) << text;
    }
  }
  EXPECT_GE(batches, 8);
}

}  // namespace
}  // namespace vem::test
