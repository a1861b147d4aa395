"""EstimateError, Tolerance and ErrorArray as a script sees them."""
import numpy as np
from paraview import simple as pv

import harness
from harness import cell_array, field, messages, output, source_of

R2 = "((x - 0.43)^2 + (y - 0.54)^2)"
PEAK = f"exp(-200 * {R2})"
PEAKED = dict(SourceTerm=f"(800 - 160000 * {R2}) * {PEAK}", BoundaryValue=PEAK, ExactSolution=PEAK)
WAVE = "sin(3*x + 1) * exp(3*y)"


def squeezed(mesh, factor):
    step = pv.Transform(Input=mesh)
    step.Transform.Scale = [1, 1, factor]
    return step


class Estimate(harness.TestCase):
    def assert_close_to_truth(self, mesh, time=None, **settings):
        with messages():
            grid = output(pv.VEMSolve(Input=mesh, EstimateError=1, **settings), 0, time)
        estimate = field(grid, "EstimatedError")
        self.assertLess(abs(np.log2(estimate / field(grid, "RelativeErrorH1"))), 1)
        self.assertAlmostEqual(np.linalg.norm(cell_array(grid, "ErrorIndicator")) / estimate, 1)
        self.assertIn("Estimated error: ", field(grid, "Summary"))
        return estimate

    def test_every_kind_of_row(self):
        mesh = pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type="Tri", Resolution=20))
        rows = ["nx > 0.5", "Neumann", "3 * cos(4) * exp(3*y)", "", "ny > 0.5", "Robin", f"1.6 * {WAVE}", "5",
                "1", "Dirichlet", WAVE, ""]
        for order in (1, 2, 3):
            self.assert_close_to_truth(mesh, Order=order, Reaction="2", SourceTerm=f"2 * {WAVE}", ExactSolution=WAVE,
                                       BoundaryConditions=rows)

    def test_flat_tetrahedra_are_seen(self):
        cube = pv.VEMTestMesh(Type="Tet", Resolution=5)
        problem = dict(SourceTerm="0", BoundaryValue=WAVE, ExactSolution=WAVE)
        sound, flat = (self.assert_close_to_truth(mesh, Order=2, **problem) for mesh in (cube, squeezed(cube, 0.05)))
        self.assertGreater(flat, 5 * sound)
        # At order 1 the true error is several times the flux itself, which an estimate below 100% cannot follow.
        with messages() as found:
            grid = output(pv.VEMSolve(Input=squeezed(cube, 0.05), EstimateError=1, **problem))
        self.assertGreater(field(grid, "EstimatedError"), 0.5)
        self.assertIn("The error in the heat flux", "".join(found()))

    def test_the_step_shown_of_a_heat_run(self):
        u = f"(1 + t) * {WAVE}"
        self.assert_close_to_truth(pv.VEMTestMesh(Type="Quad", Resolution=10), 0.5, Order=2, Equation="Heat",
                                   Capacity="50", SourceTerm=f"50 * {WAVE}", BoundaryValue=u, InitialValue=u,
                                   ExactSolution=u)

    def test_an_exact_answer_has_no_error(self):
        mesh = pv.VEMTestMesh(Type="Hex", Resolution=3)
        for u in ("300", "x^2 - y^2"):
            grid = output(pv.VEMSolve(Input=mesh, Order=2, SourceTerm="0", BoundaryValue=u, EstimateError=1))
            self.assertLess(field(grid, "EstimatedError"), 1e-4)

    def test_a_large_error_is_warned_of(self):
        with messages() as found:
            output(pv.VEMSolve(Input=pv.VEMTestMesh(Type="Quad", Resolution=20), EstimateError=1, **PEAKED))
        self.assertRegex("".join(found()), r"estimated at \d\d%, and is largest near \(0\.[34]\d*, 0\.[456]")


