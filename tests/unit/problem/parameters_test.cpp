#include "vem/problem/parameters.hpp"
#include <gtest/gtest.h>
#include <array>

namespace vem::test {
namespace {

TEST(Parameters, StandInEveryEntryButNotInNames) {
  Problem problem{.source = "2 - $2^2", .conductivity = "[$1, $1, 1e-3]", .reaction = "$3 + $12"};
  problem.boundary_conditions = {{"group(\"$1\") && x < $1", BoundaryType::robin, "$2", "$1"}};
  put_in_parameters(std::array{0.1, -3.0}, problem);
  EXPECT_EQ(problem.source, "2 - (-3)^2");
  EXPECT_EQ(problem.conductivity, "[(0.1), (0.1), 1e-3]");
  EXPECT_EQ(problem.reaction, "$3 + $12");
  EXPECT_EQ(problem.boundary_conditions[0],
            (BoundaryCondition{"group(\"$1\") && x < (0.1)", BoundaryType::robin, "(-3)", "(0.1)"}));
}

}  // namespace

}  // namespace vem::test
