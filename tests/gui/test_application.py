"""The real ParaView window, driven by a recording."""
import csv
import os
import re
import shutil
import subprocess
import textwrap
import time
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_QUAD

import harness
from box_meshes import Box
from harness import field, output, source_of
from ranks import clean_environment
from versions import PROGRESS_RUNS_QUEUED_CALLS, OCCTReader, OFFReader

DOCK = "pqClientMainWindow/propertiesDock/propertiesPanel"
PANEL = f"{DOCK}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame/ProxyPanel"
VIEWS = ("pqClientMainWindow/centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget/"
         "MultiViewWidget1/Container")


class Application(harness.TestCase):
    def paraview(self, script="", *options):
        (self.folder / "script.py").write_text(f"from paraview.simple import *\n{textwrap.dedent(script)}")
        return ["paraview", "--dr", f"--data-directory={self.folder}", f"--script={self.folder / 'script.py'}",
                *options]

    def play(self, recording, script="", errors=0):
        """Returns the state that the recording saves."""
        events = (Path(__file__).parent / recording).read_text()
        events = events.replace("$PANEL", PANEL).replace("$APPLY", f"{DOCK}/Accept").replace("$VIEWS", VIEWS)
        # ParaView asks which reader to use only if it has one of its own.
        asks = OCCTReader if "cooler.step" in events else OFFReader
        (self.folder / "events.xml").write_text(
            "\n".join(event for event in events.splitlines() if asks or "pqSelectReaderDialog" not in event))
        done = subprocess.run(self.paraview(script, "--exit", f"--test-script={self.folder / 'events.xml'}"),
                              env=clean_environment(), timeout=300, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertEqual(done.stderr.count("ERR|"), errors, done.stderr)
        return self.folder / "saved.pvsm"

    def test_open_a_mesh_and_apply_the_three_filters_from_the_menu(self):
        pv.SaveData(str(self.folder / "mesh.off"), pv.VEMTestMesh(Resolution=10))
        state = ElementTree.parse(self.play("three_filters.xml"))
        displays = state.findall(".//Proxy[@type='UnstructuredGridRepresentation']")
        self.assertEqual([display.find("Property[@name='Triangulate']/Element").get("value") for display in displays],
                         ["1"] * 5)
        solve = state.find(".//Proxy[@type='VEMSolve']")
        self.assertEqual([entry.get("value") for entry in solve.findall("*[@name='BoundaryConditions']/Element")],
                         ["x < 0.01", "Temperature", "3", "", "x > 0.99", "Insulated", "", ""])
        starts = dict(Order="2", Space="1", Elsewhere="1", EstimateError="1", TemperatureUnit="1", SampleField="1")
        self.assertEqual({name: solve.find(f"Property[@name='{name}']/Element").get("value") for name in starts},
                         starts)
        self.assertIn("Heat in: 1, out: 1", solve.find("Property[@name='Summary']/Element").get("value"))

    def test_rows_from_the_list_and_from_a_selection_outlast_a_state_file(self):
        plate = Box(3, 3, 1)
        plate.cells += [(VTK_QUAD, ids[:4]) for _, ids in plate.cells[:3]]
        pv.SaveData(str(self.folder / "plate.vtu"), source_of(plate.grid(tag=np.int32([1] * 9 + [7] * 3))),
                    DataMode="Ascii")
        # Solids of a plate that is one cell thick, seen from above.
        state = self.play("selected_faces.xml", f"""
            plate = OpenDataFile("{self.folder / 'plate.vtu'}")
            Show(plate)
            Render().CameraPosition = [0.5, 0.5, 9]
            SelectIDs(IDs=[-1, 4, -1, 7], FieldType="CELL", Source=plate)
            SetActiveSource(plate)""")
        harness.start_afresh()
        pv.LoadState(str(state))
        solved = pv.FindSource("VEMSolve1")
        self.assertEqual(solved.BoundaryConditions[::4], ['group("Selection 1")', "tag == 7"])
        np.testing.assert_allclose(field(output(solved), "BoundaryArea"), [2 / 9, 1 / 3, 6 - 5 / 9])
        shown = {display.Input.Port for display in pv.GetRepresentations().values()
                 if display.Visibility and getattr(display, "Input", None) is not None}
        self.assertEqual(shown & {0, 1, 2}, {2})

    def test_from_a_step_file_to_a_saved_report(self):
        recording = (Path(__file__).parent / "step_to_report.xml").read_text()
        self.assertLess(len(re.findall(r"<!-- \d+ -->", recording)), 25)
        self.assertTrue(all(map(str.isdigit, re.findall(r'"set_string" arguments="(.*?)"', recording))))
        shutil.copy(harness.SOURCE / "docs/examples/cooler.step", self.folder)
        self.play("step_to_report.xml")
        with open(self.folder / "report.csv", newline="") as file:
            lines = {line["Name"]: line for line in csv.DictReader(file)}
        area = 1e-6 * (2 * 1600 - 100 + 4 * 160 + 5 * 84 * 16)
        for name, column, value in [("Row 1", "Measure", 1e-4), ("Row 1", "HeatFlow", 10), ("Row 2", "Measure", area),
                                    ("Row 2", "Mean", 25 + 10 / (40 * area)), ("Material 1", "Measure", 1e-7)]:
            self.assertAlmostEqual(float(lines[name][column]) / value, 1, places=6)

    def test_the_panel_guides_a_user_through_mistakes(self):
        (self.folder / "load.csv").write_text("t;W\n0;1,5\n9;4\n", encoding="utf-16")
        state = self.play("mistakes.xml", 'Show(VEMTestMesh(Type="Hex", Resolution=3)); Render()', errors=2)
        harness.start_afresh()
        pv.LoadState(str(state))
        solved = pv.FindSource("VEMSolve1")
        self.assertEqual(solved.BoundaryConditions[::4], ['group("Selection 1")', 'group("Z min")'])
        # 1.5 W cross a unit cube with a conductivity of 1.
        self.assertAlmostEqual(field(output(solved), "uMax"), 21.5)
        shown = {display.Input.GetXMLName() for display in pv.GetRepresentations().values()
                 if display.Visibility and getattr(display, "Input", None) is not None}
        self.assertEqual(shown, {"VEMSolve"})

    def test_escape_aborts_a_run_that_would_take_days_and_queued_calls_wait_for_that(self):
        result = self.folder / "summary.txt"
        queued = [] if PROGRESS_RUNS_QUEUED_CALLS else ["first", "second"]
        script = f"""
            import ctypes
            step = VEMSolve(Input=VEMTestMesh(Type="Tet", Resolution=8), Order=2, Equation="Transient",
                            Conductivity="1 + t", TimeSteps=100000, Space="Full")
            queue_line = ctypes.CDLL("{os.environ['PARAVEM_BUILD_DIR']}/tests/libqueue_call.so").queue_line
            for line in {queued}:
                queue_line(b"{result}", line.encode())
            step.UpdatePipeline(1)
            with open("{result}", "a") as file:
                print(step.Summary, file=file)
            queue_line(b"{result}", b"last")"""
        with subprocess.Popen(self.paraview(script), env=clean_environment(), stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as application:
            for _ in range(400):
                if application.poll() is not None or (result.exists() and "last" in result.read_text()):
                    break
                subprocess.run("xdotool search --onlyvisible --name ^ParaView windowfocus key Escape".split(),
                               capture_output=True)
                time.sleep(0.3)
            application.kill()
        self.assertRegex(result.read_text(), "\n".join(["^Aborted.*", *queued, "last\n$"]))

    def test_each_panel_has_a_help_page(self):
        pages = Path(os.environ["PARAVEM_BUILD_DIR"]) / "plugin/paraview_help"
        for name, phrase in [("VEMQuality", "Weld Points"), ("AgglomerateMesh", "star-shaped"), ("VEMSolve", "Robin")]:
            self.assertIn(phrase, (pages / f"filters.{name}.html").read_text())


harness.main()