class Tolerance(harness.TestCase):
    def test_orders_rise_at_the_peak_and_survive_a_state_file(self):
        pv.VEMSolve(registrationName="adapted", Input=pv.VEMTestMesh(Type="Quad", Resolution=16), Tolerance=0.02,
                    Space="Serendipity", SampleField=1, **PEAKED)
        pv.SaveState(str(self.folder / "a.pvsm"))
        pv.Delete(pv.FindSource("adapted"))
        pv.LoadState(str(self.folder / "a.pvsm"))
        step = pv.FindSource("adapted")
        grid = output(step)
        self.assertLess(field(grid, "EstimatedError"), 0.02)
        self.assertLess(field(grid, "RelativeErrorH1"), 0.03)
        self.assertLess(abs(field(grid, "HeatImbalance")), 1e-8)
        orders = cell_array(grid, "CellOrder")
        self.assertEqual(np.median(orders), 1)
        self.assertGreater(orders[cell_array(grid, "uMean").argmax()], 2)
        self.assertRegex(field(grid, "Summary"), r"Round 2: [\d,]+ DOFs, error .*%\n  peak moved by ")
        self.assertAlmostEqual(harness.point_array(output(step, 1), "u").max(), 1, delta=0.05)

    def test_unlike_orders_conform(self):
        # Every order holds the linear part exactly, so adding it may change nothing else.
        for kind, resolution, tolerance in [("Tri", 12, 0.05), ("Hex", 6, 0.1)]:
            mesh = pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type=kind, Resolution=resolution), TargetPercent=50)
            for space in ("Full", "Serendipity"):
                bump = "1e-6 * exp(-30 * (x^2 + y^2))"
                grid = output(pv.VEMSolve(Input=mesh, Space=space, Tolerance=1e-6 * tolerance, SourceTerm="0",
                                          BoundaryValue=f"x - y / 2 + {bump}", ExactSolution="x - y / 2"))
                self.assertGreater(len(set(cell_array(grid, "CellOrder"))), 1)
                self.assertLess(field(grid, "RelativeErrorH1"), 3e-6)

    def test_a_singular_corner_ends_the_rounds_and_is_named(self):
        rows = ["ny < -0.5 && x < 0.5", "Dirichlet", "0", ""] + harness.INSULATED
        plane = pv.Plane(Origin=[0, 0, 0], Point1=[1, 0, 0], Point2=[0, 1, 0], XResolution=10, YResolution=10)
        with messages() as found:
            grid = output(pv.VEMSolve(Input=plane, Tolerance=1e-4, SplitCells=0, BoundaryConditions=rows))
        self.assertEqual(len(found()), 1)
        self.assertRegex(found()[0], r"out of reach.*finer near \(0\.[45]5, 0\.05")
        self.assertLess(field(grid, "Summary").count("Round"), 9)


class GuidedMerging(harness.TestCase):
    def test_it_halves_the_error_at_a_peak(self):
        for kind, method in [("Tri", "Quality"), ("Quad", "Quality"), ("Quad", "METIS")]:
            mesh = pv.VEMTestMesh(Type=kind, Resolution=60)
            first = pv.VEMSolve(Input=mesh, EstimateError=1, **PEAKED)
            with messages():
                plain, guided = (pv.AgglomerateMesh(Input=first, TargetPercent=5, Method=method, ErrorArray=name)
                                 for name in ("None", "ErrorIndicator"))
                errors = [field(output(pv.VEMSolve(Input=merged, Order=2, **PEAKED)), "RelativeErrorH1")
                          for merged in (plain, guided)]
            self.assertLess(errors[1], errors[0] / 2, (kind, method))
            self.assertLess(field(output(guided), "CellCount"), 1.1 * field(output(plain), "CellCount"))
            self.assertFalse(output(guided).GetFieldData().HasArray("EstimatedError"))

    def test_odd_arrays(self):
        grid = output(pv.VEMTestMesh(Type="Quad", Resolution=10))
        cells = np.arange(grid.GetNumberOfCells())
        for name, values in [("zero", 0.0 * cells), ("one cell", 1.0 * (cells == 7)),
                             ("bad", np.where(cells == 3, np.nan, 1))]:
            harness.add_array(grid.GetCellData(), name, values)

        def merge(name):
            return output(pv.AgglomerateMesh(Input=source_of(grid), ErrorArray=name, DetectRegions=0))

        for name in ("zero", "one cell"):
            self.assertEqual(field(merge(name), "CellCount"), 20)
        with messages():
            self.assertIn("is nan in cell 3", field(merge("bad"), "Error"))
            self.assertIn("no cell array", field(merge("absent"), "Error"))


harness.main()
