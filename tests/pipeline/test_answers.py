"""Steady models that are easy to get wrong without a word, each with its right value."""
import itertools
import json
import subprocess
import unittest
from pathlib import Path

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import vtkImageData

import harness
from box_meshes import Box
from gmsh_files import Entity, gmsh_bytes
from harness import add_array, field, messages, output, point_array, source_of
from parts import FLOOR, assembly, box, solved, solver
from ranks import clean_environment, mpiexec

ENDS = [["x < 1e-9", "Temperature", "1", ""], ["x > 2 - 1e-9", "Temperature", "0", ""]]
SPACES = ("Full", "Serendipity")


def flows(grid):
    return field(grid, "BoundaryHeatFlow")


def merged(mesh, **settings):
    step = pv.AgglomerateMesh(Input=mesh, **settings)
    with messages():
        output(step)
    return step


class Extremes(harness.TestCase):
    def test_a_peak_inside_a_cell_is_found(self):
        random = np.random.default_rng(1)
        for kind, space, sign in itertools.product(("Tri", "Quad", "Tet", "Hex", "Voronoi"), SPACES, (1, -1)):
            axes = "xy" if kind in ("Tri", "Quad") else "xyz"
            top = random.uniform(0.1, 0.9, len(axes))
            bowl = " + ".join(f"({axis} - {place})^2" for axis, place in zip(axes, top))
            grid = output(pv.VEMSolve(Input=pv.VEMTestMesh(Type=kind, Resolution=3), Order=2, Space=space,
                                      BoundaryValue=f"{sign} * (7 - ({bowl}))", SourceTerm=str(2 * sign * len(axes))))
            with self.subTest(kind=kind, space=space, sign=sign):
                self.assertAlmostEqual(field(grid, "uMax" if sign > 0 else "uMin"), 7 * sign, 7)
                if sign > 0:
                    np.testing.assert_allclose(field(grid, "uMaxAt")[:len(axes)], top, atol=1e-5)

    def test_a_ridge_is_in_the_summary(self):
        grid, _ = solved(box((3, 1, 1)), ["abs(nx) > 0.9", "Temperature", "0", ""], Order=2, SourceTerm="8")
        self.assertAlmostEqual(field(grid, "uMax"), 1, 9)
        self.assertIn("u: 0 to 1\nHottest at (0.5, ", field(grid, "Summary"))

    def test_a_held_temperature_is_not_overshot(self):
        grid, _ = solved(box((3, 3)), ["nx < -0.9", "Temperature", "100", ""], ["ny > 0.9", "Convection", "0", "3"],
                         Order=3)
        self.assertAlmostEqual(field(grid, "uMax"), 100, 9)


