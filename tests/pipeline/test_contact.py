"""Contact rows, and the jump in both outputs."""
import unittest

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_LINE, VTK_QUADRATIC_QUAD

import harness
from box_meshes import Box
from harness import add_array, cell_array, field, make_grid, messages, output, point_array, points_of, source_of
from verified_cases import block, imbalance, named, probe, solved, wall

ENDS = ["nx < -0.9", "Temperature", "2", "", "nx > 0.9", "Temperature", "0", ""]
# Between those ends of a unit box, with a conductance of 1 at x = 0.5.
STEP = "x < 0.5 ? 2 - x : 1 - x"


def solve(mesh, rows, **settings):
    return pv.VEMSolve(Input=mesh, BoundaryConditions=rows, **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})


def halves(*counts):
    box = Box(*counts)
    return source_of(box.grid({"height": box.points[:, 1]}, part=np.int32(box.centres[:, 0] > 0.5)))


def with_tagged_line(cells, edges):
    """A square in which the lowest edges on x = 0.5 have the tag 5."""
    box = Box(cells, cells)
    first = cells // 2 * (cells + 1)
    box.cells += [(VTK_LINE, [first + j, first + j + 1]) for j in range(edges)]
    return source_of(box.grid(tag=np.int32([1] * cells ** 2 + [5] * edges)))


