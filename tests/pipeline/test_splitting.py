"""SplitCells with the other features. A square with a square hole of half its side has four singular corners."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkFiltersGeometry import vtkLinearToQuadraticCellsFilter

import harness
from harness import cell_array, field, messages, output, point_array, points_of, source_of
from parts import box, solved, solver

# Of the frame, by conformal mapping (Bowman, 1953).
SHAPE_FACTOR = 10.23409
INSIDE, OUTSIDE = "nx * x + ny * y < -0.5", "nx * x + ny * y > 0.5"
HELD = [INSIDE, "Temperature", "1", ""], [OUTSIDE, "Temperature", "0", ""]
FINE = dict(Tolerance=0.003, Space="Serendipity")


def frame(*layers):
    return box((4, 4, *layers), (4, 4, 1), (-2, -2, 0), keep=lambda x, y, z: np.maximum(abs(x), abs(y)) > 1)


def flow(grid):
    return field(grid, "BoundaryHeatFlow")[0]


class Splitting(harness.TestCase):
    def split(self, mesh, *rows, **settings):
        grid, warnings = solved(mesh, *rows, **{**FINE, **settings})
        self.assertEqual(warnings, [])
        self.assertIn("more cells", field(grid, "Summary"))
        return grid

    def test_solution_keeps_the_cells_and_field_shows_the_detail(self):
        for layers, tolerance in [((), 0.003), ((1,), 0.01)]:
            step = solver(frame(*layers), *HELD, **{**FINE, "Tolerance": tolerance}, SampleField=1)
            grid, detail = output(step), output(step, 1)
            self.assertAlmostEqual(flow(grid) / SHAPE_FACTOR, 1, delta=3 * tolerance ** 2)
            self.assertEqual((grid.GetNumberOfCells(), len(cell_array(grid, "ErrorIndicator"))), (12, 12))
            self.assertEqual(set(cell_array(detail, "SourceCellId")), set(range(12)))
            # The flux grows without bound toward a corner, from about 1 in the walls.
            self.assertGreater(np.linalg.norm(point_array(detail, "Flux"), axis=1).max(), 5)

    def test_off_it_says_what_would_help(self):
        grid, warnings = solved(frame(), *HELD, SplitCells=0, **FINE)
        self.assertRegex("".join(warnings), "out of reach.*SplitCells is off")
        self.assertGreater(field(grid, "EstimatedError"), 0.01)

    def test_parts_keep_the_material_of_their_cell(self):
        # The line runs through cells, which go by their centres.
        by_place, _ = solved(frame(), *HELD, Materials=["x > 0.7", "5", "", "", ""], **FINE)
        mesh = frame()
        by_array = self.split(source_of(mesh.grid(k=np.where(mesh.centres[:, 0] > 0.7, 5.0, 1.0))), *HELD,
                              Conductivity="k")
        self.assertAlmostEqual(flow(by_place), flow(by_array), places=8)

    def test_a_contact_on_a_line_of_symmetry_passes_nothing(self):
        grid = self.split(frame(), *HELD, ["abs(x) < 1e-9", "Contact", "", "3"])
        self.assertAlmostEqual(flow(grid), SHAPE_FACTOR, delta=3e-4)
        self.assertAlmostEqual(field(grid, "BoundaryArea")[2], 2)
        self.assertEqual(grid.GetNumberOfPoints(), output(source_of(frame().grid())).GetNumberOfPoints() + 4)

    def test_a_contact_at_the_corners_adds_its_resistance(self):
        # A vanishing resistance leaves the frame as it was, and a real one passes what comes in.
        rows = [["x < -1.99", "Temperature", "1", ""], ["x > 1.99", "Temperature", "0", ""]]
        whole = flow(self.split(frame(), *rows))
        joined = self.split(frame(), *rows, ["abs(x - 1) < 1e-9", "Contact", "", "1e7"])
        self.assertAlmostEqual(flow(joined) / whole, 1, delta=1e-4)
        resisted = self.split(frame(), *rows, ["abs(x - 1) < 1e-9", "Contact", "", "2"])
        self.assertAlmostEqual(field(resisted, "ContactHeatFlow")[2], flow(resisted), places=8)
        self.assertAlmostEqual(1 / flow(resisted) - 1 / whole, 1 / (2 * 2), delta=0.02)

    def test_a_heat_run_settles_on_the_steady_answer(self):
        grid = self.split(frame(), *HELD, Equation="Heat", EndTime=20, TimeScheme="Adaptive", time=20, Tolerance=0.01)
        self.assertAlmostEqual(flow(grid), SHAPE_FACTOR, delta=3e-3)

    def test_a_conductivity_in_t_follows_kirchhoff(self):
        self.assertAlmostEqual(flow(self.split(frame(), *HELD, Conductivity="1 + T()")), 1.5 * SHAPE_FACTOR, delta=1e-3)

    def test_another_run_starts_with_its_heat(self):
        first = solver(frame(), *HELD, **FINE)
        before = output(first)
        after, warnings = solved(first, Equation="Heat", InitialValue="u", Order=4, time=0)
        self.assertEqual(warnings, [])
        np.testing.assert_allclose(point_array(after, "u"), point_array(before, "u"), atol=1e-12)
        np.testing.assert_allclose(cell_array(after, "uMean"), cell_array(before, "uMean"), atol=2e-4)

    def test_the_nodes_of_quadratic_cells_get_the_detail(self):
        raised = vtkLinearToQuadraticCellsFilter()
        raised.SetInputData(frame().grid())
        raised.Update()
        grid, _ = solved(source_of(raised.GetOutput()), *HELD, **FINE)
        on_hole = np.abs(points_of(grid)).max(axis=1) == 1
        self.assertEqual(on_hole.sum(), 16)
        np.testing.assert_allclose(point_array(grid, "u")[on_hole], 1, atol=2e-3)

    def test_a_point_array_keeps_the_cells_whole(self):
        heated = pv.Calculator(Input=source_of(frame().grid()), ResultArrayName="q", Function="coordsX")
        with messages() as found:
            grid = output(solver(heated, *HELD, SourceTerm="q", **FINE))
        self.assertRegex("".join(found()), 'SplitCells cannot be used with the point array "q"')
        self.assertNotIn("more cells", field(grid, "Summary"))


harness.main()
