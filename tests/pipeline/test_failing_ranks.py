"""A failure on one rank leaves no other waiting."""
import json
import os
import subprocess
import unittest
from pathlib import Path

import harness
from ranks import clean_environment, mpiexec


@unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
class FailingRanks(harness.TestCase):
    def run_on_two(self, *command, **variables):
        return subprocess.run(mpiexec(2, "--bind-to", "none", *command), env={**clean_environment(), **variables},
                              timeout=300, capture_output=True, text=True)

    def run_case(self, case, **variables):
        script = Path(__file__).parent / "failing_on_ranks.py"
        return self.run_on_two("pvbatch", "--dr", "--symmetric", script, self.folder, case, **variables)

    def summaries(self, case):
        done = self.run_case(case)
        self.assertEqual((done.returncode, done.stdout + done.stderr), (0, ""))
        first, second = (json.loads((self.folder / f"{rank}.json").read_text()) for rank in range(2))
        self.assertEqual(first[0], second[0])
        return first

    def test_bad_data_after_a_factorisation(self):
        failed, mended = self.summaries("bad_data")
        self.assertRegex(failed, "NaN.*On rank")
        self.assertIn("MUMPS", mended)

    def test_options_that_differ(self):
        self.assertIn("PETSC_OPTIONS", self.summaries("unlike_options")[0])

    def test_a_failure_of_petsc_on_one_rank(self):
        self.assertRegex(self.summaries("unwritable_log")[0], "PETSc failed: .*file.*On rank 0")

    def test_ranks_that_are_stuck_in_petsc_end_the_job_with_the_cause(self):
        done = self.run_case("unwritable_matrix", PARAVEM_FAILURE_WAIT="1")
        self.assertNotEqual(done.returncode, 0)
        self.assertRegex(done.stderr, "PETSc failed: .*file.*On rank 0")

    def test_the_core(self):
        done = self.run_on_two(Path(os.environ["PARAVEM_BUILD_DIR"]) / "tests/on_two_ranks")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


harness.main()
