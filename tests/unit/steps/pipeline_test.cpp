#include <gtest/gtest.h>
#include <vtkDataArray.h>
#include <vtkFieldData.h>
#include <string>
#include <vector>
#include "tests/support/meshes.hpp"
#include "vem/input/boundary_table.hpp"
#include "vem/steps/agglomerate_grid.hpp"
#include "vem/steps/read_input.hpp"
#include "vem/steps/score_grid.hpp"
#include "vem/steps/solve_session.hpp"

namespace vem::test {
namespace {

TEST(Steps, AProgramDoesWhatTheThreeFiltersDo) {
  std::vector<Grid> grids{write_grid(regular_mesh(3, 4))};
  const auto next_run = [&](int outputs) {
    pipeline::Run run{.input = grids.back()};
    run.outputs.resize(outputs);
    for (int port = outputs - 1; port >= 0; --port) run.outputs[port] = grids.emplace_back(Grid::New());
    return run;
  };
  const auto field = [&](const char* name) {
    return grids.back()->GetFieldData()->GetArray(name)->GetTuple1(0);
  };
  pipeline::Run run = next_run(1);
  pipeline::score_grid(run);
  EXPECT_EQ(field("CellCount"), 64);

  run = next_run(2);
  pipeline::agglomerate_grid(run, {});
  EXPECT_LT(field("CellCount"), 20);

  run = next_run(3);
  pipeline::SolveSession session(pipeline::read_input(run, {}), {});
  session.pose({.source = "8",
                .boundary_conditions = pipeline::read_boundary_table(
                    std::vector<std::string>{"abs(nx) > 0.9", "Temperature", "20", ""}),
                .elsewhere = Elsewhere::insulated},
               {.order = 2}, {}, run);
  session.solve(run);
  EXPECT_NEAR(field("uMax"), 21, 1e-9);
  EXPECT_NEAR(field("BoundaryHeatFlow"), -8, 1e-9);
}

}  // namespace

}  // namespace vem::test
