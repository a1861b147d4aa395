"""Heat runs with known answers: adaptive steps, pulses, latent heat, tables, and runs that continue one another."""
import itertools

import numpy as np
from paraview import simple as pv

import harness
from harness import cell_array, field, messages, output, point_array
from parts import assembly, box, solved, solver

LEFT, RIGHT = "nx < -0.9", "nx > 0.9"
ADAPTIVE = dict(Equation="Heat", TimeScheme="Adaptive")
SCHEMES = ("Backward Euler", "BDF2", "Adaptive")
PULSES = "mod(t, 10) > 2 && mod(t, 10) < 2.1 ? 100 : 0"


def held(where, value):
    return [where, "Temperature", str(value), ""]


def level(end, *rows, **settings):
    """The mean temperature of a unit square, and the warnings."""
    grid, warnings = solved(box((2, 2)), *rows, time=end, **{"Equation": "Heat", "EndTime": end, **settings})
    return cell_array(grid, "uMean").mean(), warnings


def quenched(x, time):
    waves = (np.arange(2000) + 0.5) * np.pi
    return 200 * (np.sin(np.outer(x, waves)) / waves) @ np.exp(-waves ** 2 * time)


class Adaptive(harness.TestCase):
    def test_a_quench_meets_the_tolerance_at_any_time_and_in_any_order(self):
        for tolerance, end in [(1e-2, 10), (1e-3, 10), (1e-4, 10), (1e-3, 1e6)]:
            step = solver(box((24, 1)), held(LEFT, 0), Order=4, InitialValue="100", EndTime=end,
                          TimeTolerance=tolerance, **ADAPTIVE)
            seen = {}
            for time in (0.37, 0.01, 2, 0.1, 0.37, 10, 0.01):
                grid = output(step, 0, time)
                u = point_array(grid, "u").copy()
                np.testing.assert_allclose(u, quenched(harness.points_of(grid)[:, 0], time), atol=100 * tolerance)
                np.testing.assert_array_equal(seen.setdefault(time, u), u)
                self.assertLess(abs(field(grid, "HeatImbalance")), 1e-8)
            self.assertLess(field(output(step, 0, end), "AcceptedSteps"), 15 / tolerance ** (1 / 3))

    def test_no_pulse_is_too_short(self):
        starts = box((2, 2)).grid(start=np.array([1.0, 20, 55.5, 99]))
        for heat, source in [(100, PULSES), (1, "t > 50 && t < 50 + 1e-6 ? 1e6 : 0"),
                             (0.5, "(x < 0.5) * (abs(t - 7) < 1e-3) * 500"),
                             (np.sqrt(np.pi), "1e3 * exp(-((t - 61) / 1e-3)^2)"),
                             (1, "max(0, 100 - 1e4 * abs(t - 3))")]:
            with self.subTest(source):
                mean, warnings = level(100, SourceTerm=source, **ADAPTIVE)
                self.assertAlmostEqual(mean / heat, 1, delta=1e-3)
        grid, _ = solved(harness.source_of(starts), time=100, SourceTerm="abs(t - start) < 0.005 ? 100 : 0",
                         EndTime=100, **ADAPTIVE)
        self.assertAlmostEqual(cell_array(grid, "uMean").mean(), 1, delta=1e-3)

    def test_pulses_in_rows_and_materials(self):
        self.assertAlmostEqual(level(100, [LEFT, "Power", PULSES, ""], **ADAPTIVE)[0], 100, delta=0.01)
        self.assertAlmostEqual(level(100, Materials=["1", "", "", "", PULSES], **ADAPTIVE)[0], 100, delta=0.01)
        # A fan blows for 0.1 s on a body that conducts well.
        mean, _ = level(100, [LEFT, "Convection", "0", "t > 40 && t < 40.1 ? 10 : 0"], InitialValue="1",
                        Conductivity="1e6", **ADAPTIVE)
        self.assertAlmostEqual(mean, np.exp(-1), delta=1e-3)

    def test_a_switched_coefficient_is_not_factorised_at_every_step(self):
        grid, _ = solved(box((8, 1)), [LEFT, "Convection", "0", "t > 3 ? 100 : 0.1"], SourceTerm="1", EndTime=5, time=5,
                         **ADAPTIVE)
        self.assertLess(field(grid, "Factorizations"), field(grid, "AcceptedSteps"))

    def test_a_runaway_is_an_error(self):
        step = solver(box((1, 1)), SourceTerm="T()^2", InitialValue="1", EndTime=2, TimeTolerance=0.05, **ADAPTIVE)
        with messages():
            self.assertRegex(field(output(step, 0, 2), "Error"), "runs? away")

    def test_a_tolerance_holds_in_a_heat_run(self):
        wave = "sin(pi * x) * sin(pi * y)"
        grid, warnings = solved(box((3, 3)), held("1", 0), InitialValue=wave, EndTime=0.05, time=0.05, Tolerance=2e-3,
                                ExactSolution=f"{wave} * exp(-2 * pi^2 * t)", TimeTolerance=1e-4, **ADAPTIVE)
        self.assertLess(field(grid, "RelativeErrorH1"), 4e-3)
        self.assertLessEqual(field(grid, "EstimatedError"), 2e-3)
        self.assertEqual(warnings, [])


