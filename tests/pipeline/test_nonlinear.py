"""Radiation and T()."""
import numpy as np
from paraview import simple as pv

import harness
from box_meshes import Box
from harness import cell_array, field, messages, output, point_array, points_of, source_of
from verified_cases import STEFAN_BOLTZMANN, imbalance, root

HEATED = ["nx < -0.9", "Heat Flux", "2000", ""]


def solve(mesh=None, **settings):
    return pv.VEMSolve(Input=mesh or pv.VEMTestMesh(Type="Quad", Resolution=6),
                       **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})


def at_the_end(grid):
    return point_array(grid, "u")[points_of(grid)[:, 0] > 1 - 1e-9]


class Radiation(harness.TestCase):
    def test_it_adds_to_another_row_in_either_order_and_unit(self):
        exact = root(lambda t: 0.8 * STEFAN_BOLTZMANN * (t ** 4 - 293.15 ** 4) + 7 * (t - 293.15) - 2000, 0.0, 1e3)
        for unit, zero, order in [("Kelvin", 0, 1), ("Celsius", 273.15, -1)]:
            rows = [["nx > 0.9", "Radiation", str(293.15 - zero), "0.8"],
                    ["nx > 0.9", "Convection", str(293.15 - zero), "7"]][::order]
            grid = output(solve(BoundaryConditions=HEATED + rows[0] + rows[1], TemperatureUnit=unit))
            np.testing.assert_allclose(at_the_end(grid) + zero, exact, rtol=1e-9)
            self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[1:3][::order][1], -7 * (exact - 293.15), places=5)
            self.assertLessEqual(field(grid, "NonlinearIterations"), 5)

    def test_it_alone_can_hold_a_body_in_empty_space(self):
        rows = HEATED + ["nx > 0.9", "Radiation", "0", "1", "abs(ny) > 0.9", "Insulated", "", ""]
        grid = output(solve(BoundaryConditions=rows, Elsewhere="Boundary Value"))
        np.testing.assert_allclose(at_the_end(grid), (2000 / STEFAN_BOLTZMANN) ** 0.25, rtol=1e-9)

    def test_a_patch_keeps_its_area(self):
        grid = output(solve(BoundaryConditions=["nx > 0.9 && y < 0.37", "Radiation", "0", "1",
                                                "1", "Temperature", "500", ""]))
        self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0] / (STEFAN_BOLTZMANN * 500 ** 4), -0.37, places=6)

    def test_a_small_body_cools_as_the_cube_root_of_time(self):
        step = solve(source_of(Box(2, 2).grid()), Equation="Heat", TimeScheme="BDF2", TimeSteps=200, EndTime=100,
                     Conductivity="1e8", Capacity="1e4", InitialValue="1000",
                     BoundaryConditions=["1", "Radiation", "0", "1"])
        for time in (100, 30):
            grid = output(step, 0, time)
            np.testing.assert_allclose(point_array(grid, "u"), (1e-9 + 12e-4 * STEFAN_BOLTZMANN * time) ** (-1 / 3),
                                       rtol=2e-4)
            self.assertLess(imbalance(grid), 1e-8)
        self.assertLess(field(grid, "Factorizations"), 5)

    def test_impossible_data(self):
        self.assert_fails(solve(BoundaryConditions=["1", "Radiation", "300", "1.2"]), "emissivity")
        self.assert_fails(solve(BoundaryConditions=["1", "Radiation", "-20", "1"]), "TemperatureUnit")
        with messages() as found:
            output(solve(BoundaryConditions=["nx < -0.9", "Temperature", "-50", "", "nx > 0.9", "Radiation", "5", "1"]))
        self.assertEqual(["below absolute zero" in text for text in found()], [True])


