"""One rank and several ranks of pvbatch give the same answers."""
import json
import os
import subprocess
import unittest
from pathlib import Path

import numpy as np
from paraview import simple as pv

import harness
import verified_cases
from named_meshes import multiblock
from ranks import ONE_THREAD, clean_environment, mpiexec

# The test of feature pairs runs on two ranks, so here they are left to the long run.
RANKS = [int(word) for word in os.environ.get("PARAVEM_RANKS", "1 3").split()]


@unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
class Ranks(harness.TestCase):
    def run_on(self, ranks):
        command = mpiexec(ranks, "pvbatch", "--dr", "--symmetric", Path(__file__).parent / "on_ranks.py", self.folder)
        done = subprocess.run(command, env={**clean_environment(), **ONE_THREAD}, timeout=400, capture_output=True,
                              text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertEqual(done.stdout + done.stderr, "")
        return [json.loads((self.folder / f"{ranks}-{rank}.json").read_text()) for rank in range(ranks)]

    def compare(self, key, values, serial):
        kind = key.split("/")[0]
        if kind == "exact":
            self.assertEqual(values, [serial] * len(values))
        elif kind == "true":
            self.assertEqual(values, [True] * len(values))
        elif kind == "close":
            self.assertEqual(values, [values[0]] * len(values))
            np.testing.assert_allclose(values[0], serial, rtol=1e-6)
        elif kind == "near":
            self.assertEqual(values, [values[0]] * len(values))
            np.testing.assert_allclose(values[0], serial, rtol=0.02)
        elif kind == "estimate":
            # A face between ranks has other quadrature points, which shows where the data is no polynomial.
            np.testing.assert_allclose(values, [serial] * len(values), rtol=1e-3)
        elif kind == "iterations":
            self.assertLess(max(values), 1.5 * serial)
        elif kind == "tiny":
            self.assertLess(max(values), 1e-10)
        elif kind == "summed":
            self.assertEqual(sum(values), serial)
        elif kind == "ids":
            self.assertEqual(sum(values, []), list(range(sum(map(len, values)))))
        else:
            self.assertIn(key.split("/")[1], values[0]["text"])
            self.assertEqual({(value["text"], value["cells"]) for value in values}, {(values[0]["text"], 0)})
            self.assertEqual(sum(value["errors"] for value in values), 1)

    def test_the_number_of_ranks_does_not_matter(self):
        for name, kind, resolution in [("2D", "Tri", 12), ("3D", "Tet", 4)]:
            mesh = pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type=kind, Resolution=resolution), Method="METIS")
            self.assertLess(harness.field(harness.output(mesh), "MinQuality"), 0.2)
            pv.SaveData(str(self.folder / f"{name}.vtu"), mesh)
        # Unlike meshes are joined on one rank.
        for make in (verified_cases.wall, verified_cases.pipe):
            with harness.messages():
                pv.SaveData(str(self.folder / f"{make.__name__}.vtu"),
                            pv.AgglomerateMesh(Input=harness.source_of(make().data)))
        pv.SaveData(str(self.folder / "named.vtu"),
                    pv.AgglomerateMesh(Input=harness.source_of(multiblock()), TargetPercent=100))
        runs = [self.run_on(ranks) for ranks in RANKS]
        for results in runs:
            for key in results[0]:
                with self.subTest(key=key, ranks=len(results)):
                    self.compare(key, [own[key] for own in results], runs[0][0].get(key))


harness.main()