class Fixed(harness.TestCase):
    def test_missed_heat_is_told(self):
        for scheme in SCHEMES[:2]:
            self.assertIn("SourceTerm changes faster", level(100, SourceTerm=PULSES, TimeScheme=scheme)[1][0])
            self.assertEqual(level(10, SourceTerm="t < 5", TimeScheme=scheme, TimeSteps=200)[1], [])

    def test_their_error_is_told_with_its_size(self):
        decay = dict(InitialValue="1", Reaction="1")
        mean, warnings = level(2, TimeSteps=2, **decay)
        self.assertAlmostEqual(mean, 0.25)
        told = int(warnings[0].split("about ")[1].split("%")[0])
        self.assertAlmostEqual(told, 100 * (0.25 - np.exp(-2)) / (1 - np.exp(-2)), delta=2)
        self.assertEqual(level(2, TimeSteps=20, **decay)[1], [])
        self.assertEqual(level(1e3, **decay)[1], [])


class Enthalpy(harness.TestCase):
    def test_heat_is_conserved_through_any_capacity(self):
        laws = [("1 + 0.02 * T()", 200, 100), ("abs(T() - 50) < 0.5 ? 101 : 1", 180, 80),
                ("abs(T() - 50) < 1e-4 ? 1 + 5e5 : 1", 180, 80),
                ("1 + 100 / sqrt(pi) / 0.01 * exp(-((T() - 50) / 0.01)^2)", 180, 80), ('table("c", T())', 180, 80)]
        for (capacity, heat, end), scheme, mass in itertools.product(laws, SCHEMES, ("Consistent", "Lumped")):
            with self.subTest(capacity=capacity, scheme=scheme, mass=mass):
                mean, _ = level(1, Capacity=capacity, SourceTerm=str(heat), TimeScheme=scheme, TimeSteps=3,
                                MassMatrix=mass, Tables=["c", "49, 1\n50, 101\n51, 1"])
                self.assertAlmostEqual(mean, end, delta=1e-4)

    def test_what_melts_freezes_again(self):
        for order in (1, 2):
            mean, _ = level(40, [LEFT, "Heat Flux", "t <= 1 ? 30 : t <= 2 ? -30 : 0", ""], Order=order, TimeSteps=80,
                            Capacity="abs(T() - 5) < 0.5 ? 11 : 1", Conductivity="5")
            self.assertAlmostEqual(mean, 0, delta=1e-5)

    def test_a_large_step_in_the_conductivity(self):
        laws = ["T() < 50 ? 1 : 1000", "T() < 50 ? 1000 : 1", 'table("k", T())']
        for counts, law in itertools.product([(100, 1), (10, 3, 3)], laws):
            grid, _ = solved(box(counts), held(LEFT, 100), held(RIGHT, 0), Conductivity=law,
                             Tables=["k", "49,1\n51,1000"])
            self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0] / 50050, 1, delta=1e-3)


