"""Gmsh's .msh files."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import vtkCellTypes

import harness
from gmsh_files import FORMS, SHAPES, Entity, gmsh_bytes
from harness import cell_array, field, messages, output, points_of
from named_meshes import AREAS, BOX, ENTITIES, area_of, gmsh_cube


class Gmsh(harness.TestCase):
    def opened(self, data, name="mesh.msh"):
        (self.folder / name).write_bytes(data)
        return pv.OpenDataFile(str(self.folder / name))

    def test_all_forms_give_the_same_mesh_and_groups(self):
        tags = (7 * np.random.default_rng(1).permutation(len(BOX.points)) + 100).tolist()
        for form in FORMS:
            with self.subTest(form), messages() as found:
                mesh = self.opened(gmsh_cube(*form, tags), "cube.MSH")
                grid = output(mesh)
                np.testing.assert_array_equal(points_of(grid), BOX.points)
                sizes = [len(entity.elements) for entity in ENTITIES]
                np.testing.assert_array_equal(cell_array(grid, "gmsh:physical"), np.repeat([1, 2, 1, 2, 3, 1], sizes))
                np.testing.assert_array_equal(cell_array(grid, "gmsh:geometrical"), np.repeat(range(1, 7), sizes))
                for name, area in {**AREAS, "Würfel #1": 6, "Surface 4": 2}.items():
                    self.assertAlmostEqual(area_of(mesh, f'group("{name}")'), area, 12, name)
                self.assertEqual(found(), [])

    def test_each_node_goes_where_vtk_expects_it(self):
        for types, dimension, measure, corners, between in SHAPES:
            points = corners + [np.mean([corners[int(i)] for i in ends], axis=0) for ends in between.split()]
            for kind, nodes in types.items():
                with self.subTest(kind):
                    mesh = self.opened(gmsh_bytes("4.1", None, points, [Entity(dimension, [], kind, [range(nodes)])]))
                    cell = output(mesh).GetCell(0)
                    self.assertEqual(vtkCellTypes.IsLinear(cell.GetCellType()) != 0, nodes == len(corners))
                    places = points_of(cell)
                    for edge in map(cell.GetEdge, range(cell.GetNumberOfEdges() if nodes > len(corners) else 0)):
                        np.testing.assert_allclose(points_of(edge)[2], points_of(edge)[:2].mean(axis=0))
                    for face in map(cell.GetFace, range(cell.GetNumberOfFaces())):
                        if face.GetNumberOfPoints() == 9:
                            np.testing.assert_allclose(points_of(face)[8], points_of(face)[:4].mean(axis=0))
                    self.assertEqual(len(np.unique(places, axis=0)), min(nodes, 13) if kind == 14 else nodes)
                    with messages():
                        self.assertAlmostEqual(cell_array(output(pv.VEMQuality(Input=mesh)), "Measure")[0], measure)

    def test_a_broken_file_gives_one_error(self):
        whole = gmsh_cube("4.1", "<")
        self.assert_fails(self.opened(whole[:-100]), "byte", "cut short")

    def test_the_chip_of_the_example_keeps_its_parts_through_a_merge(self):
        mesh = pv.OpenDataFile(str(harness.SOURCE / "docs/examples/chip.msh"))
        volumes = {"chip": 10 * 10 * 0.7, "interface": 10 * 10 * 0.1, "sink": 40 * 40 * 4 + 5 * 2 * 40 * 16}
        air = 2 * 40 * 40 - 10 * 10 + 4 * 40 * 4 + 5 * 2 * (40 + 2) * 16
        with messages() as found:
            for step in (mesh, pv.AgglomerateMesh(Input=mesh, TargetPercent=40)):
                self.assertAlmostEqual(area_of(step, 'group("air")') * 1e6 / air, 1, 12)
                for name, volume in volumes.items():
                    total = field(output(pv.VEMSolve(Input=step, SourceTerm=f'group("{name}")')), "TotalSource")
                    self.assertAlmostEqual(total * 1e9 / volume, 1, 12)
        self.assertEqual(found(), [])


harness.main()
