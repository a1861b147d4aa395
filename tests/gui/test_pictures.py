"""What Show() draws."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_POLYGON
from vtkmodules.vtkIOImage import vtkPNGReader
from vtkmodules.vtkRenderingCore import vtkTextRenderer

import harness
from gmsh_files import SQUARE, Entity, gmsh_bytes
from harness import make_grid, point_array, source_of
from tagged_meshes import tagged_mesh


def colour_of(colour_map, value):
    colour = [0.0] * 3
    colour_map.GetClientSideObject().GetColor(value, colour)
    return colour


def peak_of(solved):
    return round(harness.field(solved.GetClientSideObject().GetOutputDataObject(0), "uMax"), 6)


class Pictures(harness.TestCase):
    def picture(self, view):
        pv.SaveScreenshot(str(self.folder / "a.png"), view)
        reader = vtkPNGReader()
        reader.SetFileName(str(self.folder / "a.png"))
        reader.Update()
        return point_array(reader.GetOutput(), "PNGImage").reshape(*view.ViewSize[::-1], -1).astype(int)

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
            pixels = self.picture(view)
            pv.Hide(step, view)
            self.assertLess(((pixels != pixels[0, 0]).any(axis=2) != expected).sum(), 0.01 * expected.sum())

    def test_the_usual_next_steps_are_drawn_without_a_message(self):
        view = pv.CreateView("RenderView", ViewSize=[100, 100])
        solved = pv.VEMSolve(Input=pv.AgglomerateMesh(Input=source_of(tagged_mesh("Tet", 4))), Order=2, SampleField=1)
        solved.UpdatePipeline()
        with harness.messages() as found:
            for port in range(3):
                data = pv.OutputPort(solved, port)
                steps = [make(Input=data) for make in (pv.Slice, pv.Contour, pv.Glyph, pv.ExtractSurface)]
                for step in [data, pv.PlotOverLine(Input=data), *steps]:
                    pv.Show(step, view)
            pv.Render(view)
        self.assertEqual(found(), [])

    def test_each_filter_is_coloured_by_its_result(self):
        view = pv.CreateView("RenderView")
        step = pv.Elevation(Input=pv.VEMTestMesh(Resolution=5))
        for make, array in [(pv.VEMQuality, "Quality"), (pv.AgglomerateMesh, "AgglomerateId"), (pv.VEMSolve, "u")]:
            step = make(Input=step)
            self.assertEqual(pv.Show(step, view).ColorArrayName[1], array)

    def test_boundary_cells_do_not_fight_with_the_faces_under_them(self):
        view = pv.CreateView("RenderView", ViewSize=[300, 300], OrientationAxesVisibility=0)
        scored = pv.VEMQuality(Input=source_of(tagged_mesh("Tet", 4)))
        for step in (scored, pv.AgglomerateMesh(Input=scored)):
            # Each array must look as it does with only the cells that have something to say of it.
            for name, tag in [("Quality", 10), ("tag", 3)]:
                alone = pv.Threshold(Input=step, Scalars=["CELLS", "tag"], LowerThreshold=tag, UpperThreshold=tag)
                pictures = []
                for data in (step, alone):
                    display = pv.Show(data, view, Representation="Surface", Ambient=1, Diffuse=0)
                    pv.ColorBy(display, ("CELLS", name))
                    display.LookupTable.RescaleTransferFunction(0, 1 if name == "Quality" else 10)
                    pv.Render(view)
                    view.CameraPosition, view.CameraFocalPoint = [2.2, 0.7, 0.9], [1, 0.5, 0.5]
                    pictures.append(self.picture(view))
                    pv.Hide(data, view)
                self.assertLess((np.abs(pictures[0] - pictures[1]).max(axis=2) > 8).mean(), 0.002, name)

    def test_colours_mean_what_one_expects(self):
        harness.start_afresh()
        view = pv.CreateView("RenderView")
        chip = pv.OpenDataFile(str(harness.SOURCE / "docs/examples/chip.msh"))
        self.assertLessEqual({"air", "chip", "sink"}, set(pv.Show(chip, view).LookupTable.Annotations))
        quality = pv.Show(pv.VEMQuality(Input=chip), view).LookupTable
        for value, strongest in ((0.05, 0), (0.8, 2)):
            self.assertEqual(np.argmax(colour_of(quality, value)), strongest)
        ids = pv.Show(pv.AgglomerateMesh(Input=chip), view).LookupTable
        self.assertGreater(np.abs(np.diff([colour_of(ids, i) for i in range(1000)], axis=0)).max(axis=1).mean(), 0.2)
        solved = pv.VEMSolve(Input=chip, BoundaryConditions=['group("air")', "Temperature", "0", ""], PreviewOnly=1)
        rows = pv.Show(pv.OutputPort(solved, 2), view).LookupTable
        self.assertEqual((rows.InterpretValuesAsCategories, list(rows.Annotations)),
                         (1, ["0", "The rest", "1", "1: Temperature on air"]))

    def test_legends_have_names_and_follow_the_unit(self):
        harness.start_afresh()
        view = pv.CreateView("RenderView")
        solved = pv.VEMSolve(Input=pv.OpenDataFile(str(harness.SOURCE / "docs/examples/chip.msh")), SampleField=1)
        legend = pv.GetScalarBar(pv.Show(solved, view).LookupTable, view)
        self.assertEqual(legend.Title, "Temperature (K)")
        for own, expected in [(None, "Temperature (°C)"), ("Mine", "Mine")]:
            legend.Title = own or legend.Title
            solved.TemperatureUnit = "Kelvin" if own else "Celsius"
            pv.Render(view)
            self.assertEqual(legend.Title, expected)
        self.assertEqual(list(pv.GetColorTransferFunction("PartId").Annotations)[3::2],
                         ["1: chip", "2: interface", "3: sink"])

    def test_a_comparative_view_varies_any_entry(self):
        harness.start_afresh()
        rows = ["nx < -0.9", "Temperature", "0", "", "nx > 0.9", "Heat Flux", "$1", ""]
        solved = pv.VEMSolve(Input=pv.VEMTestMesh(Type="Quad", Resolution=3), SourceTerm="0", Elsewhere="Insulated",
                             BoundaryConditions=rows)
        peaks = []
        solved.SMProxy.AddObserver("UpdateDataEvent", lambda *_: peaks.append(peak_of(solved)))
        for name, element, values, expected in [("Parameter1", 0, (2, 3), {2, 3}),
                                                ("Conductivity", 0, (2, 4), {4, 2}),
                                                ("BoundaryConditions", 2, (1, 2), {9, 10})]:
            pv.SetProperties(solved, Parameter1=8, Conductivity="1")
            view = pv.CreateView("ComparativeRenderView", Dimensions=[2, 1], ViewSize=[200, 100])
            cue = pv.servermanager.animation.ComparativeAnimationCue(AnimatedProxy=solved, AnimatedElement=element,
                                                                     AnimatedPropertyName=name)
            cue.UpdateWholeRange(*values)
            view.Cues = [cue]
            with harness.messages() as found:
                pv.Show(solved, view)
                peaks.clear()
                pv.Render(view)
            self.assertEqual(found(), [])
            self.assertLessEqual(expected, set(peaks), name)
            pv.Delete(view)

    def test_all_that_a_comparative_view_offers_can_be_varied(self):
        manager = pv.servermanager.ProxyManager()
        for group, name in [("filters", "VEMSolve"), ("filters", "AgglomerateMesh"), ("filters", "VEMQuality"),
                            ("sources", "VEMTestMesh"), ("sources", "CADReader")]:
            for setting in pv.servermanager.PropertyIterator(manager.GetPrototypeProxy(group, name)):
                if setting.IsA("vtkSMVectorProperty") and setting.GetAnimateable() and not setting.GetInformationOnly():
                    self.assertTrue(setting.GetNumberOfDomains() and not setting.GetRepeatable(), setting.GetXMLName())

    def test_names_in_a_legend_are_no_markup(self):
        harness.start_afresh()
        names = {"in|out": "in¦out", "$5 or $6": r"\$5 or \$6"}
        entities = [Entity(2, [1], 2, [(0, 1, 2)]), Entity(2, [2], 2, [(0, 2, 3)])]
        (self.folder / "a.msh").write_bytes(
            gmsh_bytes("4.1", None, SQUARE, entities, [(2, number, name) for number, name in enumerate(names, 1)]))
        display = pv.Show(pv.OpenDataFile(str(self.folder / "a.msh")), pv.CreateView("RenderView"))
        labels = display.LookupTable.Annotations[3::2]
        self.assertCountEqual(labels, names.values())
        for label in labels:
            self.assertEqual(vtkTextRenderer.GetInstance().DetectBackend(label), vtkTextRenderer.FreeType)

    def test_a_result_that_follows_a_typo_is_coloured(self):
        harness.start_afresh()
        view = pv.CreateView("RenderView")
        step = pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=5), SourceTerm="0", BoundaryValue="20 + xx")
        with harness.messages():
            display = pv.Show(step, view)
            pv.Render(view)
        step.BoundaryValue = "20 + x"
        pv.Render(view)
        self.assertEqual(list(display.ColorArrayName), ["POINTS", "u"])
        np.testing.assert_allclose([display.LookupTable.RGBPoints[0], display.LookupTable.RGBPoints[-4]], [20, 21])

    def test_charts_show_the_temperature_alone(self):
        solved = pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=5), SampleField=1, Equation="Transient", TimeSteps=2)
        solved.UpdatePipeline()
        for port in (0, 1):
            line = pv.PlotOverLine(Input=pv.OutputPort(solved, port))
            self.assertEqual(list(pv.Show(line, pv.CreateView("XYChartView")).SeriesVisibility), ["u"])

    def test_save_animation_writes_each_time_step(self):
        harness.start_afresh()
        view = pv.GetActiveViewOrCreate("RenderView")
        pv.Show(pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=5), Equation="Heat", TimeSteps=3, EndTime=0.1), view)
        pv.GetColorTransferFunction("u").RescaleTransferFunction(0, 0.07)
        pv.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
        pv.SaveAnimation(str(self.folder / "frame.png"), view)
        self.assertEqual(len({frame.read_bytes() for frame in self.folder.iterdir()}), 4)


harness.main()