class Tables(harness.TestCase):
    def test_a_table_is_a_load_and_can_be_changed(self):
        step = solver(box((2, 2)), SourceTerm='table("load", t)', EndTime=20, **ADAPTIVE)
        for peak in (2.5, 4.5):
            step.Tables = ["load", f"time [s];power [W]\r\n0;0\r\n10;{str(peak).replace('.', ',')}\r\n10;0\r\n\r\n"]
            self.assertAlmostEqual(point_array(output(step, 0, 20), "u").mean(), 5 * peak, delta=1e-6)

    def test_a_smooth_table_does_not_force_a_step_for_each_row(self):
        text = "".join(f"{t},{np.cos(t)}\n" for t in np.linspace(0, 2, 100001))
        grid, _ = solved(box((2, 2)), SourceTerm='table("log", t)', Tables=["log", text], EndTime=2, time=2, **ADAPTIVE)
        self.assertAlmostEqual(field(grid, "uMax"), np.sin(2), delta=1e-3)
        self.assertLess(field(grid, "AcceptedSteps"), 50)

    def test_mistakes_are_named(self):
        for tables, source, phrase in [(["a", "0,1\n2,1\n1,1"], "1", "row 3"),
                                       (["a", "0,1"], 'table("b", t)', 'only "a"'),
                                       (["a", "0,1", "a", "0,2"], "1", "two with the name"),
                                       (["a", "0,1", "b"], "1", "two for each table"),
                                       (["a", "0,1"], "table(0, t)", "straight quotes")]:
            self.assert_fails(solver(box((1, 1)), held("1", 0), Tables=tables, SourceTerm=source), phrase)

    def test_a_state_keeps_them(self):
        tables = ["k", "T;k\r\n0;1,5\r\n\r\n100;3\r\n"]
        harness.start_afresh()
        pv.RenameSource("tabled", pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=2), Tables=tables))
        pv.SaveState(str(self.folder / "tables.pvsm"))
        harness.start_afresh()
        pv.LoadState(str(self.folder / "tables.pvsm"))
        self.assertEqual([text.splitlines() for text in pv.FindSource("tabled").Tables],
                         [text.splitlines() for text in tables])


class Continuing(harness.TestCase):
    def test_two_runs_are_one(self):
        for kind, order, space in [("Quad", 2, "Full"), ("Tri", 4, "Serendipity"), ("Voronoi", 3, "Serendipity"),
                                   ("Hex", 3, "Full")]:
            def run(mesh, steps, **more):
                return pv.VEMSolve(Input=mesh, Equation="Heat", Order=order, Space=space, SourceTerm="10 + 9 * x",
                                   EndTime=0.005 * steps, TimeSteps=steps, **more)

            mesh = pv.VEMTestMesh(Type=kind, Resolution=2)
            with messages():
                second = output(run(pv.VEMQuality(Input=run(mesh, 4)), 4, InitialValue="u", InputTime="Last"), 0, 0.02)
                whole = output(run(mesh, 8), 0, 0.04)
            np.testing.assert_allclose(cell_array(second, "uMean"), cell_array(whole, "uMean"), atol=1e-12)

    def test_each_side_of_a_contact_keeps_its_heat_through_a_file(self):
        joint = ['group("a") && group("b")', "Contact", "", "0.01"]
        parts = assembly(a=box((2, 2, 2)), b=box((2, 2, 2), origin=(1, 0, 0)))
        first = solver(parts, joint, held(LEFT, 100), held(RIGHT, 0), Order=2)
        with messages():
            pv.SaveData(str(self.folder / "first.vtu"), first)
        for mesh, warned in [(first, 0), (pv.OpenDataFile(str(self.folder / "first.vtu")), 1)]:
            grid, warnings = solved(mesh, joint, InitialValue="u", EndTime=1e5, time=1e5, **ADAPTIVE)
            np.testing.assert_allclose(point_array(grid, "u"), 50, atol=0.01)
            self.assertEqual(sum("vertices only" in text for text in warnings), warned)

    def test_an_array_that_was_changed_is_taken_as_it_is(self):
        grid = output(solver(box((2, 2)), held("1", 1), Order=2)).NewInstance()
        grid.DeepCopy(output(solver(box((2, 2)), held("1", 1), Order=2)))
        point_array(grid, "u")[:] = 7
        start, _ = solved(harness.source_of(grid), Equation="Heat", InitialValue="u", Order=2, time=0)
        np.testing.assert_allclose(cell_array(start, "uMean"), 7)

    def test_a_steady_solve_reads_the_last_time(self):
        first = solver(box((2, 2)), Equation="Heat", SourceTerm="1", EndTime=10)
        grid, _ = solved(first, held("1", "u"), InputTime="Last", time=3)
        self.assertAlmostEqual(field(grid, "uMax"), 10, 9)


harness.main()
