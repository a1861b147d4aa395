"""Agglomerate Mesh's Method "Cut"."""
import json
import subprocess
import unittest
from pathlib import Path

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_QUAD, VTK_TRIANGLE

import harness
from harness import add_array, cell_array, field, make_grid, messages, output, point_array, points_of, source_of
from named_meshes import AREAS, SIDES, area_of, gmsh_cube, multiblock
from parts import FLOOR, assembly, box, solved, solver
from ranks import clean_environment, mpiexec
from tagged_meshes import tagged_mesh


def cut(mesh, **settings):
    return pv.AgglomerateMesh(Input=mesh if hasattr(mesh, "SMProxy") else source_of(mesh), Method="Cut", **settings)


def measures(step):
    return np.nan_to_num(cell_array(output(pv.VEMQuality(Input=step)), "Measure"))


def triangles_round(*solids):
    """The corners of the triangles on the outside of each."""
    triangles = []
    for solid in solids:
        quads = [tuple(ids[i] for i in side) for _, ids in solid.cells for side in SIDES]
        inner = {frozenset(quad) for quad in quads if sum(set(quad) == set(other) for other in quads) > 1}
        triangles += [solid.points[list(corners)] for a, b, c, d in quads if frozenset((a, b, c, d)) not in inner
                      for corners in ((a, b, c), (a, c, d))]
    return np.array(triangles)


def surface_of(triangles):
    points, numbers = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    return make_grid(points, [(VTK_TRIANGLE, ids) for ids in numbers.reshape(-1, 3).tolist()])


def corner(depth):
    return box((6, 6, depth) if depth else (6, 6), keep=lambda x, y, z: (x < 0.5) | (y < 0.5))


FRAME = box((3, 3, 1), (3, 3, 1), keep=lambda x, y, z: np.hypot(x - 1.5, y - 1.5) > 0.5)


class Quiet(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.found = self.enterContext(messages())

    def tearDown(self):
        # The second is from ParaView 6.1's Clip, on any polyhedra beside other cells.
        self.assertEqual([text for text in self.found() if "Welded" not in text and "appear twice" not in text], [])


class Shapes(Quiet):
    def test_the_heat_sink_needs_a_twentieth_of_the_unknowns(self):
        """Quadratic elements have 136,426 and give 47.772. The limit is 47.784."""
        step = cut(pv.VEMHeatSink())
        rows = ["tag == 1", "Power", "25", ""], ["tag == 2", "Convection", "0", "40"]
        result = output(solver(step, *rows, Conductivity="200", Tolerance=0.06, Space="Serendipity"))
        self.assertAlmostEqual(field(result, "uMax"), 47.784, delta=0.02)
        self.assertLess(field(result, "DOFs"), 6000)

    def test_layers_close_in_on_a_re_entrant_edge(self):
        for depth in (0, 2):
            nearest = []
            for layers in (0, 2, 4):
                step = cut(corner(depth).grid(), CutLayers=layers)
                distances = np.linalg.norm(points_of(output(step))[:, :2] - 0.5, axis=1)
                nearest.append(distances[distances > 0].min())
                self.assertAlmostEqual(measures(step).sum(), 0.75, places=13)
                self.assertEqual(output(step).GetCell(0).GetCellDimension(), 3 if depth else 2)
            self.assertLess(nearest[1], nearest[0] / 3)
            self.assertLess(nearest[2], nearest[1] / 8)

    def test_no_cell_is_larger_than_cut_size(self):
        for kind in ("Tri", "Tet"):
            scored = output(pv.VEMQuality(Input=cut(pv.VEMTestMesh(Type=kind, Resolution=4), CutSize=0.4)))
            self.assertTrue(0.2 < cell_array(scored, "Diameter").max() <= 0.4)

    def test_a_long_pin_is_split_along_its_length(self):
        points = points_of(output(cut(box((2, 2, 100), (1, 1, 100)).grid())))
        self.assertEqual(len(points), 4 * len(set(points[:, 2])))
        self.assertGreater(len(set(points[:, 2])), 6)

    def test_walls_fuse_in_float32_even_if_it_is_stored_as_doubles(self):
        part = box((5, 5, 5))
        turned = np.float32(part.points @ np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0])
        for dtype in (np.float32, float):
            step = cut(make_grid(turned, part.cells, dtype), CutSize=2)
            self.assertEqual(output(step).GetNumberOfPoints(), 8)

    def test_a_narrow_slot_is_not_taken_for_a_flaw(self):
        slotted = box((101, 10, 2), (1, 1, 0.2), keep=lambda x, y, z: (abs(x - 0.5) > 0.004) | (y < 0.3))
        self.assertLess(harness.patch_error(cut(slotted.grid())), 1e-12)

    def test_slice_clip_and_probe(self):
        step = cut(pv.VEMHeatSink())
        sliced = pv.Slice(Input=step, Triangulatetheslice=1)
        sliced.SliceType.Origin, sliced.SliceType.Normal = (0, 0.0151, 0), (0, 1, 0)
        area = cell_array(output(pv.IntegrateVariables(Input=sliced)), "Area")[0]
        self.assertAlmostEqual(area * 1e6, 60 * 6 + 6 * 2.5 * 22, places=2)
        clipped = pv.Clip(Input=step, Invert=0)
        clipped.ClipType.Origin, clipped.ClipType.Normal = (0, 0, 0.0061), (0, 0, 1)
        self.assertAlmostEqual(measures(clipped).sum() * 1e9, 6 * 2.5 * 40 * 21.9, places=1)
        line = output(pv.PlotOverLine(Input=step, Point1=(-0.029, 0.009, 0.0058), Point2=(0.029, 0.004, 0.0001)))
        mask = line.GetPointData().GetArray("vtkValidPointMask")
        self.assertTrue(all(mask.GetTuple1(i) for i in range(line.GetNumberOfPoints())))


