"""Bonded rows, and Contact rows with a gap, between parts that were meshed apart."""
import numpy as np
from paraview import simple as pv

import harness
from box_meshes import as_blocks
from harness import cell_array, field, messages, output, rows, source_of
from round_meshes import pipe, slab
from solving_case import SolvingCase

ENDS = [("x < 1e-9", "Temperature", "1"), ("x > 1.9 && nx > 0.9", "Temperature", "0")]
WALLS = [("nx * x + ny * y < -0.3 && x^2 + y^2 < 0.3", "Temperature", "1"),
         ("nx * x + ny * y > 1.5", "Temperature", "0")]
BOTH = 'group("first") && group("second")'
UNLIKE = [("flat triangle", "flat quad"), ("flat tet", "flat hex"), ("hex", "wedge")]
RING_RESISTANCE = np.log(4) / (2 * np.pi)


def parts(*grids):
    tree = as_blocks(*grids)
    for index, name in enumerate(["first", "second", "third"][:len(grids)]):
        tree.GetMetaData(index).Set(tree.NAME(), name)
    return source_of(tree)


def slabs(first, second, gap, size=1):
    return parts(slab(first, (2 * size, 3 * size, 2 * size)), slab(second, (2 * size, 2 * size, size), (1 + gap, 0, 0)))


def sleeved(first, second, inner, outer, start=0.0):
    return parts(pipe(first, (2, inner, 2), (0.5, 1), 2 * np.pi),
                 pipe(second, (3, outer, 3), (1, 2), 2 * np.pi, start=start))


