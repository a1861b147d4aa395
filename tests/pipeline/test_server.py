"""A pvpython client and a pvserver of two ranks."""
import os
import subprocess
import unittest
from pathlib import Path

import harness
from ranks import clean_environment

# pvserver listens on every address, so it runs where there is only loopback.
ISOLATED = ["unshare", "--net"] + ([] if os.geteuid() == 0 else ["--map-root-user"])


@unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
@unittest.skipUnless(subprocess.run([*ISOLATED, "true"]).returncode == 0, "network namespaces are not allowed here")
class Server(harness.TestCase):
    def test_the_pipeline_runs_and_a_bad_cell_on_rank_1_gives_a_clean_error(self):
        client = Path(__file__).parent / "as_client.py"
        done = subprocess.run([*ISOLATED, "sh", "-c", 'ip link set lo up && exec pvpython --dr "$0"', client],
                              env=clean_environment(), timeout=300, capture_output=True, text=True)
        self.assertIn("The client has finished.", done.stdout, done.stderr)


harness.main()
