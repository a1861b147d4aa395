"""Any data set that ParaView makes goes through all three filters."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import (vtkImageData, vtkMultiBlockDataSet, vtkPartitionedDataSetCollection,
                                           vtkRectilinearGrid, vtkUnstructuredGrid)
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet
from vtkmodules.vtkFiltersGeometry import vtkLinearToQuadraticCellsFilter

import harness
from harness import cell_array, field, messages, output, patch_error, point_array, points_of, source_of


def image(cells, origin=(0, 0, 0)):
    data = vtkImageData()
    data.SetDimensions([n + 1 for n in cells])
    data.SetSpacing([1 / max(n, 1) for n in cells])
    data.SetOrigin(origin)
    return data


def through(algorithm, data):
    algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


class DataSets(harness.TestCase):
    def check(self, source, measure, tolerance=1e-11):
        with messages():
            merged = pv.AgglomerateMesh(Input=source, TargetPercent=30)
            for mesh in (source, merged):
                scored = output(pv.VEMQuality(Input=mesh))
                self.assertEqual(field(scored, "DefectiveCells"), 0)
                self.assertAlmostEqual(np.nansum(cell_array(scored, "Measure")) / measure, 1, delta=tolerance)
                self.assertLess(patch_error(mesh), tolerance)
        return merged

    def test_image_rectilinear_and_structured_grids(self):
        self.check(source_of(image((4, 3, 5))), 1)
        self.check(source_of(image((6, 0, 5))), 1)
        self.check(source_of(through(vtkImageDataToPointSet(), image((4, 4, 4)))), 1)
        lines = vtkRectilinearGrid()
        lines.SetDimensions(4, 4, 4)
        for assign in (lines.SetXCoordinates, lines.SetYCoordinates, lines.SetZCoordinates):
            assign(harness.numpy_to_vtk(np.array([0, 0.1, 0.5, 2]), deep=True))
        self.check(source_of(lines), 8)

    def test_float32_polydata_in_a_tilted_plane(self):
        plane = pv.Plane(Origin=[1, 1, 1], Point1=[1.6, 1.8, 1], Point2=[0.52, 1.36, 1.8], XResolution=8, YResolution=8)
        merged = output(self.check(plane, 1, 1e-5))
        self.assertEqual(points_of(merged).dtype, np.float32)
        upright = output(pv.AgglomerateMesh(Input=pv.Plane(XResolution=8, YResolution=8), TargetPercent=30))
        self.assertEqual(field(merged, "InteriorDOFs"), field(upright, "InteriorDOFs"))
        self.check(pv.TriangleStrips(Input=pv.Triangulate(Input=plane)), 1, 1e-5)

    def test_a_closed_faceted_surface(self):
        with messages():
            merged = pv.AgglomerateMesh(Input=pv.Triangulate(Input=pv.Box()), TargetPercent=5)
            self.assertEqual(output(merged).GetNumberOfCells(), 6)
            solved = output(pv.VEMSolve(Input=merged, Order=2, SourceTerm="6", Reaction="2"))
        np.testing.assert_allclose(point_array(solved, "u"), 3)

    def test_blocks_that_touch_are_one_domain_with_the_block_as_a_region(self):
        for composite in (vtkMultiBlockDataSet(), vtkPartitionedDataSetCollection()):
            for index, block in enumerate([image((4, 4, 4)), image((3, 3, 3), (1, 0, 0))]):
                if composite.IsA("vtkMultiBlockDataSet"):
                    composite.SetBlock(index, block)
                else:
                    composite.SetPartition(index, 0, block)
            merged = self.check(source_of(composite), 2)
            with messages():
                solved = output(pv.VEMSolve(
                    Input=merged, SourceTerm="0", Conductivity="BlockId == 0 ? 1 : 3",
                    BoundaryConditions=["x < 1e-9", "Dirichlet", "0", "", "x > 1.999", "Dirichlet", "4", ""]
                    + harness.INSULATED))
            x = points_of(solved)[:, 0]
            np.testing.assert_allclose(point_array(solved, "u"), np.minimum(3 * x, 2 + x), atol=1e-10)

    def test_what_clip_leaves(self):
        solid = source_of(through(vtkAppendFilter(), image((5, 5, 5))))
        for mesh in (solid, pv.VEMTestMesh(Type="Tet", Resolution=3), pv.VEMTestMesh(Type="Voronoi", Resolution=3)):
            clip = pv.Clip(Input=mesh)
            clip.ClipType.Origin, clip.ClipType.Normal = [0.5, 0.5, 0.5], [0.31, 0.53, 0.79]
            merged = self.check(clip, 0.5, 1e-5)
            with messages():
                area = field(output(pv.VEMSolve(Input=merged, Reaction="1", BoundaryConditions=[
                    "abs(0.31*(x - 0.5) + 0.53*(y - 0.5) + 0.79*(z - 0.5)) < 1e-5", "Neumann", "0", "",
                    "1", "Neumann", "1", ""])), "BoundaryHeatFlow")[1]
            self.assertAlmostEqual(area, 3, places=4)

    def test_adaptive_grids(self):
        tree = pv.HyperTreeGridRandom(Dimensions=[3, 3, 3], MaxDepth=3, OutputBounds=[0, 1, 0, 1, 0, 1])
        self.check(tree, 1)

    def test_quadratic_cells_get_values_on_all_their_nodes(self):
        linear = vtkUnstructuredGrid()
        linear.DeepCopy(output(pv.VEMTestMesh(Type="Tet", Resolution=2)))
        with messages() as found:
            curved = source_of(through(vtkLinearToQuadraticCellsFilter(), linear))
            solved = output(pv.VEMSolve(Input=curved, SourceTerm="0", BoundaryValue="x + y"))
        self.assertEqual(found(), [])
        np.testing.assert_allclose(point_array(solved, "u"), points_of(solved)[:, :2].sum(axis=1), atol=1e-10)

    def test_a_crack_stays_open_when_asked(self):
        halves = vtkAppendFilter()
        halves.AddInputData(image((2, 2, 0)))
        halves.AddInputData(image((2, 2, 0), (1, 0, 0)))
        halves.Update()
        source = source_of(halves.GetOutput())
        with messages() as found:
            dofs = [field(output(pv.VEMSolve(Input=source, WeldPoints=weld)), "DOFs") for weld in (0, 1)]
        self.assertEqual(dofs, [2, 3])
        self.assertEqual(len(found()), 1)


class Files(harness.TestCase):
    def test_save_data_and_open_data_file(self):
        for kind, name in [("Tri", "a.off"), ("Quad", "b.OFF"), ("Tet", "c.ovm"), ("Tri", "d.ovm")]:
            merged = pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type=kind, Resolution=4))
            pv.SaveData(str(self.folder / name), merged)
            again = output(pv.VEMQuality(Input=pv.OpenDataFile(str(self.folder / name))))
            np.testing.assert_array_equal(points_of(again), points_of(output(merged)))
            np.testing.assert_allclose(cell_array(again, "Quality"), cell_array(output(merged), "Quality"))

    def test_a_broken_file_names_its_line(self):
        (self.folder / "a.off").write_text("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 7\n")
        self.assert_fails(pv.OpenDataFile(str(self.folder / "a.off")), "a.off, line 6")

    def test_a_refused_write_keeps_the_old_file(self):
        (self.folder / "a.off").write_text("old")
        with messages() as found:
            pv.SaveData(str(self.folder / "a.off"), pv.VEMTestMesh(Type="Hex", Resolution=2))
        self.assertEqual(len(found()), 1, found())
        self.assertEqual((self.folder / "a.off").read_text(), "old")


harness.main()
