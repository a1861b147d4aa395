"""An installed copy works with nothing from the checkout."""
import os
import re
import subprocess
from pathlib import Path

import harness
from ranks import clean_environment


class Installed(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.prefix = self.folder / "prefix"
        self.run_command("cmake", "--install", os.environ["PARAVEM_BUILD_DIR"], "--prefix", self.prefix)

    def run_command(self, *command):
        environment = {**clean_environment(), "PV_PLUGIN_PATH": str(self.prefix / "bin/plugins"), "PYTHONPATH": ""}
        done = subprocess.run(command, cwd=self.folder, env=environment, timeout=900, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_the_demo(self):
        table = self.run_command("pvpython", "--dr", self.prefix / "share/doc/paravem/docs/examples/demo.py")
        self.assertRegex(table, r"Heat out of the fins \(W\) +25\.000 +25\.000")
        self.assertLess(float(re.search(r"differ by ([\d.]+)%", table).group(1)), 0.05)
        for suffix in ("png", "vtu", "pvsm"):
            self.assertGreater((self.folder / f"heat_sink.{suffix}").stat().st_size, 10000)

    def test_the_readme_example(self):
        readme = (self.prefix / "share/doc/paravem/README.md").read_text()
        (self.folder / "example.py").write_text(re.search(r"```python\n(.*?)```", readme, re.DOTALL).group(1)
                                                + "print(vem.__file__)")
        printed = self.run_command("pvpython", "--dr", "example.py")
        self.assertIn("The chip reaches 52.4 C", printed)
        self.assertIn(str(self.prefix.resolve()), printed)

    def test_another_project_links_the_core(self):
        self.run_command("cmake", "-S", Path(__file__).parent / "consumer", "-B", "consumer", "-G", "Ninja",
                         f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.run_command("cmake", "--build", "consumer")
        self.assertLess(float(self.run_command("consumer/consumer")), 1e-10)

    def test_every_released_header_path_compiles(self):
        lists = sorted((Path(__file__).parent / "released_headers").glob("[0-9]*.txt"))
        self.assertTrue(lists)
        paths = sorted({path for release in lists for path in release.read_text().split()})
        if not harness.HAS_PETSC:
            paths.remove("vem/solver/petsc_matrix.hpp")
        self.assertEqual([path for path in paths if not (self.prefix / "include" / path).is_file()], [])
        source = self.folder / "headers.cpp"
        source.write_text("".join(f"#include <{path}>\n" for path in paths))
        self.run_command("cmake", "-S", Path(__file__).parent / "released_headers", "-B", "headers", "-G", "Ninja",
                         f"-DCMAKE_PREFIX_PATH={self.prefix}", f"-DSOURCE={source}")
        self.run_command("cmake", "--build", "headers")


harness.main()
