"""Curved cells against closed forms, alone and after merging and cutting, and what flat facets lose."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_QUADRATIC_HEXAHEDRON, VTK_QUADRATIC_TRIANGLE

import harness
from harness import cell_array, field, make_grid, messages, output, point_array, points_of, rows, source_of
from round_meshes import FILLS, FLAT, SOLID, dimension_of, mapped, pipe, shell, slab

CURVED = [kind for kind in FILLS if not kind.startswith("flat")]
BORE, OUTSIDE = "nx * x + ny * y < -0.3", "nx * x + ny * y > 1.5"
HEATED_PIPE = dict(SourceTerm="0", Elsewhere="Insulated", ExactSolution="log(4 / (x^2 + y^2)) / 2",
                   BoundaryConditions=rows((BORE, "Heat Flux", "1"), (OUTSIDE, "Temperature", "0")))


class RoundParts(harness.TestCase):
    def solved(self, mesh, port=0, **settings):
        with messages() as found:
            grid = output(pv.VEMSolve(Input=mesh if hasattr(mesh, "SMProxy") else source_of(mesh), **settings), port)
        self.assertEqual(found(), [])
        return grid

    def assert_rate(self, rate, make, **settings):
        coarse, fine = (field(self.solved(make(size), **settings), "RelativeErrorL2") for size in (2, 4))
        self.assertGreater(np.log2(coarse / fine), rate - 0.2)


class Solving(RoundParts):
    def test_linear_fields_are_exact_from_the_order_of_the_cells_on(self):
        for kind in CURVED:
            for space, order in [("Full", 0), ("Serendipity", 0), ("Serendipity", 2)]:
                with self.subTest(kind=kind, space=space, order=order):
                    order += 3 if "cubic" in kind else 2
                    error = harness.patch_error(source_of(pipe(kind, (2, 3, 1))), Order=order, Space=space)
                    self.assertLess(error, 1e-12)

    def test_a_pipe_converges_at_the_full_rate(self):
        for kind in CURVED:
            order = 3 if "cubic" in kind else 2
            with self.subTest(kind):
                self.assert_rate(order + 1, lambda n: pipe(kind, (n, 2 * n, 1), length=1 / n), Order=order,
                                 Space="Serendipity" if len(kind) % 2 else "Full", **HEATED_PIPE)

    def test_a_sphere_converges_at_the_full_rate(self):
        walls = rows(("nx * x + ny * y + nz * z < -0.3", "Heat Flux", "1"),
                     ("nx * x + ny * y + nz * z > 1.5", "Convection", "0", "0.5"))
        for kind in FLAT + SOLID:
            with self.subTest(kind):
                self.assert_rate(3, lambda n: shell(kind, (n, 2 * n, 2 * n)), Order=2, SourceTerm="0",
                                 Elsewhere="Insulated",
                                 Axisymmetric=kind in FLAT, Space="Serendipity", BoundaryConditions=walls,
                                 ExactSolution="1 / sqrt(x^2 + y^2 + z^2)")

    def test_areas_volumes_and_normals(self):
        for kind in FLAT + SOLID:
            with self.subTest(kind):
                table = rows((BORE, "Heat Flux", "-(nx * x + ny * y)"), (OUTSIDE, "Power", "3"))
                grid = self.solved(pipe(kind, (1, 6, 1)), SourceTerm="1", Reaction="1", Elsewhere="Insulated",
                                   BoundaryConditions=table)
                np.testing.assert_allclose(field(grid, "BoundaryArea")[:2], [np.pi / 2, np.pi], rtol=2e-5)
                np.testing.assert_allclose(field(grid, "BoundaryHeatFlow")[0], np.pi / 2, rtol=2e-5)
                self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[1], 3, 8)
                np.testing.assert_allclose(field(grid, "TotalSource"), 3 * np.pi / 4, rtol=2e-5)
                self.assertEqual(field(grid, "FacetError"), 0)

    def test_a_wall_that_is_thinner_than_its_bulge(self):
        for kind in ("quad", "hex"):
            with self.subTest(kind):
                table = rows((BORE, "Temperature", "1"), ("nx * x + ny * y > 0.9", "Temperature", "0"))
                grid = self.solved(pipe(kind, (1, 4, 1), (1, 1.01)), Order=3, SourceTerm="0", Elsewhere="Insulated",
                                   BoundaryConditions=table)
                np.testing.assert_allclose(field(grid, "BoundaryHeatFlow")[0], np.pi / 2 / np.log(1.01), rtol=5e-3)

    def test_a_tensor_and_a_conductivity_that_follows_the_temperature(self):
        grid = pipe("tet", (2, 4, 1))
        harness.add_array(grid.GetCellData(), "k", np.tile([5.0, 2, 3, 1, 0.5, 0.2], (grid.GetNumberOfCells(), 1)))
        self.assertLess(harness.patch_error(source_of(grid), Order=2, Conductivity="k"), 1e-12)
        # By Kirchhoff, u + u² / 2 is the solution for a conductivity of 1.
        solved = self.solved(pipe("triangle", (4, 8)), Order=3, Conductivity="1 + T()", **HEATED_PIPE)
        np.testing.assert_allclose(field(solved, "uMax"), np.sqrt(1 + 2 * np.log(2)) - 1, rtol=1e-4)

    def test_a_rod_cools_as_its_first_mode(self):
        rod = make_grid(*mapped("triangle", (3, 12), lambda a, b, _: (a * np.cos(b * np.pi), a * np.sin(b * np.pi), 0)))
        with messages():
            step = pv.VEMSolve(Input=source_of(without_collapsed_cells(rod)), Equation="Heat", TimeScheme="Adaptive",
                               TimeTolerance=1e-5, EndTime=0.5, Order=3, SourceTerm="0", InitialValue="1 - x^2 - y^2",
                               Elsewhere="Insulated",
                               BoundaryConditions=rows(("nx * x + ny * y > 0.5", "Temperature", "0")))
            grid = output(step, time=0.5)
        root, bessel = 2.404825557695773, 0.5191474972894669
        np.testing.assert_allclose(field(grid, "uMax"), 8 / root**3 / bessel * np.exp(-root**2 / 2), rtol=2e-3)

    def test_the_estimate_is_within_a_factor_of_two(self):
        for kind in FLAT + SOLID:
            grid = self.solved(pipe(kind, (2, 4, 2)), Order=2, EstimateError=1, **HEATED_PIPE)
            self.assertLess(abs(np.log2(field(grid, "EstimatedError") / field(grid, "RelativeErrorH1"))), 1, kind)

    def test_split_cells_stay_on_the_curve(self):
        table = rows((BORE + " && x > y", "Temperature", "1"), (OUTSIDE, "Temperature", "0"))
        settings = dict(SourceTerm="1", Elsewhere="Insulated", BoundaryConditions=table, Space="Serendipity")
        for kind, tolerance in [("triangle", 0.01), ("hex", 0.08)]:
            whole, split = (self.solved(pipe(kind, (2, 4, 1)), **settings, **more)
                            for more in ({}, dict(Tolerance=tolerance)))
            self.assertIn("more cells", field(split, "Summary"))
            for name in ("TotalSource", "BoundaryArea"):
                np.testing.assert_allclose(field(split, name), field(whole, name), rtol=1e-5)


def without_collapsed_cells(grid):
    cells = [[grid.GetCell(i).GetPointId(j) for j in range(6)] for i in range(grid.GetNumberOfCells())]
    points = points_of(grid).copy()
    kept = [ids for ids in cells if len(set(ids[:3])) == 3]
    # The spokes of the cells at the centre are straight.
    for ids in kept:
        for a, b, middle in [(0, 1, 3), (1, 2, 4), (2, 0, 5)]:
            if min(np.linalg.norm(points[[ids[a], ids[b]]], axis=1)) == 0:
                points[ids[middle]] = (points[ids[a]] + points[ids[b]]) / 2
    return make_grid(points, [(VTK_QUADRATIC_TRIANGLE, ids) for ids in kept])


class Outputs(RoundParts):
    def test_field_and_boundary_lie_on_the_true_surface(self):
        for kind in ("triangle", "quad", "tet", "hex"):
            for order in (1, 3):
                with self.subTest(kind=kind, order=order):
                    step = pv.VEMSolve(Input=source_of(pipe(kind, (2, 3, 1))), Order=order, SampleField=1,
                                       **HEATED_PIPE)
                    for port in (1, 2):
                        radii = np.linalg.norm(points_of(output(step, port))[:, :2], axis=1)
                        np.testing.assert_allclose([radii.min(), radii.max()], [1, 2], rtol=3e-4)
                        # A chord is 3% inside.
                        self.assertFalse(((radii > 1.9) & (radii < 1.99)).any() and port == 2)
                    if order > 1:
                        radii = np.linalg.norm(points_of(output(step, 1))[:, :2], axis=1)
                        np.testing.assert_allclose(point_array(output(step, 1), "u"), np.log(2 / radii), atol=4e-3)

    def test_a_probe_finds_the_bulge(self):
        step = pv.VEMSolve(Input=source_of(pipe("tet", (2, 3, 1))), Order=3, SampleField=1, **HEATED_PIPE)
        probe = pv.ProbeLocation(Input=pv.OutputPort(step, 1))
        probe.ProbeType.Center = [1.97 * np.cos(np.pi / 12), 1.97 * np.sin(np.pi / 12), 0.4]
        self.assertAlmostEqual(point_array(output(probe), "u")[0], np.log(2 / 1.97), delta=2e-3)

    def test_held_mid_nodes_have_the_held_value(self):
        grid = self.solved(pipe("hex", (2, 3, 1)), Order=2, **HEATED_PIPE)
        is_outside = np.linalg.norm(points_of(grid)[:, :2], axis=1) > 1.999
        np.testing.assert_allclose(point_array(grid, "u")[is_outside], 0, atol=1e-13)


class BadCells(harness.TestCase):
    def warnings_for(self, grid):
        with messages() as found:
            result = output(pv.VEMSolve(Input=source_of(grid), Order=2))
        return found(), result

    def test_a_cell_that_is_inside_out_is_read_by_its_corners(self):
        for kind in FLAT + SOLID:
            with self.subTest(kind):
                grid = slab(kind, (2, 2, 2))
                points = points_of(grid)
                points[np.linalg.norm(points - [0.25, 0, 0], axis=1) < 1e-9] = [0.25, 0.7, 0.6 * (kind in SOLID)]
                found, result = self.warnings_for(grid)
                self.assertEqual(len(found), 1, found)
                self.assertRegex(found[0], "Cell .* is turned inside out by its mid-nodes.*read by their corners")
                self.assertAlmostEqual(field(result, "TotalSource"), 1)

    def test_rounded_digits_do_not_make_cells_curved(self):
        exact = slab("hex", (3, 3, 3))
        rounded = slab("hex", (3, 3, 3))
        points_of(rounded)[:] = points_of(rounded).round(6)
        self.assertEqual(*(field(self.warnings_for(grid)[1], "DOFs") for grid in (exact, rounded)))

    def test_a_curved_shell_is_named(self):
        dome = make_grid(*mapped("triangle", (2, 2), lambda a, b, _: (a, b, a * (1 - a))))
        self.assertRegex(self.warnings_for(dome)[0][0], "shell are read by their corners")

    def test_a_cell_that_lacks_nodes_is_named(self):
        cube = make_grid(points_of(slab("flat hex", (1, 1, 1))), [(VTK_QUADRATIC_HEXAHEDRON, range(8))])
        self.assertRegex(self.warnings_for(cube)[0][0], "read by their corners")


class Coarsening(RoundParts):
    def coarsened(self, kind, method):
        grid = pipe(kind, (4, 12, 3), angle=np.pi)
        harness.add_array(grid.GetPointData(), "height", points_of(grid)[:, 1].copy())
        with messages() as found:
            step = pv.AgglomerateMesh(Input=source_of(grid), Method=method)
            self.assertLess(field(output(step), "CellCount"), 0.5 * grid.GetNumberOfCells())
        self.assertEqual(found(), [])
        return step

    def test_merged_and_cut_cells_keep_the_curves(self):
        for kind in ("triangle", "quad", "tet", "hex"):
            for method in ("Quality", "Cut"):
                with self.subTest(kind=kind, method=method):
                    step = self.coarsened(kind, method)
                    self.assertLess(harness.patch_error(step, Order=2), 1e-11)
                    grid = self.solved(step, Order=5 if kind in FLAT else 4, Space="Serendipity", **HEATED_PIPE)
                    np.testing.assert_allclose(field(grid, "BoundaryArea")[:2], [np.pi, 2 * np.pi], rtol=2e-5)
                    np.testing.assert_allclose(field(grid, "uMax"), np.log(2), rtol=2e-3)
                    volume = field(self.solved(step, SourceTerm="1 + 0 * x"), "TotalSource")
                    np.testing.assert_allclose(volume, 1.5 * np.pi, rtol=2e-5)

    def test_the_curves_outlast_a_file_a_transform_and_a_second_merge(self):
        for kind in ("triangle", "tet"):
            pv.SaveData(str(self.folder / "cut.vtu"), self.coarsened(kind, "Cut"))
            moved = pv.Transform(Input=pv.OpenDataFile(str(self.folder / "cut.vtu")))
            moved.Transform.Scale, moved.Transform.Rotate = [3, 3, 3], [0, 0, 40]
            with messages():
                again = pv.AgglomerateMesh(Input=moved, TargetPercent=70)
                output(again)
            for step in (moved, again):
                grid = self.solved(step)
                np.testing.assert_allclose(field(grid, "TotalSource"), 3**dimension_of(kind) * 1.5 * np.pi, rtol=2e-5)
                self.assertEqual(field(grid, "FacetError"), 0)

    def test_a_clip_leaves_finer_facets(self):
        clip = pv.Clip(Input=self.coarsened("triangle", "Quality"))
        clip.ClipType.Origin, clip.ClipType.Normal = [0.01, 0, 0], [1, 0, 0]
        with messages():
            grid = output(pv.VEMSolve(Input=clip))
        np.testing.assert_allclose(field(grid, "TotalSource"), 0.75 * np.pi + 0.01, rtol=4e-3)
        self.assertGreater(field(grid, "FacetError"), 1e-3)
        self.assertTrue(np.isfinite(cell_array(grid, "uMean")).all())


class Facets(harness.TestCase):
    def test_what_is_lost(self):
        for kind in ("flat quad", "flat hex", "flat tet"):
            for sides, radii in [(16, (1, 2)), (40, (1, 1.05))]:
                grid = output(pv.VEMSolve(Input=source_of(pipe(kind, (2, sides, 3), radii, 2 * np.pi))))
                turn = 2 * np.pi / sides
                np.testing.assert_allclose(field(grid, "FacetError"), 1 - np.sin(turn) / turn, rtol=0.05)

    def test_a_sphere(self):
        grid = output(pv.VEMSolve(Input=pv.AgglomerateMesh(Input=pv.Sphere(ThetaResolution=20, PhiResolution=12),
                                                           Method="Cut")))
        lost = 1 - field(grid, "TotalSource") / (np.pi / 6)
        np.testing.assert_allclose(field(grid, "FacetError"), lost, rtol=0.2)

    def test_corners_and_a_roof_are_meant(self):
        roof = make_grid(*mapped("flat hex", (4, 2, 2), lambda a, b, c: (a, b, c * (1 - 0.2 * abs(a - 0.5)))))
        for grid in (roof, slab("flat tet", (2, 2, 2)), pipe("flat quad", (1, 8), angle=2 * np.pi)):
            self.assertEqual(field(output(pv.VEMSolve(Input=source_of(grid))), "FacetError"), 0)

    def test_an_answer_is_no_better_than_its_facets(self):
        ring = source_of(pipe("flat quad", (3, 16), angle=2 * np.pi))
        for settings, phrase in [(dict(Order=4, EstimateError=1), "estimated error"),
                                 (dict(Tolerance=0.02), "Tolerance")]:
            with messages() as found:
                grid = output(pv.VEMSolve(Input=ring, **settings))
            self.assertEqual(len(found()), 1, found())
            self.assertRegex(found()[0], f"Flat facets .* lose 2.5% .* outweighs the {phrase}")
            self.assertIn("2.5% from flat facets", field(grid, "Summary"))
        with messages() as found:
            self.assertIn("Flat facets lose 2.5%", field(output(pv.VEMSolve(Input=ring)), "Summary"))
            output(pv.VEMSolve(Input=ring, Tolerance=0.15))
        self.assertEqual(found(), [])


harness.main()