class Flat(SolvingCase):
    def test_a_constant_flux_passes_exactly(self):
        for kinds in UNLIKE:
            for gap in (0.01, -0.01):
                for order, space in [(1, "Full"), (2, "Full"), (3, "Serendipity")]:
                    for row, resistance in [(("Bonded", "0.02"), 0), (("Contact", "0.02", "4"), 0.25)]:
                        with self.subTest(kinds=kinds, gap=gap, order=order, row=row):
                            grid = self.solved(slabs(*kinds, gap), ENDS + [(BOTH, *row)], Order=order, Space=space,
                                               EstimateError=1, Materials=['group("second")', "100", "", "", ""])
                            flow = 1 / (1.01 + resistance)
                            np.testing.assert_allclose(field(grid, "BoundaryHeatFlow"), [flow, -flow, 0, 0], atol=1e-11)
                            self.assertAlmostEqual(field(grid, "ContactHeatFlow")[2], flow, 10)
                            self.assertAlmostEqual(field(grid, "BoundaryArea")[2], 1, 12)
                            self.assertLess(field(grid, "EstimatedError"), 1e-9)

    def test_the_rate_is_that_of_one_mesh_and_the_estimate_holds(self):
        exact = "sin(2 * x) * exp(2 * y)"
        for kinds in UNLIKE[:2]:
            for order in (2, 3):
                coarse, fine = (self.solved(slabs(*kinds, 0, size), [("1", "Bonded"), ("1", "Temperature", exact)],
                                            WeldPoints=0, Order=order, ExactSolution=exact, EstimateError=1,
                                            Space="Serendipity") for size in (1, 2))
                self.assertGreater(field(coarse, "RelativeErrorL2") / field(fine, "RelativeErrorL2"), 2**(order + 0.8))
                self.assertLess(abs(np.log2(field(fine, "EstimatedError") / field(fine, "RelativeErrorH1"))), 0.5)

    def test_any_conductance_from_a_crack_to_a_bond(self):
        mesh = slabs("flat tet", "flat hex", 0.01)
        settings = dict(Order=2, SourceTerm="y * z")
        bonded, tight = (self.solved(mesh, ENDS + [("1", *row)], **settings)
                         for row in [("Bonded", "0.02"), ("Contact", "0.02", "1e14")])
        np.testing.assert_allclose(cell_array(tight, "uMean"), cell_array(bonded, "uMean"), atol=1e-10)
        cracked = self.solved(mesh, ENDS + [("1", "Contact", "0.02", "0")], **settings)
        np.testing.assert_allclose(field(cracked, "BoundaryHeatFlow")[:2], -0.25, atol=1e-11)

    def test_what_is_not_covered_takes_the_other_rows(self):
        for kinds, depth in [(UNLIKE[0], 1), (UNLIKE[1], 0.45)]:
            mesh = parts(slab(kinds[0], (2, 3, 2)), slab(kinds[1], (2, 2, 2), (1.01, 0.2, 0), (1, 0.5, depth)))
            table = [("nx > 0.9 && x < 1.5", "Heat Flux", "-1"), *ENDS[:1], ("nx > 0.9", "Heat Flux", "-1"),
                     ("1", "Bonded", "0.02")]
            grid = self.solved(mesh, table, Order=2, ExactSolution="x < 1.005 ? 1 - x : 1.01 - x")
            np.testing.assert_allclose(field(grid, "BoundaryArea")[:4], [1 - depth / 2, 1, depth / 2, depth / 2])
            self.assertLess(field(grid, "RelativeErrorL2"), 1e-11)

    def test_a_foil_that_is_thinner_than_the_gap_is_not_passed_over(self):
        mesh = parts(slab("flat hex", (2, 3, 2)), slab("flat tet", (1, 2, 3), (1.001, 0, 0), (0.004, 1, 1)),
                     slab("flat hex", (2, 4, 1), (1.006, 0, 0)))
        grid = self.solved(mesh, ENDS + [("1", "Bonded", "0.02")], Materials=['group("second")', "0.004", "", "", ""])
        self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0], 1 / 3, 9)
        self.assertAlmostEqual(field(grid, "BoundaryArea")[2], 2)

    def test_a_conductance_that_follows_the_mean_temperature_and_the_time(self):
        mesh = slabs("flat triangle", "flat quad", 0.01)
        grid = self.solved(mesh, ENDS + [("1", "Contact", "0.02", "8 * T()")])
        self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0], 1 / 2.25, 7)
        closing = dict(Equation="Heat", TimeScheme="Adaptive", EndTime=40, InitialValue="x < 1.005")
        for time, flow in [(9, 0), (40, 1 / 2.25)]:
            grid = self.solved(mesh, ENDS + [("1", "Contact", "0.02", "4 * (t > 10)")], time=time, **closing)
            self.assertAlmostEqual(field(grid, "ContactHeatFlow")[2], flow, 3)

    def test_a_part_is_held_through_its_bond_alone(self):
        grid = self.solved(slabs("flat tet", "flat hex", 0.01), [ENDS[0], ("1", "Bonded", "0.02")], SourceTerm="1",
                           Order=2)
        self.assertAlmostEqual(field(grid, "uMax"), 3, 9)
        self.assertAlmostEqual(field(grid, "ContactHeatFlow")[1], 1, 9)

    def test_boundary_shows_the_flux_through_the_bond(self):
        grid = self.solved(slabs("flat tet", "flat hex", 0.01), ENDS + [("1", "Bonded", "0.02")], port=2)
        np.testing.assert_allclose(cell_array(grid, "HeatFlux")[cell_array(grid, "Row") == 3], [0.5] * 12)


