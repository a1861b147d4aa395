#include "tests/support/unions.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/import/sharing.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

void expect_faithful_cut(int seed) {
  RandomUnion model = random_union(seed);
  model.options.layers = seed % 25 == 0 ? 2 : seed % 5 == 0 ? 1 : 0;
  const CutMesh result = cut(model.mesh, model.options);
  CellWriter cells;
  add_cells(disconnect(result.mesh), cells);
  const bool is_float = model.options.rounds_to_float;
  const Import read =
      import_grid(*vem::make_grid(result.mesh.points, cells, is_float ? VTK_FLOAT : VTK_DOUBLE));
  // Solids may miss each other by a hair, and then the input has such a gap too.
  if (!read.warnings.empty()) {
    EXPECT_THAT(boundary_contacts(model.mesh), testing::Not(IsEmpty())) << read.warnings[0];
    EXPECT_THAT(result.warnings, testing::Not(IsEmpty()));
  }

  std::array<double, 2> volumes{};
  std::array<double, 4> areas{};
  for (Index cell = 0; cell < model.mesh.cell_count(); ++cell)
    volumes[model.options.regions.empty() ? 0 : model.options.regions[cell]] +=
        cell_measure(model.mesh, cell);
  for (Index face = 0; face < model.mesh.face_count(); ++face) {
    if (model.mesh.is_boundary(face))
      areas[model.options.face_tags[face]] += norm(face_vector(model.mesh, face));
  }
  for (Index cell = 0; cell < read.mesh.cell_count(); ++cell)
    volumes[result.cell_regions[cell]] -= cell_measure(read.mesh, cell);
  Index concave_faces = 0;
  for (Index face = 0; face < result.mesh.face_count(); ++face) {
    concave_faces +=
        is_convex(result.mesh.points, result.mesh.face_vertices[face], is_float ? 1e-6 : 1e-11) ? 0 : 1;
    if (!result.mesh.is_boundary(face)) continue;
    areas[model.options.face_tags[result.wall_faces[result.face_walls[face]][0]]] -=
        norm(face_vector(result.mesh, face));
  }
  EXPECT_EQ(concave_faces, 0);
  for (const double rest : volumes) EXPECT_NEAR(rest, 0, is_float ? 1e-7 : 1e-13);
  for (const double rest : areas) EXPECT_NEAR(rest, 0, is_float ? 1e-6 : 1e-12);
  const Solution solution =
      solve(read.mesh, {.source = "0", .boundary_value = "x + 2 * y - z"}, {.order = 1});
  double worst = 0;
  for (Index vertex = 0; vertex < read.mesh.vertex_count(); ++vertex)
    worst =
        std::max(worst, std::abs(solution.vertex_values[vertex] - dot(read.mesh.points[vertex], {1, 2, -1})));
  // Many cells have no inner vertex, but their fluxes show whether their faces close.
  double squares = 0;
  for (Index cell = 0; cell < read.mesh.cell_count(); ++cell)
    squares += cell_measure(read.mesh, cell) * squared_norm(solution.cell_fluxes[cell] + Vec3{1, 2, -1});
  EXPECT_LT(worst, is_float ? 1e-5 : 1e-11);
  EXPECT_LT(std::sqrt(squares / total_measure(read.mesh) / 6), is_float ? 1e-4 : 1e-10);
}

TEST(Cut, AThousandRandomUnionsKeepTheirMeasuresAndPassThePatchTest) {
#ifdef __SANITIZE_ADDRESS__
  constexpr int stride = 10;
#else
  constexpr int stride = 1;
#endif
  for (int seed = 0; seed < 1000; seed += stride) {
    SCOPED_TRACE(message("seed ", seed));
    EXPECT_NO_THROW(expect_faithful_cut(seed));
  }
}

}  // namespace
}  // namespace vem::test