class Bodies(harness.TestCase):
    def test_parts_that_overlap_are_named(self):
        for counts, origin in [((3, 3, 3), (0.55, 0.2, 0.1)), ((3, 3), (0.55, 0.2, 0))]:
            parts = assembly(fin=box((2,) * len(counts)), bolt=box(counts, origin=origin),
                             far=box(counts, 1, (5, 0, 0)))
            _, warnings = solved(parts, ["1", "Convection", "0", "1"], SourceTerm="1")
            self.assertEqual(len(warnings), 1, warnings)
            self.assertRegex(warnings[0], 'Parts overlap: "(fin|bolt)" and "(fin|bolt)" near [^;]*$')

    def test_a_part_inside_another_overlaps(self):
        parts = assembly(case=box((5, 5, 5)), chip=box((1, 1, 1), 0.05, (0.47, 0.47, 0.47)))
        self.assertIn("Parts overlap", solved(parts, ["1", "Convection", "0", "1"], SourceTerm="1")[1][0])

    def test_an_edge_or_a_point_passes_no_heat(self):
        shapes = [box((4, 4, 2), (2, 2, 1), keep=lambda x, y, z: (x < 1) == (y < 1)),
                  box((4, 4, 4), 2, keep=lambda x, y, z: ((x < 1) == (y < 1)) & ((x < 1) == (z < 1))),
                  box((4, 4), 2, keep=lambda x, y, z: (x < 1) == (y < 1))]
        for shape, order, space in itertools.product(shapes, (1, 3), SPACES):
            source = source_of(shape.grid())
            for mesh in (source, merged(source)):
                grid, warnings = solved(mesh, *ENDS, Order=order, Space=space, EstimateError=1, SampleField=1)
                np.testing.assert_allclose(flows(grid), 0, atol=1e-10)
                self.assertEqual(warnings, [])

    def test_a_loose_body_without_a_load_is_left_out(self):
        parts = assembly(bar=box((4, 2, 2), (2, 1, 1)), grain=box((1, 1, 1), 0.1, (1, 2, 0)))
        for settings in ({}, dict(Order=2, Space="Serendipity", SampleField=1), dict(Tolerance=0.01),
                         dict(Conductivity="1 + 0 * T()")):
            grid, warnings = solved(parts, *ENDS, **settings)
            self.assertAlmostEqual(flows(grid)[0], 0.5, 9)
            self.assertEqual(np.isnan(point_array(grid, "u")).sum(), 8)
            np.testing.assert_allclose([field(grid, "uMin"), field(grid, "uMax")], [0, 1], atol=1e-9)
            self.assertEqual(len(warnings), 1, warnings)
            self.assertRegex(warnings[0], '"grain".*left out')

    def test_loads_that_balance_get_the_mean_zero(self):
        rows = [["nx < -0.9", "Heat Flux", "1", ""], ["nx > 0.9", "Heat Flux", "-1", ""]]
        solvers = ("Direct", "Iterative")
        for counts, order, linear in itertools.product([(4, 2), (4, 2, 2)], (1, 2), solvers):
            grid, warnings = solved(box(counts), *rows, Order=order, Space="Serendipity", LinearSolver=linear)
            np.testing.assert_allclose(point_array(grid, "u"), 0.5 - harness.points_of(grid)[:, 0], atol=1e-8)
            self.assertIn("Its mean is set to 0", warnings[0])

    def test_loads_that_cannot_balance_are_refused(self):
        self.assert_fails(solver(box((2, 2)), ["nx < -0.9", "Power", "3", ""]), "gains a heat flow of 3")

    def test_a_closed_surface_is_not_taken_for_a_solid(self):
        skin = pv.ExtractSurface(Input=source_of(Box(2, 2, 2).grid()))
        self.assertIn("closed surface with an area of 6", solved(skin, Reaction="1", SourceTerm="1")[1][0])
        self.assertEqual(solved(box((2, 2)), Reaction="1", SourceTerm="1")[1], [])


class Imprints(harness.TestCase):
    def test_a_patch_keeps_its_area_wherever_it_lies(self):
        random = np.random.default_rng(2)
        for cells in (1, 1, 3, 4, 7):
            size, corner = random.uniform(0.05, 0.5, 2), random.uniform(0, 0.5, 2)
            parts = assembly(plate=box((cells, cells, 2)), pad=box((2, 1), (*size, 0), (*corner, 1)))
            for mesh in (parts, merged(parts)):
                grid, warnings = solved(mesh, ['group("pad")', "Heat Flux", "100", ""], FLOOR, Order=2)
                np.testing.assert_allclose(flows(grid)[:2], np.array([100, -100]) * size.prod(), rtol=1e-9)
                self.assertEqual(warnings, [])

    def test_patches_that_overlap_keep_their_areas(self):
        parts = assembly(plate=box((2, 2, 1)), a=box((1, 1), (0.4, 0.4, 0), (0.2, 0.2, 1)),
                         b=box((1, 1), (0.5, 0.3, 0), (0.4, 0.4, 1)))
        grid, _ = solved(parts, ['group("a")', "Heat Flux", "1", ""], ['group("b")', "Heat Flux", "1", ""], FLOOR)
        np.testing.assert_allclose(field(grid, "BoundaryArea")[:2], [0.16, 0.15 - 0.04])

    def test_a_part_within_one_face_is_joined_to_it(self):
        parts = assembly(base=box((1, 1, 1)), chip=box((1, 1, 1), 0.2, (0.3, 0.45, 1)))
        grid, _ = solved(parts, ["z > 1.19 && nz > 0.9", "Power", "1", ""], FLOOR, ["1", "Insulated", "", ""], Order=2)
        self.assertAlmostEqual(flows(grid)[1], -1, 9)
        self.assertAlmostEqual(sum(field(grid, "BoundaryArea")), 6 + 4 * 0.04, 9)
        with messages():
            self.assertLess(harness.patch_error(parts, Order=2), 1e-10)

    def test_a_foil_heats_from_between_two_parts(self):
        for size, corner in [((0.4, 0.4, 0), (0.3, 0.3, 1)), ((1, 1, 0), (0, 0, 1))]:
            parts = assembly(a=box((2, 2, 2)), b=box((2, 2, 3), origin=(0, 0, 1)), foil=box((2, 2), size, corner))
            for joint, jump in [([], 0), (['group("a") && group("b")', "Contact", "", "10"], 2.5 / 10)]:
                grid, _ = solved(parts, FLOOR, ['group("foil")', "Power", "5", ""], joint, EstimateError=1)
                np.testing.assert_allclose(flows(grid)[:2], [-5, 5], rtol=1e-9)
                if size[0] == 1:
                    self.assertAlmostEqual(field(grid, "uMax"), 5 + jump, 9)