class Data(Quiet):
    def test_groups_keep_their_areas(self):
        (self.folder / "cube.msh").write_bytes(gmsh_cube("4.1", None))
        for mesh in (source_of(multiblock()), pv.OpenDataFile(str(self.folder / "cube.msh"))):
            step = cut(mesh, CutSize=0.6)
            for name, area in AREAS.items():
                self.assertAlmostEqual(area_of(step, f'group("{name}")'), area, places=12, msg=name)

    def test_tags_keep_their_areas_and_floating_arrays_their_integrals(self):
        for kind in ("Tri", "Tet", "Voronoi"):
            source = source_of(tagged_mesh(kind, 5))
            for where, weight in [("tag == 1", "1"), ("tag == 2", "flow"), ("tag == 3", "flow")]:
                with messages() as found:
                    area = area_of(cut(source), where, weight)
                self.assertAlmostEqual(area, area_of(source, where, weight), places=12)
                self.assertEqual(['"flow"' in text for text in found()], [True] * (weight == "flow"))

    def test_cell_arrays_keep_their_integrals_and_point_arrays_are_interpolated(self):
        for depth in (0, 3):
            part = corner(depth)
            grid, heat = part.grid(), np.exp(part.centres @ [1.3, 0.7, 0.4])
            add_array(grid.GetCellData(), "heat", heat)
            add_array(grid.GetPointData(), "ramp", part.points @ [1.1, 2.3, 3.7])
            add_array(grid.GetPointData(), "bump", np.sin(5 * part.points[:, 0]))
            step = cut(grid)
            result = output(step)
            self.assertAlmostEqual(measures(step) @ cell_array(result, "heat"), 0.75 * heat.mean(), places=12)
            np.testing.assert_allclose(point_array(result, "ramp"), points_of(result) @ [1.1, 2.3, 3.7], atol=1e-12)
            self.assertEqual(field(result, "MixedArrays"), ["bump", "heat"])
            self.assertEqual(cell_array(result, "MergedCells").sum(), len(heat))
            for centre, label in zip(part.centres, cell_array(output(step, 1), "AgglomerateId")):
                bounds = np.reshape(result.GetCell(label).GetBounds(), (3, 2))
                self.assertTrue(((bounds[:, 0] - 1e-9 <= centre) & (centre <= bounds[:, 1] + 1e-9)).all())

    def test_a_contact_between_parts_that_were_meshed_apart(self):
        parts = assembly(low=box((4, 4, 4)), high=box((4, 4, 3), origin=(0, 0, 1)))
        rows = FLOOR, ["z > 2 - 1e-9", "Heat Flux", "6", ""], ['group("low")', "Contact", "", "3"]
        self.assertAlmostEqual(field(output(solver(cut(parts), *rows)), "uMax"), 6 * (2 + 1 / 3), places=9)

    def test_a_tagged_face_that_ends_inside_a_part_stays(self):
        part = box((4, 4, 4))
        grid = part.grid()
        for (_, ids), (x, y, z) in zip(part.cells, part.centres):
            if abs(x - 0.5) < 0.2 and abs(y - 0.5) < 0.2 and z == 0.375:
                grid.InsertNextCell(VTK_QUAD, 4, ids[4:])
        add_array(grid.GetCellData(), "tag", np.int32([0] * 64 + [1] * 4))
        for layers in (0, 2):
            self.assertAlmostEqual(area_of(cut(grid, CutLayers=layers), "tag == 1"), 0.25, places=12)


