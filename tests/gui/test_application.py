"""The real ParaView window, driven by a recording."""
import os
import subprocess
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from paraview import simple as pv

import harness
from ranks import clean_environment
from versions import OFFReader


class Application(harness.TestCase):
    def test_open_a_mesh_and_apply_the_three_filters_from_the_menu(self):
        pv.SaveData(str(self.folder / "mesh.off"), pv.VEMTestMesh(Resolution=10))
        events = (Path(__file__).parent / "three_filters.xml").read_text().splitlines()
        # ParaView asks which reader to use only if it has one of its own.
        (self.folder / "events.xml").write_text(
            "\n".join(event for event in events if OFFReader or "pqSelectReaderDialog" not in event))
        done = subprocess.run(["paraview", "--dr", f"--data-directory={self.folder}", "--exit",
                               f"--test-script={self.folder / 'events.xml'}"],
                              env=clean_environment(), timeout=300, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertNotIn("ERR|", done.stderr)
        state = ElementTree.parse(self.folder / "saved.pvsm")
        displays = state.findall(".//Proxy[@type='UnstructuredGridRepresentation']")
        self.assertEqual([display.find("Property[@name='Triangulate']/Element").get("value") for display in displays],
                         ["1"] * 4)
        solve = state.find(".//Proxy[@type='VEMSolve']")
        self.assertEqual([entry.get("value") for entry in solve.find("Property[@name='BoundaryConditions']")],
                         ["x < 0.01", "Temperature", "3", ""])
        # The GUI's own starting values: Serendipity, Automatic, an estimate, and Celsius.
        self.assertEqual([solve.find(f"Property[@name='{name}']/Element").get("value")
                          for name in ("Space", "Elsewhere", "EstimateError", "TemperatureUnit")],
                         ["1", "2", "1", "1"])
        self.assertIn("Heat in: 1, out: 1", solve.find("Property[@name='Summary']/Element").get("value"))

    def test_each_panel_has_a_help_page(self):
        pages = Path(os.environ["PARAVEM_BUILD_DIR"]) / "plugin/paraview_help"
        for name, phrase in [("VEMQuality", "Weld Points"), ("AgglomerateMesh", "star-shaped"), ("VEMSolve", "Robin")]:
            self.assertIn(phrase, (pages / f"filters.{name}.html").read_text())


harness.main()
