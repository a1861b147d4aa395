"""Meshes from other codes, in the shared folder."""
import unittest

import numpy as np
from paraview import simple as pv

import harness
from harness import cell_array, field, messages, output, patch_error, points_of

FIELD = harness.SHARED / "meshes/field"


@unittest.skipUnless(FIELD.exists(), "PARAVEM_SHARED_DIR is absent")
class FieldMeshes(harness.TestCase):
    def check(self, mesh):
        with messages():
            scored = output(pv.VEMQuality(Input=mesh))
            self.assertEqual(field(scored, "DefectiveCells"), 0)
            tolerance = 1e-6 if points_of(scored).dtype == np.float32 else 1e-10
            self.assertLess(patch_error(mesh), tolerance)
            for method in ("Quality", "METIS", "Repair"):
                merged = pv.AgglomerateMesh(Input=mesh, Method=method)
                self.assertLess(patch_error(merged), tolerance, method)
                measures = [np.nansum(cell_array(grid, "Measure"))
                            for grid in (scored, output(pv.VEMQuality(Input=merged)))]
                self.assertAlmostEqual(measures[1] / measures[0], 1, delta=tolerance)

    def test_each_passes_the_patch_test_before_and_after_agglomeration(self):
        names = ["hardcore3d/gcube.2.ele", "hardcore3d/gdual_5x5x5.node", "hardcore3d/voro-4.ele",
                 "hardcore3d/tet-hexa.2.vtk", "openvolumemesh/Cylinder.ovm", "openvolumemesh/NonManifold.ovm",
                 "sorgente2d/Jenga3.off", "sorgente2d/Ulike2.off", "sfepy/multi_material_cylinder_plate.vtk",
                 "openfoam/tank3D/tank3D.foam", "pyvista/polyhedron2pieces.vtu"]
        for name in names:
            with self.subTest(name):
                self.check(pv.OpenDataFile(str(FIELD / name)))

    def test_real_defects_are_mended_or_refused_and_can_be_removed(self):
        # A sliver that is folded over its two neighbours, and a polyhedron of no thickness.
        folded = pv.OpenDataFile(str(FIELD / "magnet/BrainCoronalHoles.vtu"))
        flat = pv.ExodusIIReader(FileName=[str(FIELD / "mstk/degenpoly3.exo")])
        with messages() as found:
            self.assertLess(patch_error(folded), 1e-6)
        self.assertIn("joined to their neighbours", found()[0])
        self.assert_fails(pv.VEMSolve(Input=flat), "zero size")
        for mesh, cells in [(folded, 3), (flat, 1)]:
            scored = pv.VEMQuality(Input=mesh)
            with messages():
                self.assertEqual(field(output(scored), "DefectiveCells"), cells)
            sound = pv.Threshold(Input=scored, Scalars=["CELLS", "Defect"])
            sound.LowerThreshold = sound.UpperThreshold = 0
            self.check(sound)

    def test_materials_keep_their_volumes(self):
        scored = pv.VEMQuality(Input=pv.OpenDataFile(str(FIELD / "sfepy/multi_material_cylinder_plate.vtk")))
        for method in ("Quality", "METIS", "Repair"):
            merged = pv.AgglomerateMesh(Input=scored, Method=method, RegionArrays=["mat_id"], RepairBelow=0.3)
            with messages():
                after, labels = output(pv.VEMQuality(Input=merged)), output(merged, 1)
            np.testing.assert_array_equal(cell_array(after, "mat_id")[cell_array(labels, "AgglomerateId")],
                                          cell_array(labels, "mat_id"))
            np.testing.assert_allclose(*(np.bincount(cell_array(grid, "mat_id"), cell_array(grid, "Measure"))
                                         for grid in (labels, after)), rtol=1e-13)


harness.main()
