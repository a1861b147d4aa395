"""PETSC_OPTIONS steers the solver, and neither the locale nor a petscrc file does."""
import json
import subprocess
import unittest
from pathlib import Path

import harness
from ranks import clean_environment, mpiexec


@unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
class Environment(harness.TestCase):
    def solve(self, ranks=1, **variables):
        result = self.folder / "result.json"
        command = mpiexec(ranks, "pvbatch", "--dr", "--symmetric", Path(__file__).parent / "in_environment.py", result)
        environment = {**clean_environment(), **variables}
        done = subprocess.run(command, env=environment, cwd=self.folder, timeout=200, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))
        return json.loads(result.read_text())

    def assert_exact(self, results):
        for name in ("Iterative 1", "Iterative 2", "Direct 2"):
            self.assertNotIn("Error", results[name])
            self.assertLess(results[name]["RelativeErrorL2"], 1e-9, name)

    def test_another_preconditioner(self):
        for ranks in (1, 2):
            results = self.solve(ranks, PETSC_OPTIONS="-vem_pc_type jacobi")
            self.assert_exact(results)
            self.assertIn("cg with jacobi", results["Iterative 2"]["Summary"])

    def test_another_method_and_coarse_solver(self):
        self.assert_exact(self.solve(2, PETSC_OPTIONS="-vem_ksp_type gmres -vem_mg_coarse_pc_type jacobi"))

    def test_a_limit_on_iterations(self):
        results = self.solve(PETSC_OPTIONS="-vem_ksp_max_it 3")
        self.assertIn("after 3 iterations", results["Iterative 2"]["Error"])

    def test_petscrc_files_are_ignored(self):
        for name in ("petscrc", ".petscrc"):
            (self.folder / name).write_text("-vem_ksp_rtol 0.1\n")
        self.assert_exact(self.solve(HOME=str(self.folder)))

    def test_a_locale_with_decimal_commas(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"], check=True)
        options = "-vem_ksp_rtol 1.5e-12"
        german = self.solve(LOCPATH=str(self.folder), LC_ALL="de_DE.UTF-8", PETSC_OPTIONS=options)
        self.assertEqual(german["decimal_point"], ",")
        self.assert_exact(german)
        self.assertNotRegex(german["Iterative 2"]["Summary"], r"\d,\d{1,2}\b")


harness.main()
