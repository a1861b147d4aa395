"""Composite inputs whose blocks share points, lack arrays or have failed, and hidden points."""
import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import vtkDataSetAttributes, vtkImageData

import harness
from box_meshes import Box, as_blocks
from harness import add_array, cell_array, field, messages, output, source_of


def numbered_block(place, first_id=0):
    box = Box(2, 2, 2, origin=(place, 0, 0))
    grid = box.grid({"ids": first_id + np.rint(2 * box.points @ [9, 3, 1]).astype(np.int64)})
    grid.GetPointData().SetGlobalIds(grid.GetPointData().GetArray("ids"))
    return grid


class Blocks(harness.TestCase):
    def test_points_that_share_a_global_id_are_one(self):
        for weld, first_id, inner_points, warnings in [(0, 0, 3, 0), (1, 0, 3, 0), (0, 100, 2, 0), (1, 100, 3, 1),
                                                       (0, -18, 2, 0)]:
            source = source_of(as_blocks(numbered_block(0), numbered_block(1, first_id)))
            with messages() as found:
                scored = output(pv.VEMQuality(Input=source, WeldPoints=weld))
            self.assertEqual((field(scored, "InteriorDOFs")[0], len(found())), (inner_points, warnings))

    def test_a_missing_array_is_never_zero(self):
        for kind in (np.uint8, np.uint16, np.uint32, np.uint64, np.int8):
            top = min(np.iinfo(kind).max, 2 ** 62 + 1)
            tagged = Box(2, 1, origin=(2, 0, 0)).grid(tag=np.array([0, top], kind))
            source = source_of(as_blocks(Box(1, 1).grid(), tagged))
            self.assertEqual(cell_array(output(pv.VEMQuality(Input=source)), "tag").tolist(), [-1, 0, top])

    def test_a_failed_block_fails_the_whole(self):
        with messages():
            failed = pv.VEMTestMesh(Resolution=-1)
            group = pv.GroupDatasets(Input=[pv.VEMTestMesh(), pv.GroupDatasets(Input=[failed])])
            group.UpdatePipeline()
        for make in (pv.VEMQuality, pv.AgglomerateMesh, pv.VEMSolve):
            self.assert_fails(make(Input=group), "Block 1", "Resolution")


class HiddenPoints(harness.TestCase):
    def test_their_cells_are_left_out(self):
        image = vtkImageData()
        image.SetDimensions(4, 4, 4)
        for data, left in [(image, 27 - 8), (Box(3, 3, 3).grid(), 27 - 8)]:
            ghosts = np.zeros(64, np.uint8)
            ghosts[[21, 63]] = vtkDataSetAttributes.HIDDENPOINT, vtkDataSetAttributes.DUPLICATEPOINT
            add_array(data.GetPointData(), "vtkGhostType", ghosts)
            for source in (data, as_blocks(data)):
                self.assertEqual(output(pv.VEMQuality(Input=source_of(source))).GetNumberOfCells(), left)


harness.main()
