"""ParaView's own tools on the solution: probing, integrating and animating."""
import unittest

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_VERTEX

import harness
from harness import cell_array, field, make_grid, messages, output, point_array, source_of

POLYNOMIALS = {1: ("1 + x - 2*y + 4*z", "0"), 2: ("x**2 + y*z + x*y", "-2"), 3: ("x**3 + x*y*z - y**2", "2 - 6*x"),
               5: ("x**5 + y*z", "-20*x**3")}


class FieldPort(harness.TestCase):
    def check(self, mesh, dimension, orders):
        places = np.random.default_rng(2).random((400, 3)) * [1, 1, dimension - 2]
        probes = source_of(make_grid(places, [(VTK_VERTEX, [i]) for i in range(len(places))]))
        for order in orders:
            exact, source = POLYNOMIALS[order]
            solved = pv.VEMSolve(Input=mesh, Order=order, SourceTerm=source, BoundaryValue=exact, SampleField=1)
            probed = output(pv.ResampleWithDataset(SourceDataArrays=pv.OutputPort(solved, 1), DestinationMesh=probes))
            np.testing.assert_allclose(point_array(probed, "u"), eval(exact, dict(zip("xyz", places.T))), atol=1e-8)
            probe = pv.ProbeLocation(Input=pv.OutputPort(solved, 1))
            probe.ProbeType.Center = [0.5, 0.5, 0.5 * (dimension - 2)]
            probe.ProbeType.NumberOfPoints, probe.ProbeType.Radius = (100, 0.5) if dimension == 3 else (1, 0)
            line = pv.PlotOverLine(Input=pv.OutputPort(solved, 1), Point1=places[0], Point2=places[1])
            for samples in (output(probe), output(line)):
                # These two give their points in Float32.
                np.testing.assert_allclose(point_array(samples, "u"),
                                           eval(exact, dict(zip("xyz", harness.points_of(samples).T))), atol=2e-6)
            integrals = output(pv.IntegrateVariables(Input=pv.OutputPort(solved, 1)))
            self.assertAlmostEqual(cell_array(integrals, "Volume" if dimension == 3 else "Area")[0], 1, places=9)
            if order == 1:
                self.assertAlmostEqual(point_array(integrals, "u")[0], 0.5 + 2 * (dimension - 2), places=9)

    def test_on_cells_that_are_not_star_shaped(self):
        for kind, resolution, dimension in [("Quad", 20, 2), ("Tet", 4, 3), ("Hex", 6, 3)]:
            with self.subTest(kind):
                mesh = pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type=kind, Resolution=resolution), Method="METIS",
                                          TargetPercent=8)
                self.assertGreater(field(output(mesh), "NotStarShapedCells"), 0)
                self.check(mesh, dimension, [1, 2, 3] + [5] * (dimension == 2))

    @unittest.skipUnless(harness.SHARED.exists(), "PARAVEM_SHARED_DIR is absent")
    def test_on_unions_of_tetrahedra(self):
        self.check(pv.OpenDataFile(str(harness.SHARED / "meshes/cube/tetunion_1k.vtu")), 3, [1, 2, 3])


class Time(harness.TestCase):
    def heat(self, mesh=None):
        return pv.VEMSolve(Input=mesh or pv.AgglomerateMesh(Input=pv.VEMTestMesh(Resolution=6)), Equation="Heat",
                           SourceTerm="3", BoundaryConditions=harness.INSULATED, InitialValue="1", EndTime=2,
                           TimeSteps=4, SampleField=1)

    def test_steps_are_announced_and_may_be_visited_in_any_order(self):
        heat = self.heat()
        heat.UpdatePipelineInformation()
        self.assertEqual(list(heat.TimestepValues), [0, 0.5, 1, 1.5, 2])
        for time in (2, 0.5, 0, 1.5, 2):
            for port in (0, 1):
                np.testing.assert_allclose(point_array(output(heat, port, time), "u"), 1 + 3 * time)
        self.assertEqual(field(output(heat, 0, 2), "Factorizations"), 1)
        self.assertAlmostEqual(field(output(heat, 0, 2), "HeatStorageRate"), 3)
        heat.Equation = "Poisson"
        heat.UpdatePipelineInformation()
        self.assertEqual(list(heat.TimestepValues), [])

    def test_stepping_starts_afresh_only_when_something_has_changed(self):
        mesh = pv.VEMTestMesh(Resolution=4)
        heat = self.heat(mesh)
        heat.BoundaryConditions = harness.INSULATED * 2
        # The row that matches nothing is reported each time the problem is set up.
        with messages() as found:
            for time in (0.5, 1, 2):
                output(heat, 0, time)
        self.assertEqual(len(found()), 1)
        heat.BoundaryConditions = harness.INSULATED
        mesh.Resolution = 5
        self.assertEqual(output(heat, 0, 2).GetNumberOfPoints(), 36)
        heat.SourceTerm = "1"
        np.testing.assert_allclose(point_array(output(heat, 0, 2), "u"), 3)

    def test_plot_data_over_time(self):
        with messages() as found:
            plot = pv.PlotDataOverTime(Input=pv.ProbeLocation(Input=pv.OutputPort(self.heat(), 1)))
            plot.Input.ProbeType.Center = [0.4, 0.4, 0]
            table = output(plot).GetBlock(0)
        self.assertEqual(found(), [])
        np.testing.assert_allclose(harness.vtk_to_numpy(table.GetColumnByName("avg(u)")), [1, 2.5, 4, 5.5, 7])

    def test_the_poisson_equation_follows_the_time_of_its_input(self):
        follower = pv.VEMSolve(Input=self.heat(), SourceTerm="0", BoundaryValue="u + t")
        for time in (1, 2):
            np.testing.assert_allclose(point_array(output(follower, 0, time), "u"), 1 + 4 * time)


harness.main()