class Tangles(Quiet):
    def test_random_materials_that_touch_at_edges_and_corners(self):
        for seed in range(12):
            chance = np.random.default_rng(seed)
            part = box((7, 7) if seed % 2 else (4, 4, 4), keep=lambda x, y, z: chance.random(len(x)) < 0.8)
            materials = chance.integers(0, 3, len(part.cells), dtype=np.int32)
            step = cut(part.grid(material=materials), RegionArrays=["material"], CutLayers=seed % 3)
            np.testing.assert_allclose(np.bincount(cell_array(output(step), "material"), measures(step)),
                                       np.bincount(materials) / (49 if seed % 2 else 64), rtol=1e-12)

    def test_random_tagged_faces_that_meet_and_end_inside(self):
        for seed in range(6):
            chance, part = np.random.default_rng(seed), box((4, 4, 4))
            quads = {frozenset(quad): quad for _, ids in part.cells for quad in np.array(ids)[SIDES].tolist()}
            chosen = [(VTK_QUAD, quad) for quad in quads.values() if chance.random() < 0.1]
            part.cells += chosen
            step = cut(part.grid(tag=np.int32([0] * 64 + [1] * len(chosen))), CutLayers=seed % 3)
            self.assertAlmostEqual(area_of(step, "tag == 1"), len(chosen) / 16, places=12)


class Surfaces(Quiet):
    def test_bodies_voids_and_islands_whichever_way_they_are_wound(self):
        cubes = [box((1, 1, 1), size, origin) for size, origin in [(5, 0), (3, 1), (1, 2), (2, 6)]]
        triangles = triangles_round(*cubes)
        flipped = np.random.default_rng(1).random(len(triangles)) < 0.5
        triangles[flipped] = triangles[flipped, ::-1]
        step = cut(surface_of(triangles))
        self.assertAlmostEqual(measures(step).sum(), 125 - 27 + 1 + 8, places=11)
        self.assertIn("Bodies within the closed surface: 3", step.Summary)

    def test_tags_on_facets_become_boundary_cells(self):
        triangles = triangles_round(FRAME)
        surface = surface_of(triangles)
        add_array(surface.GetCellData(), "tag", np.int32(triangles[:, :, 2].min(axis=1) + 1))
        result, _ = solved(cut(surface), FLOOR, ["tag == 2", "Heat Flux", "1", ""])
        self.assertAlmostEqual(field(result, "BoundaryArea")[1], 8, places=12)
        self.assertAlmostEqual(field(result, "uMax"), 1, places=10)


