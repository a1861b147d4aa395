"""The Materials table, powers and bodies of revolution."""
import numpy as np
from paraview import simple as pv

import harness
from box_meshes import Box
from harness import cell_array, field, messages, output, patch_error, point_array, source_of
from verified_cases import block, imbalance, named

ENDS = ["nx < -0.9", "Temperature", "1", "", "nx > 0.9", "Temperature", "0", ""]


def layers(**arrays):
    box = Box(6, 3)
    return source_of(box.grid(layer=box.indices[:, 0] // 2, **arrays))


def solve(mesh, **settings):
    return pv.VEMSolve(Input=mesh, **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})


class Materials(harness.TestCase):
    def test_the_first_row_wins_and_empty_entries_fall_back(self):
        table = ["layer == 0", "2", "", "", "", "layer < 2", "k", "", "", "", "1", "", "", "", ""]
        step = solve(layers(k=np.tile([5.0, 0.1, 1], (18, 1))), Conductivity="10", Materials=table,
                     BoundaryConditions=ENDS)
        with messages() as found:
            self.assertAlmostEqual(field(output(step), "BoundaryHeatFlow")[0], 3 / (1 / 2 + 1 / 5 + 1 / 10), places=10)
        self.assertEqual(found(), [])

    def test_sources_and_powers_add_up(self):
        table = ["layer == 0", "", "", "6", "", "layer == 1", "", "", "0", "7 * t", "1", "", "", "", "11"]
        rows = ["ny > 0.9 && x < 0.4", "Power", "13 * t", "", "nx > 0.9", "Heat Flux", "17", "",
                "nx < -0.9", "Insulated", "", "", "1", "Convection", "0", "1"]
        step = solve(layers(), SourceTerm="9", Materials=table, BoundaryConditions=rows)
        for time in (1, 0.5):
            grid = output(step, 0, time)
            self.assertAlmostEqual(field(grid, "TotalSource"), 2 + 7 * time + 3 + 11, places=10)
            np.testing.assert_allclose(field(grid, "BoundaryHeatFlow")[:3], [13 * time, 17, 0], atol=1e-10)

    def test_each_material_stores_heat_by_its_capacity(self):
        step = solve(layers(), Equation="Heat", EndTime=1e4, Capacity="3", InitialValue="layer == 0 ? 10 : 0",
                     Materials=["layer == 0", "", "4", "", ""])
        np.testing.assert_allclose(point_array(output(step, 0, 1e4), "u"), 40 / (4 + 3 + 3), rtol=1e-9)

    def test_doubtful_rows_are_warned_of(self):
        merged = pv.AgglomerateMesh(Input=layers(), DetectRegions=0, TargetPercent=10)
        for mesh, where, phrase in [(layers(), "layer == 7", "matches no cell"),
                                    (merged, "layer < 1.5", "merged cells"),
                                    (layers(), "x < 0.4", "runs through cells")]:
            with self.subTest(where), messages() as found:
                output(solve(mesh, Materials=[where, "2", "", "", ""], BoundaryConditions=ENDS))
                self.assertEqual([phrase in text for text in found()], [True])
        with messages() as found:
            output(solve(layers(), Materials=["x < 0.34", "2", "", "", ""], BoundaryConditions=ENDS))
        self.assertEqual(found(), [])

    def test_mistakes_name_their_entry(self):
        for table, phrases in [(["1", "2", "", ""], ["five"]), (["1", "-2", "", "", ""], ["row 1 (conductivity)"]),
                               (["1", "", "", "", "x"], ["row 1 (power)", "in all"]),
                               (["1", "", "", "2 * * 3", "1"], ["row 1 (source)", "position 5"]),
                               (["T() > 1", "", "", "", ""], ["row 1 (where)", "T()"])]:
            with self.subTest(table):
                self.assert_fails(solve(layers(), Materials=table, BoundaryConditions=ENDS), "Materials", *phrases)


class Revolution(harness.TestCase):
    def test_a_heated_rod(self):
        """The row for all faces must leave the axis alone."""
        rod = pv.AgglomerateMesh(Input=source_of(block("Tri", 16, (0.5, 2, 1))))
        exact = "(0.25 - x^2) / 4 * 8 / (pi / 2)"
        for space in ("Full", "Serendipity"):
            grid = output(solve(rod, Axisymmetric=1, Order=3, Space=space, Materials=["1", "", "", "", "8"],
                                BoundaryConditions=["abs(ny) > 0.9", "Insulated", "", "", "1", "Temperature", "0", ""],
                                ExactSolution=exact, EstimateError=1))
            self.assertLess(max(field(grid, "RelativeErrorH1"), field(grid, "EstimatedError")), 1e-6)
            self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[1], -8, places=9)

    def test_errors_and_means_are_those_of_the_body(self):
        grid = output(solve(source_of(Box(1, 1).grid()), Axisymmetric=1, Order=3, SourceTerm="-4", ExactSolution="0",
                            Elsewhere="Boundary Value", BoundaryValue="x^2"))
        self.assertAlmostEqual(cell_array(grid, "uMean")[0], 1 / 2, places=10)
        self.assertAlmostEqual(cell_array(grid, "Flux")[0, 0], -4 / 3, places=10)
        self.assertAlmostEqual(field(grid, "RelativeErrorL2"), np.sqrt(np.pi / 3), places=10)

    def test_the_estimate_follows_the_error(self):
        u = "exp(-4 * x^2) * sin(3 * y)"
        for order in (1, 2):
            grid = output(pv.VEMSolve(Input=pv.VEMTestMesh(Type="Quad", Resolution=12), Axisymmetric=1, Order=order,
                                      SourceTerm=f"(25 - 64 * x^2) * {u}", BoundaryValue=u, ExactSolution=u,
                                      EstimateError=1))
            self.assertTrue(0.5 < field(grid, "EstimatedError") / field(grid, "RelativeErrorH1") < 2)

    def test_a_tube_with_a_contact_a_power_and_radiation(self):
        tube = source_of(named(inner=block("Tri", 6, origin=(1, 0, 0)), outer=block("Quad", 7, origin=(2, 0, 0))))
        rows = ["nx < -0.9", "Power", "900", "", "1", "Contact", "", "3", "nx > 0.9", "Radiation", "0", "0.5"]
        skin = (900 / (6 * np.pi * 0.5 * 5.670374419e-8)) ** 0.25
        exact = f'{skin!r} + 450 / pi * (log(3 / x) + group("inner") / 6)'
        self.assertLess(patch_error(tube, exact, Axisymmetric=1, Order=4, BoundaryConditions=rows,
                                    Elsewhere="Insulated"), 1e-6)

    def test_even_heating_stays_even(self):
        for mass in ("Consistent", "Lumped"):
            grid = output(solve(pv.VEMTestMesh(Type="Quad", Resolution=5), Axisymmetric=1, Equation="Heat",
                                MassMatrix=mass, Materials=["1", "", "2", "", "6 * pi"]), 0, 1)
            np.testing.assert_allclose(point_array(grid, "u"), 3, rtol=1e-10)
            self.assertLess(imbalance(grid), 1e-10)

    def test_what_is_no_section_is_refused(self):
        tilted = Box(2, 2)
        tilted.points[:, 2] = tilted.points[:, 1]
        for grid, phrase in [(Box(2, 2, 2).grid(), "3D"), (Box(2, 2, origin=(-0.5, 0, 0)).grid(), "negative"),
                             (tilted.grid(), "constant z")]:
            self.assert_fails(pv.VEMSolve(Input=source_of(grid), Axisymmetric=1), "Axisymmetric", phrase)

    def test_a_tensor_array_acts_as_its_scalar(self):
        found = [output(pv.VEMSolve(Input=layers(k=np.full((18, 3), 2.0)), Conductivity=text, Axisymmetric=1))
                 for text in ("k", "2")]
        np.testing.assert_allclose(*(harness.point_array(grid, "u") for grid in found), atol=1e-12)


harness.main()
