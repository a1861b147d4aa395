"""The names, defaults and failures that scripts and state files rely on."""
import re

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_TETRA, VTK_TRIANGLE, vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

import harness
from harness import cell_array, field, make_grid, messages, output, point_array, points_of, source_of

FILTERS = (pv.VEMQuality, pv.AgglomerateMesh, pv.VEMSolve)


def as_bytes(grid):
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetDataModeToBinary()
    writer.WriteToOutputStringOn()
    writer.Write()
    # VTK remembers the ranges that it has been asked for.
    return re.sub(r"\s*<InformationKey.*?</InformationKey>", "", writer.GetOutputString(), flags=re.DOTALL)


class Names(harness.TestCase):
    def test_defaults(self):
        scored = pv.VEMQuality(Input=pv.VEMTestMesh())
        scored.UpdatePipeline()
        for step, defaults in [
            (pv.AgglomerateMesh(Input=scored), dict(
                Method="Quality", TargetPercent=20, QualityWeights=1, RepairBelow=0.1, Simplify=1, RegionArrays=[],
                Seed=1, WeldPoints=1, DetectRegions=1, ErrorArray="None", CutSize=0, CutLayers=2)),
            (pv.VEMSolve(Input=scored), dict(
                Order=1, Equation="Poisson", SourceTerm="1", Conductivity="1", Reaction="0", Capacity="1",
                BoundaryValue="0", BoundaryConditions=[], InitialValue="0", EndTime=1, TimeSteps=10,
                TimeScheme="Backward Euler", ExactSolution="", ExactGradient=[], Stabilization="Automatic",
                QuadratureDegree=0, LinearSolver="Automatic", SampleField=0, EstimateCondition=0, Space="Full",
                EstimateError=0, Tolerance=0, MassMatrix="Consistent", Elsewhere="Boundary Value",
                Materials=[], Axisymmetric=0, TemperatureUnit="Kelvin", PreviewOnly=0, LengthUnit="Automatic"))]:
            for name, value in defaults.items():
                self.assertEqual(getattr(step, name), value, name)

    def test_every_property_has_a_tooltip(self):
        mesh = pv.VEMTestMesh()
        for step in [mesh] + [make(Input=mesh) for make in FILTERS]:
            for item in step:
                self.assertTrue(item.SMProperty.GetDocumentation().GetDescription().strip(), item.GetXMLLabel())

    def test_the_three_filters_chain_without_a_message(self):
        for kind, dimension in [("Tri", 2), ("Quad", 2), ("Tet", 3), ("Hex", 3), ("Voronoi", 3)]:
            with self.subTest(kind), messages() as found:
                quality = pv.VEMQuality(Input=pv.VEMTestMesh(Type=kind, Resolution=5))
                merged = pv.AgglomerateMesh(Input=quality, TargetPercent=40)
                solved = pv.VEMSolve(Input=merged, Order=2, SourceTerm="-2", BoundaryValue="x^2 + y",
                                     ExactSolution="x^2 + y", ExactGradient=["2*x", "1", "0"], EstimateCondition=1)
                result, scored, mesh, labels = output(solved), output(quality), output(merged), output(merged, 1)
                self.assertAlmostEqual(cell_array(scored, "Measure").sum(), 1, places=12)
                self.assertEqual(scored.GetCellData().HasArray("AlignmentRatio"), dimension == 2)
                self.assertAlmostEqual(field(scored, "MeshQuality") ** 2, cell_array(scored, "Quality").mean())
                self.assertEqual(field(mesh, "MinQuality"), cell_array(mesh, "Quality").min())
                self.assertEqual(field(mesh, "InputInteriorDOFs"), field(scored, "InteriorDOFs"))
                np.testing.assert_array_equal(np.bincount(cell_array(labels, "AgglomerateId")),
                                              cell_array(mesh, "MergedCells"))
                self.assertEqual(field(result, "DOFs"), field(mesh, "InteriorDOFs")[1])
                x, y, _ = points_of(result).T
                np.testing.assert_allclose(point_array(result, "u"), x * x + y, atol=1e-10)
                np.testing.assert_allclose(cell_array(result, "Flux")[:, 1], -1, atol=1e-9)
                self.assertLess(max(field(result, "RelativeErrorH1"), cell_array(result, "ErrorL2").max()), 1e-9)
                self.assertGreater(field(result, "ConditionNumber"), 1)
                self.assertEqual(output(solved, 1).GetNumberOfCells(), 0)
                self.assertIn("Relative error", solved.Summary)
                self.assertEqual(found(), [])

    def test_inputs_stay_bit_for_bit_the_same(self):
        grid = vtkUnstructuredGrid()
        grid.DeepCopy(output(pv.Shrink(Input=pv.VEMQuality(Input=pv.VEMTestMesh(Type="Tet", Resolution=3)),
                                       ShrinkFactor=1)))
        harness.add_array(grid.GetPointData(), "u", np.arange(grid.GetNumberOfPoints(), dtype=float))
        grid.GetPointData().SetActiveScalars("u")
        harness.add_array(grid.GetFieldData(), "DOFs", [7])
        before, source = as_bytes(grid), source_of(grid)
        with messages():
            for make in FILTERS:
                self.assertGreater(output(make(Input=source)).GetNumberOfCells(), 0)
        self.assertEqual(as_bytes(grid), before)


