#include "vem/solver/settings.hpp"
#include <gtest/gtest.h>
#include <functional>

namespace vem::test {
namespace {

TEST(Settings, EachResultDependsOnItsOwn) {
  const Settings start{{.source = R"(table("f", x))",
                        .boundary_conditions = {{"1", BoundaryType::robin, "1", "2"}},
                        .tables = {{"f", "0,1"}}}};
  const auto outdates = [&](const std::function<void(Settings&)>& change) {
    Settings changed = start;
    change(changed);
    int results = 0;
    for (const auto part :
         {what_the_solution_depends_on, what_the_source_depends_on, what_the_matrix_depends_on})
      results += part(changed) != part(start) ? 1 : 0;
    return results;
  };
  EXPECT_EQ(outdates([](Settings& own) { own.options.estimate_error = true; }), 0);
  EXPECT_EQ(outdates([](Settings& own) { own.problem.end_time = own.problem.steady_time = 5; }), 0);
  EXPECT_EQ(outdates([](Settings& own) { own.problem.boundary_conditions[0].value += '0'; }), 1);
  EXPECT_EQ(outdates([](Settings& own) { own.problem.tables[0] = {"f", "0,2"}; }), 2);
  EXPECT_EQ(outdates([](Settings& own) { own.problem.boundary_conditions[0].coefficient += '0'; }), 3);
  EXPECT_EQ(outdates([](Settings& own) { own.options.quadrature_degree = 9; }), 3);
}

}  // namespace

}  // namespace vem::test
