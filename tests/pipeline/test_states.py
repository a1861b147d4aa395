"""State files and traces keep every property."""
import random
import re
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import paraview
from paraview import simple as pv
from paraview import smstate, smtrace

import harness
from harness import field, messages, output, start_afresh
from versions import without_compatibility_notes

# One folder for each release, which every later one must still open.
RELEASED = Path(__file__).parent / "states"

SETTINGS = {
    "VEMTestMesh": dict(Type="Quad", Resolution=9, Seed=4),
    "VEMQuality": dict(WeldPoints=0),
    "AgglomerateMesh": dict(Method="METIS", TargetPercent=33, QualityWeights=0, RepairBelow=0.2, Simplify=0,
                            RegionArrays=["Defect", "KernelRatio"], DetectRegions=0, Seed=5, WeldPoints=0,
                            ErrorArray="Diameter", CutSize=0.5, CutLayers=3),
    "VEMSolve": dict(Order=2, Equation="Heat", SourceTerm="x < 2 && y > -1 ? 5 + 0.5*x*(1 + t) : 0", Conductivity="2",
                     Reaction="0.5", Capacity="5", BoundaryValue="1 + t", InitialValue="1",
                     BoundaryConditions=["nx > 0.5", "Robin", "1", "3", "ny < -0.5", "Neumann", "2", ""],
                     EndTime=2, TimeSteps=4, TimeScheme="BDF2", ExactSolution="1 + t", ExactGradient=["0", "x", "y"],
                     Stabilization="Dofi-dofi", QuadratureDegree=7, LinearSolver="Direct", SampleField=1,
                     EstimateCondition=1, WeldPoints=0, Space="Serendipity", Elsewhere="Insulated",
                     EstimateError=1, Axisymmetric=1, TemperatureUnit="Celsius",
                     Materials=["1", "2 + x", "", "", "3"], Selections=["corner", "2 1 0 0 0 1 0 0 2 0 1"],
                     Tables=["load", "t;W\n0;1\n2;3,5\n"], InputTime="Last", SplitCells=0, TimeTolerance=0.01,
                     LengthUnit="ft", Parameter1=1.5, Parameter2=-2, Parameter3=1e-3),
}
# Lumping needs the default Order, a Tolerance changes it, and a preview has no answer, so they have tests of their own.
APART = {"MassMatrix", "Tolerance", "PreviewOnly"}


def settings_known_to(state):
    """Those of the settings whose properties a state file names."""
    named = {(proxy.get("type"), item.get("name"))
             for proxy in ElementTree.parse(state).iter("Proxy") for item in proxy.iter("Property")}
    return {name: {key: value for key, value in settings.items() if (name, key) in named}
            for name, settings in SETTINGS.items()}


def build(around_changes=None, chosen=SETTINGS):
    step = None
    for name, settings in chosen.items():
        step = getattr(pv, name)(registrationName=name, **({"Input": step} if step else {}))
        # The Apply button reports to a trace in this way.
        traced = around_changes(step) if around_changes else None
        for key, value in settings.items():
            setattr(step, key, value)
        if traced:
            traced.finalize()
        step.UpdatePipeline()
    return step


