"""Files that one version of ParaView reads and another does not."""
import unittest

from paraview import simple as pv

import harness
from harness import cell_array, output
from versions import READS_NEW_POLYHEDRA, OFFReader

NEW_POLYHEDRON = """<VTKFile type="UnstructuredGrid" version="2.3" byte_order="LittleEndian">
<UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="1">
<Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">0 0 0 3 0 0 0 2 0 0 0 1</DataArray></Points>
<Cells>
<DataArray type="Int64" Name="connectivity" format="ascii">0 1 2 3</DataArray>
<DataArray type="Int64" Name="offsets" format="ascii">4</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">42</DataArray>
<DataArray type="Int64" Name="face_connectivity" format="ascii">0 2 1 0 1 3 1 2 3 0 3 2</DataArray>
<DataArray type="Int64" Name="face_offsets" format="ascii">3 6 9 12</DataArray>
<DataArray type="Int64" Name="polyhedron_to_faces" format="ascii">0 1 2 3</DataArray>
<DataArray type="Int64" Name="polyhedron_offsets" format="ascii">4</DataArray>
</Cells></Piece></UnstructuredGrid></VTKFile>
"""


class MeshFiles(harness.TestCase):
    def opened(self, name, text):
        (self.folder / name).write_text(text)
        return pv.OpenDataFile(str(self.folder / name))

    def test_polyhedra_in_the_newer_vtu_format(self):
        mesh = self.opened("new.vtu", NEW_POLYHEDRON)
        scored = pv.VEMQuality(Input=mesh)
        if READS_NEW_POLYHEDRA:
            self.assertAlmostEqual(cell_array(output(scored), "Measure")[0], 1, delta=1e-14)
        else:
            self.assert_fails(scored, "ParaView 6", "legacy .vtk")

    def test_off_opens_with_our_reader_beside_paraviews_own(self):
        mesh = self.opened("one.off", "NCOFF\n3 1 0\n0 0 0\n0.1 0 0\n0 20 0\n3 0 1 2\n")
        self.assertEqual(mesh.GetXMLName(), "VEMMeshReader")
        self.assertAlmostEqual(cell_array(output(pv.VEMQuality(Input=mesh)), "Measure")[0], 1, delta=1e-14)

    @unittest.skipUnless(OFFReader, "this ParaView has no OFF reader")
    def test_paraviews_own_off_reader_feeds_the_filters(self):
        (self.folder / "one.off").write_text("OFF\n3 1 0\n0 0 0\n0.5 0 0\n0 4 0\n3 0 1 2\n")
        mesh = OFFReader(FileName=str(self.folder / "one.off"))
        self.assertAlmostEqual(cell_array(output(pv.VEMQuality(Input=mesh)), "Measure")[0], 1, delta=1e-14)


harness.main()
