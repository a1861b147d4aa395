"""What becomes of arrays and boundary cells when a mesh is agglomerated."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid

import harness
from harness import add_array, cell_array, field, output, point_array, points_of, source_of
from tagged_meshes import tagged_mesh
from versions import GlobalIds


class Arrays(harness.TestCase):
    def test_means_votes_and_point_values(self):
        grid = vtkUnstructuredGrid()
        grid.DeepCopy(output(GlobalIds(Input=pv.VEMQuality(Input=pv.VEMTestMesh(Type="Tet", Resolution=4)))))
        random, cells = np.random.default_rng(1), grid.GetNumberOfCells()
        density, kind = random.random((cells, 3)), random.integers(0, 3, cells)
        add_array(grid.GetCellData(), "density", density)
        add_array(grid.GetCellData(), "constant", np.full(cells, 0.1, dtype=np.float32))
        add_array(grid.GetCellData(), "kind", kind + 2 ** 60)
        add_array(grid.GetPointData(), "place", points_of(grid))
        names = vtkStringArray()
        names.SetName("name")
        for value in kind:
            names.InsertNextValue("abc"[value])
        grid.GetCellData().AddArray(names)

        merged = pv.AgglomerateMesh(Input=source_of(grid))
        mesh, labels = output(merged), cell_array(output(merged, 1), "AgglomerateId")
        old, new = cell_array(grid, "Measure"), cell_array(output(pv.VEMQuality(Input=merged)), "Measure")
        np.testing.assert_allclose(new @ cell_array(mesh, "density"), old @ density, rtol=1e-13)
        np.testing.assert_array_equal(cell_array(mesh, "constant"), np.float32(0.1))
        winners = np.argmax([np.bincount(labels, old * (kind == value)) for value in range(3)], axis=0)
        np.testing.assert_array_equal(cell_array(mesh, "kind") - 2 ** 60, winners)
        names = mesh.GetCellData().GetAbstractArray("name")
        self.assertEqual([names.GetValue(i) for i in range(len(winners))], ["abc"[value] for value in winners])
        np.testing.assert_array_equal(point_array(mesh, "place"), points_of(mesh))
        self.assertEqual(set(merged.CellData.keys()),
                         {"density", "constant", "kind", "name", "AgglomerateId", "MergedCells", "Quality"})
        self.assertEqual(merged.PointData.keys(), ["place"])


class BoundaryCells(harness.TestCase):
    def test_tags_stay_on_faces_and_select_conditions(self):
        for kind in ("Quad", "Tet", "Hex"):
            source = source_of(tagged_mesh(kind, 6))
            rows = ["tag == 1", "Neumann", "1", "", "tag == 2", "Neumann", "1", "", "tag == 3", "Neumann", "flow", "",
                    "1", "Neumann", "1", ""]

            def flows(mesh, rows=rows):
                return field(output(pv.VEMSolve(Input=mesh, Reaction="1", BoundaryConditions=rows)),
                             "BoundaryHeatFlow")

            before = flows(source)
            self.assertAlmostEqual(before[0] + before[1], 1, places=12)
            for method in ("Quality", "METIS"):
                merged = pv.AgglomerateMesh(Input=source, Method=method)
                np.testing.assert_allclose(flows(merged), before, rtol=1e-12)
                mesh = output(merged)
                lower = np.isnan(cell_array(mesh, "Quality"))
                self.assertLess(lower.sum(), (cell_array(output(source), "tag") < 10).sum())
                for cell in np.flatnonzero(lower):
                    host = mesh.GetCell(int(cell_array(mesh, "AgglomerateId")[cell]))
                    side = host.GetEdge if kind == "Quad" else host.GetFace
                    sides = [corners(side(i)) for i in range(host.GetNumberOfFaces() or host.GetNumberOfEdges())]
                    self.assertIn(corners(mesh.GetCell(int(cell))), sides)

    def test_the_tag_of_a_volume_never_selects_a_face(self):
        solved = pv.VEMSolve(Input=source_of(tagged_mesh("Hex", 2)),
                             BoundaryConditions=["tag == 10", "Dirichlet", "1", ""])
        with harness.messages() as found:
            output(solved)
        self.assertIn("matches no boundary face", found()[0])


def corners(cell):
    return {cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())}


harness.main()