class Messages(harness.TestCase):
    def test_faulty_surfaces_and_settings(self):
        cube = box((1, 1, 1))
        self.assert_fails(cut(surface_of(triangles_round(cube)[1:])), "open: 3 edges", "the first at (")
        self.assert_fails(cut(surface_of(triangles_round(cube, box((1, 1, 1), 1, (0.5, 0.3, 0.2))))), "crosses", "at (")
        self.assert_fails(cut(cube.grid(), CutSize=-1), "CutSize")
        self.assert_fails(cut(cube.grid(), CutSize=1e-4), "CutSize", "million")
        self.assert_fails(cut(cube.grid(), CutLayers=9), "CutLayers")

    def test_quality_advises_and_cut_warns(self):
        shell = box((30, 30, 1), (1, 1, 0.05))
        shell.points[:, 2] += 0.3 * ((shell.points[:, :2] - 0.5) ** 2).sum(axis=1)
        for mesh, advice in [(pv.VEMHeatSink(), "Cut should pay"), (source_of(shell.grid()), "Merging should pay"),
                             (pv.VEMTestMesh(Resolution=4), "Neither"),
                             (source_of(surface_of(triangles_round(FRAME))), "Cut can make a solid")]:
            self.assertIn(advice, field(output(pv.VEMQuality(Input=mesh)), "Summary"))
        with messages() as found:
            output(cut(shell.grid()))
        self.assertEqual(len(found()), 1, found())
        self.assertIn("will not pay", found()[0])

    def test_progress_rises_and_an_abort_stops_it(self):
        step = cut(pv.VEMHeatSink())
        reported, limit = [], [0.5]

        def watch(caller, _event):
            reported.append(caller.GetProgress())
            if limit[0] < caller.GetProgress() < 1:
                caller.SetAbortExecute(1)

        step.GetClientSideObject().AddObserver("ProgressEvent", watch)
        with messages():
            self.assertIn("Aborted", field(output(step), "Error"))
        reported.clear()
        limit[0], step.CutLayers = 1, 1
        self.assertGreater(field(output(step), "CellCount"), 10)
        self.assertEqual(reported, sorted(reported))
        self.assertGreater(len(set(reported)), 5)


@unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
class Ranks(harness.TestCase):
    def run_on(self, ranks):
        script = Path(__file__).parent / "cut_on_ranks.py"
        done = subprocess.run(mpiexec(ranks, "pvbatch", "--dr", "--symmetric", script, self.folder),
                              env=clean_environment(), timeout=400, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))
        return [json.loads((self.folder / f"{ranks}-{rank}.json").read_text()) for rank in range(ranks)]

    def test_two_give_the_very_mesh_of_one(self):
        for name, grid in [("solid.vtu", corner(3).grid()), ("flat.vtu", corner(0).grid()),
                           ("frame.vtu", surface_of(triangles_round(FRAME)))]:
            pv.SaveData(str(self.folder / name), source_of(grid), DataMode="Binary")
        [alone], (first, second) = self.run_on(1), self.run_on(2)
        self.assertEqual([own.pop("messages") for own in (alone, first, second)], [[], [], []])
        for name, expected in alone.items():
            for key in ("summary", "advice"):
                self.assertEqual([first[name][key], second[name][key]], [expected[key]] * 2)
            self.assertEqual((first[name]["points"], second[name]["points"]), (expected["points"], []))
            self.assertAlmostEqual(second[name]["heat"], expected["heat"], places=10)
            self.assertEqual(len(first[name]["labels"] + second[name]["labels"]), len(expected["labels"]))
            self.assertLessEqual(set(second[name]["labels"]), set(range(len(expected["points"]))))


harness.main()
