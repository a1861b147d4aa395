"""The sides of the bounding box, and parts in Field."""
import numpy as np
from paraview import simple as pv

import harness
import paravem as vem
from box_meshes import Box
from harness import cell_array, field, output, point_array, rows, source_of


class Places(harness.TestCase):
    def test_a_side_of_the_box_leaves_out_the_walls_of_pores(self):
        block = Box(3, 3, 3)
        del block.cells[13]
        porous = source_of(block.grid())
        for mesh in (porous, pv.AgglomerateMesh(Input=porous), pv.AgglomerateMesh(Input=porous, Method="Cut")):
            step = pv.VEMSolve(Input=mesh, Elsewhere="Insulated", BoundaryConditions=rows(
                *((f'group("{axis} {end}")', "Convection", "0", "1") for axis in "XYZ" for end in ("min", "max"))))
            np.testing.assert_allclose(field(output(step), "BoundaryArea"), [1] * 6 + [6 / 9])
            self.assertAlmostEqual(harness.report_of(step)["Y max"]["HeatFlow"],
                                   field(output(step), "BoundaryHeatFlow")[3])

    def test_a_model_without_a_condition_asks_for_one(self):
        step = pv.VEMSolve(Input=pv.VEMTestMesh(), SourceTerm="0", Elsewhere="Insulated")
        self.assert_fails(step, "BoundaryConditions has no row", "Convection")

    def test_threshold_isolates_a_part_of_field(self):
        cooler = vem.read(vem.EXAMPLE)
        for mesh, settings in [(cooler, {}), (vem.merge(cooler), {"Tolerance": 0.1})]:
            result = vem.solve(mesh, [vem.Convection("sink", 25, 40)], [vem.Material("chip", 130, power=10)],
                               conductivity=200, SampleField=1, **settings)
            self.assertEqual(field(output(result.proxy, 1), "PartNames"), ["chip", "sink"])
            self.assertIn("In no row of Materials: 99% of the volume", result.summary())
            chip = output(pv.Threshold(Input=result.proxy[1], Scalars=["CELLS", "PartId"], LowerThreshold=1,
                                       UpperThreshold=1))
            np.testing.assert_allclose(chip.GetBounds(), [-5, 5, -5, 5, 0, 1], atol=1e-9)
            self.assertEqual(len(set(cell_array(chip, "GroupKey"))), 1)
            self.assertAlmostEqual(point_array(chip, "u").min(), result.report()["chip"].minimum, delta=0.1)

    def test_field_has_the_cell_arrays_of_the_input(self):
        material = np.int32([7, 9, 7, 9])
        step = pv.VEMSolve(Input=source_of(Box(2, 2, 1).grid(material=material)), SampleField=1)
        detail = output(step, 1)
        np.testing.assert_array_equal(cell_array(detail, "material"), material[cell_array(detail, "SourceCellId")])


harness.main()