class Names(harness.TestCase):
    def test_labels_on_points_are_not_interpolated(self):
        image = vtkImageData()
        image.SetDimensions(21, 3, 3)
        add_array(image.GetPointData(), "label", np.repeat([[1] * 10 + [3] * 11], 9, axis=0).ravel().astype(np.uint8))
        rows = [["nx < -0.9", "Temperature", "1", ""], ["nx > 0.9", "Temperature", "0", ""]]
        table = ["label == 1", "1", "", "", "", "label == 3", "2", "", "", ""]
        scan = source_of(image)
        for mesh in (scan, merged(scan)):
            for settings in (dict(Conductivity="label == 1 ? 1 : label == 3 ? 2 : 0.001"),
                             dict(Conductivity="label < 1.5 ? 1 : label > 2.5 ? 2 : 0.001"),
                             dict(Conductivity="0.001", Materials=table)):
                self.assertAlmostEqual(flows(solved(mesh, *rows, **settings)[0])[0], 4 / (10 / 1 + 10 / 2), 9)

    def test_a_surface_and_a_volume_may_share_a_name(self):
        cube = Box(1, 1, 1)
        corners = np.array([cube.cells[0][1]])
        for version in ("2.2", "4.1"):
            path = self.folder / f"{version}.msh"
            path.write_bytes(gmsh_bytes(version, None, cube.points,
                                        [Entity(2, [1], 3, corners[:, 4:]), Entity(3, [2], 5, corners)],
                                        [(2, 1, "heater"), (3, 2, "heater")]))
            mesh = pv.OpenDataFile(str(path))
            for name, area in [("heater", 1), ("heater (surface)", 1), ("heater (volume)", 5)]:
                grid, _ = solved(mesh, FLOOR, [f'group("{name}")', "Heat Flux", "1", ""])
                self.assertAlmostEqual(flows(grid)[1], area, 9)
            self.assertAlmostEqual(flows(solved(mesh, FLOOR, Materials=['group("heater")', "", "", "", "3"])[0])[0], -3)


class Folds(harness.TestCase):
    def test_folded_cells_are_joined_to_their_neighbours(self):
        random = np.random.default_rng(3)
        for dimension in (2, 3) * 6:
            mesh = Box(*[6] * dimension)
            step = random.normal(size=dimension)
            mesh.points[np.ravel_multi_index([3] * dimension, [7] * dimension), :dimension] += \
                random.uniform(1.2, 1.6) / 6 * step / np.abs(step).max()
            source = source_of(mesh.grid())
            with messages() as found:
                self.assertLess(harness.patch_error(source, "x * y + 2 * y", Order=2), 1e-9)
                grid = output(solver(source, ["1", "Temperature", "0", ""], SourceTerm="1"))
            self.assertAlmostEqual(field(grid, "TotalSource"), 1, 10)
            self.assertFalse(np.isnan(point_array(grid, "u")).any())
            self.assertFalse(np.isnan(harness.cell_array(grid, "uMean")).any())
            self.assertIn("joined to their neighbours", found()[0])


@unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
class Ranks(harness.TestCase):
    def test_parts_on_two_ranks(self):
        script = Path(__file__).parent / "answers_on_ranks.py"
        command = mpiexec(2, "pvbatch", "--dr", "--symmetric", script, self.folder)
        done = subprocess.run(command, env=clean_environment(), timeout=400, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        found = json.loads((self.folder / "answers.json").read_text())
        for name, flow, peak in [("ridge", -2.6, 1.69), ("edge", 0, 1), ("grain", 0.5, 1), ("balanced", 1, 1)]:
            np.testing.assert_allclose([found[name]["flow"], found[name]["peak"]], [flow, peak], atol=1e-8)
        self.assertAlmostEqual(found["patch"]["flow"], 16, 8)
        self.assertIn("left out", found["grain"]["warnings"])
        self.assertIn('Parts overlap: "', found["overlap"]["warnings"])


harness.main()
