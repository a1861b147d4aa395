"""The direct solver with OpenBLAS's OpenMP build, which Debian offers in place of the usual one."""
import os
import subprocess
import unittest
from pathlib import Path

import harness
from ranks import clean_environment

FOLDER = os.environ.get("PARAVEM_OPENMP_BLAS") or next(Path("/usr/lib").glob("*/openblas-openmp"), None)
# Large enough for the factorisation to use threads.
SCRIPT = """
import harness
from paraview import simple as pv
error = harness.patch_error(pv.VEMTestMesh(Type="Hex", Resolution=16), Order=2, LinearSolver="Direct")
print("openblas-openmp" in open("/proc/self/maps").read(), error < 1e-10)
"""


@unittest.skipUnless(FOLDER, "libopenblas0-openmp is absent")
class Blas(harness.TestCase):
    def test_a_large_factorisation_ends(self):
        (self.folder / "solve.py").write_text(SCRIPT)
        done = subprocess.run(["pvpython", "--dr", self.folder / "solve.py"], timeout=300, capture_output=True,
                              text=True, env={**clean_environment(), "LD_LIBRARY_PATH": str(FOLDER)})
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, "True True\n"))


harness.main()
