"""What merging keeps apart unasked, and what it says of the arrays that it mixes."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_LINE, vtkUnstructuredGrid

import harness
from box_meshes import Box, as_blocks
from harness import add_array, cell_array, field, messages, output, point_array, points_of, source_of

RANDOM = np.random.default_rng(3)


def labels_of(merged):
    return cell_array(output(merged, 1), "AgglomerateId")


def mixed_in(step):
    grid = output(step)
    return set(np.atleast_1d(field(grid, "MixedArrays"))) if grid.GetFieldData().HasArray("MixedArrays") else set()


def tetrahedra(resolution):
    grid = vtkUnstructuredGrid()
    grid.DeepCopy(output(pv.VEMTestMesh(Type="Tet", Resolution=resolution)))
    corners = harness.vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4)
    return grid, points_of(grid)[corners].mean(axis=1)


class Materials(harness.TestCase):
    def check_kept_apart(self, grid, name, kinds):
        with messages():
            merged = pv.AgglomerateMesh(Input=source_of(grid))
            labels = labels_of(merged)
        self.assertEqual(len(set(zip(labels, kinds))), labels.max() + 1, name)
        self.assertLess(labels.max(), 0.3 * len(labels), name)
        self.assertIn(f"Regions kept apart: {name}", merged.Summary)
        self.assertEqual(mixed_in(merged), set())

    def test_layers_parts_and_grains_of_any_type(self):
        for box in (Box(12, 6, 6), Box(24, 18)):
            i = box.indices[:, 0]
            seeds = box.centres[RANDOM.choice(len(i), 12)]
            grains = np.linalg.norm(box.centres[:, None] - seeds, axis=2).argmin(axis=1)
            for kinds in (i == 5, i % 2, RANDOM.permutation(24)[i] % 7, (box.indices == 3).all(axis=1), grains,
                          box.indices // 3 @ [1, 8, 64][:box.indices.shape[1]]):
                kinds = kinds.astype(int)
                k = RANDOM.lognormal(0, 2, kinds.max() + 1)[kinds]
                rounded = k * (1 + 2e-16 * RANDOM.integers(0, 3, len(k)))
                for name, values in dict(number=kinds.astype(np.uint8), long=kinds + 2 ** 60, text=kinds.astype(str),
                                         k=rounded, tensor=np.outer(k, [0, 1, 1, 0, 0, 0]).astype(np.float32)).items():
                    self.check_kept_apart(box.grid(**{name: values}), name, kinds)

    def test_layers_that_rise_steeply_are_no_smooth_field(self):
        box = Box(7, 6, 6)
        self.check_kept_apart(box.grid(k=0.004 * 10.0 ** box.indices[:, 0]), "k", box.indices[:, 0])

    def test_a_ragged_layer_of_tetrahedra(self):
        grid, centres = tetrahedra(7)
        kinds = abs(centres[:, 0] - 0.5) < 0.05
        add_array(grid.GetCellData(), "k", np.where(kinds, 0.04, 400))
        self.check_kept_apart(grid, "k", kinds)

    def test_an_insulating_layer_keeps_its_resistance(self):
        box = Box(10, 4, 4)
        source = source_of(box.grid(k=np.where(box.indices[:, 0] == 4, 0.1, 50)))
        rows = ["nx < -0.9", "Dirichlet", "1", "", "nx > 0.9", "Dirichlet", "0", ""] + harness.INSULATED
        merged = pv.AgglomerateMesh(Input=source)
        solved = pv.VEMSolve(Input=merged, SourceTerm="0", Conductivity="k", BoundaryConditions=rows)
        self.assertAlmostEqual(field(output(solved), "BoundaryHeatFlow")[0], 1 / (0.1 / 0.1 + 0.9 / 50), places=9)

    def test_fields_noise_and_ids_change_nothing(self):
        for box in (Box(10, 8, 6), Box(24, 20)):
            (x, y, _), cells = box.centres.T, len(box.cells)
            grid = box.grid(
                {"height": box.points[:, 0], "node": np.arange(len(box.points))},
                ramp=1 + x, wave=np.sin(5 * y).astype(np.float32), hill=np.exp(-x * x - 2 * y * y),
                cone=np.maximum(0, 0.3 - np.hypot(x - 0.4, y - 0.5)), flow=np.outer(y, [1, 0, 0]),
                constant=np.ones(cells), noise=RANDOM.random(cells),
                coin=RANDOM.integers(0, 2, cells), dice=RANDOM.integers(0, 6, cells), number=np.arange(cells))
            with messages() as found:
                merged, plain = (pv.AgglomerateMesh(Input=pv.VEMQuality(Input=source_of(data)))
                                 for data in (grid, box.grid()))
                np.testing.assert_array_equal(points_of(output(merged)), points_of(output(plain)))
            self.assertNotIn("Regions", merged.Summary)
            self.assertEqual(found(), [])

    def test_the_indices_of_a_grid_leave_room_to_merge(self):
        box = Box(8, 8, 8)
        merged = pv.AgglomerateMesh(Input=source_of(box.grid(**dict(zip("ijk", box.indices.T)))))
        self.assertEqual(field(output(merged), "CellCount"), round(0.2 * 8 ** 3))

    def test_a_choice_of_arrays_or_the_switch_ends_detection(self):
        box = Box(12, 12)
        source = source_of(box.grid(a=box.indices[:, 0] % 2, b=box.indices[:, 1] // 6))
        self.assertEqual(mixed_in(pv.AgglomerateMesh(Input=source, RegionArrays=["b"])), {"a"})
        self.assertIn("a", mixed_in(pv.AgglomerateMesh(Input=source, DetectRegions=0)))

    def test_a_few_fractions_on_boundary_cells_are_tags(self):
        box = Box(16, 16)
        box.cells += [(VTK_LINE, [j, j + 1]) for j in range(16)]
        film = np.r_[np.zeros(256), np.where(np.arange(16) < 7, 7.5, 12.5)]
        merged = pv.AgglomerateMesh(Input=source_of(box.grid(film=film)), TargetPercent=1)
        self.assertEqual(set(cell_array(output(merged), "film")), {0, 7.5, 12.5})


class MixedArrays(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.box = Box(10, 8, 8)
        (x, y, z), layer = self.box.centres.T, self.box.indices[:, 0] == 4
        self.merged = pv.AgglomerateMesh(DetectRegions=0, Input=source_of(self.box.grid(
            material=layer.astype(np.int32), alloy=np.where(layer, 45.5, 52),
            graded=(1 + x + y * z) * np.where(layer, 1e-3, 1),
            rough=RANDOM.lognormal(0, 2, len(x)), ramp=1 + 3 * x, wave=np.sin(3 * x) * np.cos(2 * y), height=z,
            bubble=np.sin(np.pi * x) * np.sin(np.pi * y), scatter=RANDOM.uniform(0.95, 1.05, len(x)),
            spot=np.exp(-20 * ((x - 0.5) ** 2 + (y - 0.5) ** 2)),
            tensor=np.c_[1 + x, 1 + y, 1 + z, RANDOM.normal(0, 1e-3, (len(x), 3))])))
        self.mixed = {"material", "alloy", "graded", "rough"}

    def test_jumps_are_recorded_and_mild_fields_are_not(self):
        self.assertEqual(mixed_in(self.merged), self.mixed)
        self.assertIn("Arrays mixed: alloy, graded, material, rough", self.merged.Summary)

    def test_the_record_lasts(self):
        path = str(self.folder / "a.vtu")
        pv.SaveData(path, self.merged, DataMode="Binary")
        again = pv.AgglomerateMesh(Input=pv.VEMQuality(Input=pv.OpenDataFile(path)), TargetPercent=99)
        self.assertLessEqual(self.mixed, mixed_in(again))
        self.assertEqual(cell_array(output(again), "MergedCells").sum(), len(self.box.cells))
        group = as_blocks(Box(2, 2, 2, origin=(3, 0, 0)).grid(), output(self.merged))
        self.assertEqual(mixed_in(pv.VEMQuality(Input=source_of(group))), self.mixed)


class PointMasks(harness.TestCase):
    def selected(self, grid, holds):
        """The measure and the first moments of the outer faces that have only such vertices."""
        points, sides = points_of(grid), {}
        for index in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(index)
            side = cell.GetFace if cell.GetCellDimension() == 3 else cell.GetEdge
            for i in range(cell.GetNumberOfFaces() or cell.GetNumberOfEdges()):
                loop = [side(i).GetPointId(j) for j in range(side(i).GetNumberOfPoints())]
                if sides.pop(frozenset(loop), None) is None:
                    sides[frozenset(loop)] = loop
        sums, is_held = np.zeros(4), holds(point_array(grid, "mask"))
        for corners in (points[loop] for loop in sides.values() if is_held[loop].all()):
            if len(corners) == 2:
                sums += np.linalg.norm(corners[1] - corners[0]) * np.r_[1, corners.mean(axis=0)]
            for b, c in zip(corners[1:], corners[2:]):
                area = np.linalg.norm(np.cross(b - corners[0], c - corners[0])) / 2
                sums += area * np.r_[1, (corners[0] + b + c) / 3]
        return sums

    def test_a_mask_selects_the_same_faces_after_merging(self):
        for grid in (Box(7, 7, 7).grid(), Box(20, 20).grid(), tetrahedra(5)[0]):
            x, y, z = points_of(grid).T
            for mask in ((x == 0).astype(np.uint8), 0.5 * (np.hypot(x - 0.4, z - 0.2) < 0.35),
                         (RANDOM.random(len(x)) < 0.9) * 1, np.floor(2.9 * x) + 3 * (y > 0.3)):
                add_array(grid.GetPointData(), "mask", mask)
                with messages():
                    merged = output(pv.AgglomerateMesh(Input=source_of(grid), TargetPercent=10))
                for holds in (lambda tag: tag != 0, lambda tag: tag == 0, lambda tag: (tag == 1) | (tag == 4)):
                    np.testing.assert_allclose(self.selected(merged, holds), self.selected(grid, holds), atol=1e-12)


class Choices(harness.TestCase):
    def test_region_arrays_lists_materials_first_and_none_of_ours(self):
        box = Box(4, 4)
        mesh = pv.VEMQuality(Input=source_of(box.grid(a=box.centres[:, 0], b=np.arange(16), material=np.ones(16, int))))
        mesh.UpdatePipeline()
        names = pv.AgglomerateMesh(Input=mesh).GetProperty("RegionArrays").FindDomain("vtkSMArrayListDomain")
        self.assertEqual([names.GetString(i) for i in range(names.GetNumberOfStrings())], ["material", "b", "a"])


harness.main()