class Temperature(harness.TestCase):
    def test_natural_convection(self):
        for row in (["Convection", "20", "1.3 * abs(T() - 20)^0.25"], ["Heat Flux", "-1.3 * abs(T( ) - 20)^1.25", ""]):
            grid = output(solve(BoundaryConditions=HEATED + ["nx > 0.9"] + row))
            np.testing.assert_allclose(at_the_end(grid), 20 + (2000 / 1.3) ** 0.8, rtol=1e-8)
            self.assertLessEqual(field(grid, "NonlinearIterations"), 6)

    def test_a_source_or_a_reaction_gives_bratus_solution(self):
        theta = float(root(lambda a: a - np.sqrt(6) * np.cosh(a / 4), 0.0, 4.7))
        exact = f"-2 * log(cosh((x - 0.5) * {theta!r} / 2) / cosh({theta!r} / 4))"
        for data in (dict(SourceTerm="3 * exp(T())"),
                     dict(SourceTerm="3 * exp(T()) + 5 * T()^3", Reaction="5 * T()^2")):
            grid = output(solve(Order=4, ExactSolution=exact, **data,
                                BoundaryConditions=["abs(nx) > 0.9", "Temperature", "0", ""]))
            self.assertLess(field(grid, "RelativeErrorL2"), 1e-5)
            self.assertLess(imbalance(grid), 1e-10)
            self.assertLess(field(grid, "NonlinearIterations"), 20)

    def test_a_falling_source_is_a_reaction(self):
        tangent, plain = (output(solve(Order=2, SourceTerm=source, Reaction=reaction))
                          for source, reaction in [("x - 1000 * T()", "0"), ("x", "1000")])
        np.testing.assert_allclose(point_array(tangent, "u"), point_array(plain, "u"), atol=1e-11)
        self.assertAlmostEqual(field(tangent, "TotalSource"), 0, places=9)

    def test_steep_conductivities_with_either_solver(self):
        for solver in ["Direct", "Iterative"]:
            # The second one's first iterate overshoots to where it is negative.
            for law, source, peak in [("exp(T())", "160", np.log(21)),
                                      ("(1 + 9 * T()) * (1 - T())", "8 * (0.7 + 4 * 0.7^2 - 3 * 0.7^3)", 0.7)]:
                with self.subTest(solver=solver, law=law):
                    grid = output(solve(source_of(Box(16, 2).grid()), Order=4, Conductivity=law, SourceTerm=source,
                                        LinearSolver=solver,
                                        BoundaryConditions=["abs(nx) > 0.9", "Temperature", "0", ""]))
                    self.assertAlmostEqual(point_array(grid, "u").max() / peak, 1, delta=1e-3)
                    self.assertLess(imbalance(grid), 1e-8)

    def test_a_law_in_pieces_is_no_interface(self):
        with messages() as found:
            grid = output(solve(source_of(Box(8, 2).grid()), Order=4, Conductivity="T() < 1 ? 1 : T()", SourceTerm="68",
                                BoundaryConditions=["abs(nx) > 0.9", "Temperature", "0", ""]))
        self.assertAlmostEqual(point_array(grid, "u").max(), 4, delta=0.02)
        self.assertEqual(found(), [])

    def test_capacity_and_conductivity_in_time(self):
        """With c = K = 1 + T, the Kirchhoff transform obeys the linear heat equation."""
        u = "sqrt(1 + 2 * (2 + exp(-pi^2 * t) * cos(pi * x))) - 1"
        step = solve(Equation="Heat", TimeScheme="BDF2", EndTime=0.1, TimeSteps=40, Order=3, InitialValue=u,
                     ExactSolution=u, Materials=["1", "1 + T()", "1 + T()", "", ""], EstimateError=1)
        early = cell_array(output(step, 0, 0.03), "Flux").copy()
        grid = output(step, 0, 0.1)
        self.assertLess(field(grid, "RelativeErrorL2"), 1e-4)
        self.assertAlmostEqual(field(grid, "HeatStorageRate"), 0, places=8)
        np.testing.assert_allclose(cell_array(output(step, 0, 0.03), "Flux"), early, atol=1e-6)

    def test_an_array_named_t_is_not_hidden(self):
        mesh = source_of(Box(2, 2).grid(T=np.full(4, 3.0), _a=np.full(4, 2.0)))
        grid = output(solve(mesh, SourceTerm="T * _a - T()"))
        np.testing.assert_allclose(point_array(grid, "u"), 6)

    def test_a_runaway_is_one_error(self):
        for source in ("10 * exp(T())", "1 + 30 * T()"):
            self.assert_fails(solve(SourceTerm=source, Elsewhere="Boundary Value"), "does not converge", "steady state")

    def test_it_is_refused_where_it_means_nothing(self):
        for name, value in [("InitialValue", "T()"), ("BoundaryConditions", ["1", "Temperature", "T()", ""]),
                            ("BoundaryConditions", ["T() > 1", "Heat Flux", "1", ""]), ("ExactSolution", "T()")]:
            self.assert_fails(solve(Equation="Heat", **{name: value}), name, "T()")

    def test_an_abort_stops_the_iteration(self):
        step = solve(SourceTerm="10 * exp(T())", Elsewhere="Boundary Value")
        step.GetClientSideObject().AddObserver(
            "ProgressEvent", lambda caller, _: caller.SetAbortExecute(1) if 0.4 < caller.GetProgress() < 1 else None)
        with messages():
            self.assertTrue(field(output(step), "Error").startswith("Aborted"))


harness.main()