class Round(SolvingCase):
    def test_a_pin_in_a_sleeve(self):
        for kinds in [("flat quad", "flat quad", 40, 27), ("flat quad", "flat triangle", 40, 20),
                      ("quad", "triangle", 12, 9), ("flat hex", "flat tet", 24, 17), ("hex", "tet", 12, 9),
                      ("tet", "tet", 12, 12)]:
            for row, resistance in [(("Bonded",), 0), (("Bonded", "0.05"), 0), (("Contact", "", "2"), 1 / (4 * np.pi))]:
                with self.subTest(kinds=kinds, row=row):
                    grid = self.solved(sleeved(*kinds), WALLS + [(BOTH, *row)], Order=2, Space="Serendipity")
                    flows = field(grid, "BoundaryHeatFlow")
                    np.testing.assert_allclose(flows[0], 1 / (RING_RESISTANCE + resistance), rtol=4e-3)
                    np.testing.assert_allclose([-flows[1], field(grid, "ContactHeatFlow")[2]], flows[0], rtol=1e-9)

    def test_cut_parts_to_a_tolerance(self):
        for kinds in [("quad", "triangle", 16, 13), ("hex", "hex", 12, 11)]:
            with messages():
                mesh = pv.AgglomerateMesh(Input=sleeved(*kinds, start=0.1), Method="Cut")
                output(mesh)
            grid = self.solved(mesh, WALLS + [(BOTH, "Bonded")], Tolerance=0.02, Space="Serendipity")
            np.testing.assert_allclose(field(grid, "BoundaryHeatFlow")[0], 1 / RING_RESISTANCE, rtol=1e-3)

    def test_rods_end_to_end_keep_their_curves(self):
        mesh = parts(pipe("hex", (2, 12, 1), angle=2 * np.pi), pipe("tet", (1, 24, 2), angle=2 * np.pi, base=1))
        ends = [("nz < -0.9", "Temperature", "1"), ("nz > 0.9 && z > 1.5", "Temperature", "0")]
        grid = self.solved(mesh, ends + [("1", "Bonded")], Order=2)
        np.testing.assert_allclose(field(grid, "BoundaryHeatFlow")[0], 1.5 * np.pi, rtol=2e-3)


class Warnings(SolvingCase):
    def test_parts_within_their_sag_are_told_which_row_to_add(self):
        mesh = sleeved("flat quad", "flat quad", 40, 27, start=0.05)
        advice = r'not joined: "first" and "second".* add the row group\("first"\) && group\("second"\), Bonded, 0.02 '
        with messages() as found:
            output(pv.VEMSolve(Input=mesh, SourceTerm="0", Elsewhere="Insulated", BoundaryConditions=rows(*WALLS)))
        self.assertRegex(" ".join(found()), advice)
        self.assertNotIn("overlap", " ".join(found()))
        with messages() as found:
            output(pv.VEMSolve(Input=mesh, BoundaryConditions=rows(*WALLS, (BOTH, "Bonded", "0.004")), Elsewhere=1))
        self.assertRegex(" ".join(found()), advice)
        self.solved(mesh, WALLS + [(BOTH, "Contact", "0.02", "0")])

    def test_a_row_that_asks_for_the_seam_silences_it(self):
        mesh = parts(slab("flat hex", (2, 3, 2)), slab("flat hex", (2, 2, 1), (1, 0, 0)),
                     slab("flat hex", (1, 3, 1), (2, 0, 0)))
        ends = [ENDS[0], ("x > 2.9 && nx > 0.9", "Temperature", "0")]
        for table in ([], [(BOTH, "Bonded")]):
            self.solved(mesh, ends + table, ["Welded", "Joined"])
        self.solved(mesh, ends + [(BOTH, "Contact", "", "3"), ("1", "Bonded")])
        grid = self.solved(mesh, ends + [("1", "Bonded")])
        np.testing.assert_allclose([field(grid, "ContactHeatFlow")[2], field(grid, "BoundaryArea")[2]], [2 / 3, 2])

    def test_a_gap_that_is_too_narrow_or_no_length(self):
        mesh = slabs("flat quad", "flat quad", 0.05)
        for value in ("", "0.04"):
            self.solved(mesh, ENDS + [("1", "Bonded", value)], ["no two outer ones within its gap"])
        for value in ("-1", "x", "25", "t"):
            self.assert_fails(pv.VEMSolve(Input=mesh, BoundaryConditions=rows(("1", "Bonded", value))), "row 1 (value)",
                              "widest gap")
        self.solved(mesh, ENDS + [("1", "Contact", "25", "1")], ["widest gap.*It is ignored", "no effect"])

    def test_another_gap_is_another_matrix(self):
        step = pv.VEMSolve(Input=slabs("flat quad", "flat quad", 0.05), SourceTerm="0", Elsewhere="Insulated")
        for value, flow in [("0.01", 0), ("0.1", 0.5), ("0.01", 0)]:
            step.BoundaryConditions = rows(*ENDS, ("1", "Bonded", value))
            with messages():
                self.assertAlmostEqual(field(output(step), "BoundaryHeatFlow")[0], flow)


harness.main()
