"""The examples and the README work as they are written."""
import os
import re
import subprocess

from paraview import simple as pv

import harness
from harness import messages
from ranks import clean_environment
from versions import without_compatibility_notes

EXAMPLES = harness.SOURCE / "docs/examples"


class Examples(harness.TestCase):
    def pvpython(self, script):
        done = subprocess.run(["pvpython", "--dr", script], cwd=self.folder, env=clean_environment(), timeout=600,
                              capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_every_state_opens_from_another_folder(self):
        states = sorted(EXAMPLES.glob("*.pvsm")) + sorted(harness.SOURCE.glob("tests/pipeline/states/*/example_*.pvsm"))
        self.assertGreaterEqual(len(states), 4)
        os.chdir(self.folder)
        self.addCleanup(os.chdir, harness.SOURCE)
        for text, state in {state.read_text(): state for state in states}.items():
            with self.subTest(state.name), messages() as found:
                self.assertNotRegex(text, r'value="/\w')
                harness.start_afresh()
                pv.LoadState(str(state))
                pv.RenderAllViews()
                for step in pv.GetSources().values():
                    self.assertGreater(step.GetDataInformation().GetMemorySize(), 0)
                self.assertEqual(without_compatibility_notes(found()), [])

    def test_every_state_has_a_script_that_makes_it(self):
        for state in EXAMPLES.glob("*.pvsm"):
            with self.subTest(state.name):
                self.pvpython(state.with_suffix(".py"))
                kinds = [sorted(re.findall(r'<Proxy group="(?:sources|filters)" type="(\w+)"', path.read_text()))
                         for path in (state, self.folder / state.name)]
                self.assertEqual(*kinds)

    def test_the_readme_example(self):
        code = re.search(r"```python\n(.*?)```", (harness.SOURCE / "README.md").read_text(), re.DOTALL).group(1)
        self.assertLessEqual(len(code.splitlines()), 10)
        (self.folder / "example.py").write_text(code)
        self.assertEqual(self.pvpython("example.py").strip(), code.split("# ")[-1].strip())

    def test_the_sweep(self):
        peaks = [float(peak) for peak in re.findall(r"([\d.]+) C", self.pvpython(EXAMPLES / "sweep.py"))]
        # The sink has 0.01046 m² in the air, and conduction adds about 3.5 K.
        for film, peak in zip([10, 15, 25, 40, 60, 100], peaks, strict=True):
            self.assertAlmostEqual(peak, 25 + 10 / (film * 0.01046) + 3.5, delta=0.2)
        self.assertTrue((self.folder / "sweep.png").is_file())


harness.main()