class Failures(harness.TestCase):
    def test_an_empty_input(self):
        for make in FILTERS:
            self.assert_fails(make(Input=source_of(vtkUnstructuredGrid())), "empty")

    def test_bad_settings_fail_once_and_the_next_apply_works(self):
        mesh = pv.VEMTestMesh(Resolution=4)
        for make, name, bad, good, phrase in [
            (pv.VEMSolve, "SourceTerm", "1 + * x", "x", "position 5"),
            (pv.VEMSolve, "Order", 7, 2, "1 to 6"),
            (pv.VEMSolve, "Order", 0, 2, "1 to 6"),
            (pv.VEMSolve, "Conductivity", "missing", "2", "x, y, z, t"),
            (pv.VEMSolve, "BoundaryConditions", ["x < 0.5", "Dirichlet", "1"], ["1", "dirichlet", "1", ""], "four"),
            (pv.VEMSolve, "BoundaryConditions", ["1", "Flux", "1", ""], [], "Robin"),
            (pv.VEMSolve, "BoundaryConditions", harness.INSULATED, [], "neither cooled"),
            (pv.AgglomerateMesh, "TargetPercent", 0, 50, "up to 100"),
            (pv.AgglomerateMesh, "RegionArrays", ["missing"], [], "not a cell array"),
        ]:
            with self.subTest(name=name, value=bad):
                step = make(Input=mesh, **{name: bad})
                self.assert_fails(step, name, phrase)
                setattr(step, name, good)
                self.assertGreater(output(step).GetNumberOfCells(), 0)
                self.assertFalse(output(step).GetFieldData().HasArray("Error"))

    def test_quality_marks_the_defects_that_the_others_refuse(self):
        points = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0)]
        source = source_of(make_grid(points, [(VTK_TETRA, [0, 1, 2, 3]), (VTK_TETRA, [0, 1, 2, 4]),
                                              (VTK_TRIANGLE, [0, 1, 3]), (VTK_TETRA, [3, 1, 2, 0])]))
        with messages() as found:
            scored = output(pv.VEMQuality(Input=source))
        self.assertEqual(list(cell_array(scored, "Defect")), [0, 1, 0, 5])
        np.testing.assert_array_equal(cell_array(scored, "Quality")[1:], [0, np.nan, 0])
        self.assertEqual((field(scored, "DefectiveCells"), field(scored, "NotStarShapedCells")), (2, 0))
        self.assertTrue(found()[0].startswith("Warning"))
        for make in FILTERS[1:]:
            self.assert_fails(make(Input=source), "Cell 1", "VEMQuality", "Defect")

    def test_an_abort_stops_each_filter_and_it_works_again(self):
        mesh = pv.VEMTestMesh(Type="Tet", Resolution=6)
        for make in FILTERS:
            step = make(Input=mesh)
            algorithm = step.GetClientSideObject()
            reported = []

            def abort(caller, _event, reported=reported):
                reported.append(caller.GetProgress())
                if 0.1 < caller.GetProgress() < 1:
                    caller.SetAbortExecute(1)

            observer = algorithm.AddObserver("ProgressEvent", abort)
            self.assert_fails_once_by_abort(step)
            self.assertEqual(len([fraction for fraction in reported if 0.1 < fraction < 1]), 1)
            algorithm.RemoveObserver(observer)
            self.assertGreater(output(step).GetNumberOfCells(), 0)

    def assert_fails_once_by_abort(self, step):
        with messages() as found:
            grid = output(step)
        self.assertEqual(len(found()), 1, found())
        self.assertIn("Aborted", field(grid, "Error"))


harness.main()