class States(harness.TestCase):
    def setUp(self):
        super().setUp()
        start_afresh()

    def check_restored(self, restore, chosen=SETTINGS):
        """Properties that are not among the chosen must get what a script that leaves them out gets."""
        start_afresh()
        expected = field(output(build(chosen=chosen), 0, 2), "RelativeErrorL2")
        defaults = {(name, key): str(getattr(pv.FindSource(name), key))
                    for name in SETTINGS for key in SETTINGS[name] if key not in chosen[name]}
        start_afresh()
        with messages() as found:
            restore()
            for name, settings in chosen.items():
                for key, value in settings.items():
                    self.assertEqual(getattr(pv.FindSource(name), key), value, key)
            for (name, key), value in defaults.items():
                self.assertEqual(str(getattr(pv.FindSource(name), key)), value, key)
            self.assertEqual(field(output(pv.FindSource("VEMSolve"), 0, 2), "RelativeErrorL2"), expected)
        self.assertEqual(without_compatibility_notes(found()), [])

    def test_the_settings_cover_every_property(self):
        build()
        for name, settings in SETTINGS.items():
            step = pv.FindSource(name)
            editable = {key for key in step.ListProperties() if not step.GetProperty(key).GetInformationOnly()}
            self.assertEqual(editable - {"Input"} - APART, set(settings))
            self.assertFalse([key for key in settings if step.GetProperty(key).IsValueDefault()])

    def test_pvsm_with_its_properties_in_any_order(self):
        build()
        path = self.folder / "a.pvsm"
        pv.SaveState(str(path))
        for seed in range(3):
            self.check_restored(lambda: pv.LoadState(str(path)))
            tree = ElementTree.parse(path)
            for proxy in tree.iter("Proxy"):
                proxy[:] = random.Random(seed).sample(list(proxy), len(proxy))
            tree.write(path)

    def test_the_mass_matrix(self):
        pv.VEMSolve(registrationName="lumped", Input=pv.VEMTestMesh(), MassMatrix="Lumped")
        pv.SaveState(str(self.folder / "a.pvsm"))
        start_afresh()
        pv.LoadState(str(self.folder / "a.pvsm"))
        self.assertEqual(pv.FindSource("lumped").MassMatrix, "Lumped")

    def test_python_state(self):
        build()
        script = smstate.get_state()
        self.assertNotIn("Summary", script)
        self.check_restored(lambda: exec(script, {"__name__": "state"}))

    def test_python_trace(self):
        smtrace.start_trace()
        build(around_changes=lambda step: smtrace.PropertiesModified(step.SMProxy))
        script = smtrace.stop_trace()
        self.check_restored(lambda: exec(script, {}))

    def test_line_breaks_and_backslashes(self):
        settings = dict(BoundaryConditions=["x < 0.01 &&\ny < 2", "Temperature", "1", ""], SourceTerm="1 +\n2",
                        Materials=["a,b\r\n1,\t2\n", "C:\\new", '"""', "'", "\\"], Reaction='group("a\\n")')

        def saved_as_pvsm():
            pv.SaveState(str(self.folder / "a.pvsm"))
            return f"pv.LoadState('{self.folder / 'a.pvsm'}')"

        smtrace.start_trace()
        step = pv.VEMSolve(registrationName="broken", Input=pv.VEMTestMesh(Resolution=2))
        traced = smtrace.PropertiesModified(step.SMProxy)
        for key, value in settings.items():
            setattr(step, key, value)
        traced.finalize()
        del traced
        for script in [smtrace.stop_trace(), smstate.get_state(), saved_as_pvsm()]:
            start_afresh()
            with messages():
                exec(script, {"__name__": "state", "pv": pv})
            step = pv.FindSource("broken")
            for key, value in settings.items():
                self.assertEqual(getattr(step, key), value, key)
        step.Materials, step.Reaction = [], "0"
        self.assertAlmostEqual(field(output(step), "TotalSource"), 3)
        self.assertAlmostEqual(field(output(step), "BoundaryArea")[0], 1)

    def test_released_states_still_open(self):
        folders = sorted(RELEASED.iterdir())
        self.assertTrue(folders)
        for folder in folders:
            state, script = folder / "every_property.pvsm", (folder / "every_property.py.txt").read_text()
            known = settings_known_to(state)
            self.assertTrue(all(known.values()))
            self.check_restored(lambda: pv.LoadState(str(state)), known)
            self.check_restored(lambda: exec(script, {"__name__": "state"}), known)
            # The script has set these, with which ParaView 6.1 cannot connect anew.
            paraview.compatibility.major = paraview.compatibility.minor = None

    def test_a_missing_file_or_array_gives_a_message(self):
        mesh = self.folder / "a.off"
        pv.SaveData(str(mesh), pv.VEMTestMesh(Resolution=3))
        scored = pv.VEMQuality(Input=pv.OpenDataFile(str(mesh)))
        pv.VEMSolve(registrationName="solve", Input=scored, Conductivity="Measure")
        pv.AgglomerateMesh(registrationName="merge", Input=scored, RegionArrays=["Measure"])
        state = self.folder / "a.pvsm"
        pv.SaveState(str(state))
        state.write_text(re.sub('"Measure"', '"Gone"', state.read_text()))
        start_afresh()
        pv.LoadState(str(state))
        for name in ("solve", "merge"):
            self.assert_fails(pv.FindSource(name), "Gone")
        mesh.unlink()
        start_afresh()
        with messages():
            pv.LoadState(str(state))
            self.assertIn("Cannot read", field(output(pv.FindSource("solve")), "Error"))


if __name__ == "__main__":
    harness.main()