class Contact(harness.TestCase):
    def assert_each_cell_has_its_side(self, grid, left, right, middle=0.5):
        u, x = point_array(grid, "u"), points_of(grid)[:, 0]
        for index in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(index)
            ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
            np.testing.assert_allclose(u[ids], (left if x[ids].mean() <= middle else right)(x[ids]), atol=1e-7)

    def test_shared_points_are_doubled_with_their_arrays(self):
        for counts, copies in [((4, 3), 4), ((4, 3, 2), 12)]:
            for order, space in [(1, "Full"), (3, "Full"), (3, "Serendipity")]:
                with self.subTest(counts=counts, order=order, space=space), messages() as found:
                    step = solve(halves(*counts), ENDS + ["part == 1", "Contact", "", "1"], Order=order, Space=space,
                                 SampleField=1, EstimateError=1)
                    grid = output(step)
                    self.assertEqual(grid.GetNumberOfPoints(), len(Box(*counts).points) + copies)
                    self.assert_each_cell_has_its_side(grid, lambda x: 2 - x, lambda x: 1 - x)
                    np.testing.assert_array_equal(point_array(grid, "height"), points_of(grid)[:, 1])
                    self.assertAlmostEqual(probe(step, (0.49, 0.5, 0)) - probe(step, (0.51, 0.5, 0)), 1.02, places=6)
                    np.testing.assert_allclose(field(grid, "ContactHeatFlow"), [0, 0, 1, 0], atol=1e-9)
                    self.assertLess(field(grid, "EstimatedError"), 1e-4)
                    self.assertIn("Row 3: area 1, through 1, mean 1\n", step.Summary)
                    self.assertEqual(found(), [])

    def test_the_unknowns_are_those_of_the_two_parts(self):
        grid = output(solve(halves(4, 3), ENDS + ["part == 1", "Contact", "", "1"], Order=2))
        self.assertEqual(field(grid, "DOFs"), 2 * 4 * 7)

    def test_unlike_meshes_keep_their_own_sides(self):
        case = wall()
        for mesh in (source_of(case.data), pv.AgglomerateMesh(Input=source_of(case.data))):
            self.assert_each_cell_has_its_side(output(solved(mesh, case)), lambda x: 100 - case.exact * x / 2,
                                               lambda x: case.exact * (1.5 - x) / 8, 1)

    def test_the_nodes_of_quadratic_cells_are_doubled_too(self):
        points = [(x / 4, y / 2, 0) for x in range(5) for y in range(3)]
        grid = make_grid(points, [(VTK_QUADRATIC_QUAD, [first + i for i in (0, 6, 8, 2, 3, 7, 5, 1)])
                                  for first in (0, 6)])
        add_array(grid.GetCellData(), "part", [0, 1])
        self.assert_each_cell_has_its_side(output(solve(source_of(grid), ENDS + ["part", "Contact", "", "1"])),
                                           lambda x: 2 - x, lambda x: 1 - x)

    def test_a_tag_a_plane_or_the_materials_mark_it(self):
        for mesh, where, table in [(with_tagged_line(4, 4), "tag == 5", []), (halves(4, 4), "abs(x - 0.5) < 1e-6", []),
                                   (halves(4, 4), "1", ["x < 0.5", "1", "", "", ""])]:
            grid = output(solve(mesh, ENDS + [where, "Contact", "", "1"], ExactSolution=STEP, Materials=table))
            self.assertLess(field(grid, "RelativeErrorH1"), 1e-8)
            self.assertAlmostEqual(field(grid, "ContactHeatFlow")[2], 1, places=10)

    def test_a_crack_that_ends_inside(self):
        """By symmetry it is the half that is held at 1 above the crack and insulated along it."""
        cracked = output(solve(with_tagged_line(8, 4), ENDS + ["tag == 5", "Contact", "", "0"], Order=2))
        half = Box(4, 8)
        half.points[:, 0] /= 2
        rows = ENDS[:4] + ["nx > 0.9 && y > 0.5", "Temperature", "1", ""]
        alone = output(solve(source_of(half.grid()), rows, Order=2))
        self.assertAlmostEqual(field(cracked, "BoundaryHeatFlow")[0], field(alone, "BoundaryHeatFlow")[0], places=10)
        self.assertEqual(cracked.GetNumberOfPoints(), 81 + 4)

    def test_only_a_conducting_contact_holds_a_body(self):
        held = output(solve(halves(4, 2), ENDS[:4] + ["part", "Contact", "", "4"], SourceTerm="8 * part"))
        self.assertAlmostEqual(point_array(held, "u").max(), 2 + 2 + 1 + 1, places=10)
        self.assert_fails(solve(halves(4, 2), ENDS[:4] + ["part", "Contact", "", "0"], SourceTerm="part"),
                          "neither cooled", "Contact")

    def test_a_varying_jump_converges_and_is_estimated(self):
        u = 'exp(x - 1) * sin(y) + group("b") * sin(y) / (2 + y)'
        bend = "sin(y) / (2 + y) + 2 * cos(y) / (2 + y)^2 - 2 * sin(y) / (2 + y)^3"
        settings = dict(SourceTerm=f'group("b") * ({bend})', ExactSolution=u, EstimateError=1)
        rows = ["1", "Contact", "", "2 + y", "1", "Temperature", u, ""]
        meshes = [source_of(named(a=block("Tri", n), b=block("Quad", n + 1, origin=(1, 0, 0)))) for n in (6, 12)]
        for order in (1, 2, 3):
            coarse, fine = (output(solve(mesh, rows, Order=order, **settings)) for mesh in meshes)
            error = field(fine, "RelativeErrorH1")
            self.assertGreater(np.log2(field(coarse, "RelativeErrorH1") / error), order - 0.3)
            self.assertTrue(0.4 < field(fine, "EstimatedError") / error < 2.5)
        adapted = output(solve(meshes[0], rows, Tolerance=1e-3, Space="Serendipity", **settings))
        self.assertLess(field(adapted, "RelativeErrorH1"), 2e-3)
        self.assertGreater(len(set(cell_array(adapted, "CellOrder"))), 1)

    def test_the_conductance_may_use_time_and_temperature(self):
        rows = ["part", "Contact", "", "t"]
        step = solve(halves(4, 2), rows, Equation="Heat", TimeScheme="BDF2", TimeSteps=100, Conductivity="1e6", Order=2,
                     InitialValue="1 - 2 * part")
        np.testing.assert_allclose(abs(point_array(output(step, 0, 1), "u")), np.exp(-2), rtol=1e-3)
        # The mean of the two sides is 1.
        grid = output(solve(halves(4, 2), ENDS + ["part", "Contact", "", "T()^2"], ExactSolution=STEP))
        self.assertLess(field(grid, "RelativeErrorH1"), 1e-7)

    @unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
    def test_the_iterative_solver(self):
        case = wall()
        for order, space in [(1, "Full"), (2, "Full"), (3, "Serendipity")]:
            grid = output(solved(source_of(case.data), case, Order=order, Space=space, LinearSolver="Iterative"))
            self.assertLess(max(field(grid, "RelativeErrorL2"), imbalance(grid)), 1e-8)

    def test_doubtful_rows_are_warned_of(self):
        box = Box(4, 4)
        box.cells.append((VTK_LINE, [11, 12]))
        for mesh, where, phrase in [(halves(4, 4), "1", "matches no inner face"),
                                    (halves(4, 4), "part && y < 0.7", "runs through faces"),
                                    (source_of(box.grid(tag=np.int32([1] * 16 + [5]))), "tag == 5", "cannot jump")]:
            with self.subTest(phrase), messages() as found:
                output(solve(mesh, ENDS + [where, "Contact", "", "1"]))
                self.assertIn(phrase, found()[0])

    def test_impossible_conductances_are_refused(self):
        for conductance, phrase in [("-1", "negative"), ("1e20", "perfect contact"), ("", "empty")]:
            step = solve(halves(4, 4), ENDS + ["part", "Contact", "", conductance])
            self.assert_fails(step, "row 3 (coefficient)", phrase)


harness.main()
