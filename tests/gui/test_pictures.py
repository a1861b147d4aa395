"""What Show() draws."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_POLYGON
from vtkmodules.vtkIOImage import vtkPNGReader

import harness
from harness import make_grid, point_array, source_of


class Pictures(harness.TestCase):
    def test_an_l_shaped_cell_covers_just_the_l(self):
        # A fan from the first corner would fill the notch.
        corners = [(2, 0, 0), (2, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0), (0, 0, 0)]
        cell = source_of(make_grid(corners, [(VTK_POLYGON, list(range(6)))]))
        view = pv.CreateView("RenderView", ViewSize=[300, 300], OrientationAxesVisibility=0, CameraParallelProjection=1)
        y, x = (np.mgrid[0:300, 0:300] + 0.5) / 100 - 0.5
        expected = (x > 0) & (y > 0) & (x < 2) & (y < 2) & ((x < 1) | (y < 1))
        quality = pv.VEMQuality(Input=cell)
        downstream = pv.Threshold(Input=quality, Scalars=["CELLS", "Quality"], LowerThreshold=0, UpperThreshold=1)
        for step in (quality, pv.AgglomerateMesh(Input=cell, TargetPercent=100), pv.VEMSolve(Input=cell), downstream):
            pv.Show(step, view).SetRepresentationType("Surface")
            pv.Render(view)
            view.CameraPosition, view.CameraFocalPoint, view.CameraParallelScale = [1, 1, 9], [1, 1, 0], 1.5
            pv.SaveScreenshot(str(self.folder / "a.png"), view)
            pv.Hide(step, view)
            reader = vtkPNGReader()
            reader.SetFileName(str(self.folder / "a.png"))
            reader.Update()
            pixels = point_array(reader.GetOutput(), "PNGImage").reshape(300, 300, -1)
            self.assertLess(((pixels != pixels[0, 0]).any(axis=2) != expected).sum(), 0.01 * expected.sum())

    def test_each_filter_is_coloured_by_its_result(self):
        view = pv.CreateView("RenderView")
        step = pv.Elevation(Input=pv.VEMTestMesh(Resolution=5))
        for make, array in [(pv.VEMQuality, "Quality"), (pv.AgglomerateMesh, "AgglomerateId"), (pv.VEMSolve, "u")]:
            step = make(Input=step)
            self.assertEqual(pv.Show(step, view).ColorArrayName[1], array)

    def test_save_animation_writes_each_time_step(self):
        harness.start_afresh()
        view = pv.GetActiveViewOrCreate("RenderView")
        pv.Show(pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=5), Equation="Heat", TimeSteps=3, EndTime=0.1), view)
        pv.GetColorTransferFunction("u").RescaleTransferFunction(0, 0.07)
        pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
        pv.SaveAnimation(str(self.folder / "frame.png"), view)
        self.assertEqual(len({frame.read_bytes() for frame in self.folder.iterdir()}), 4)


harness.main()
