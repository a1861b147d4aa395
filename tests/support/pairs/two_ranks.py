"""Solves models on two ranks, all in one launch of pvbatch, since that takes longer than they do."""
import pickle
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from harness import SOURCE
from ranks import ONE_THREAD, clean_environment, mpiexec


def dealt(model):
    """Cut in two by a plane, or scattered. Boundary cells go with no regard for the cells that they lie on."""
    chance, mesh = model.chance("dealing"), model.mesh
    corners = list(map(mesh.points_in, range(len(mesh.cells))))
    normal, noise = [chance.gauss(0, 1) for _ in range(3)], chance.choice([0, 100])
    heights = np.array([own.mean(axis=0) @ normal + noise * chance.random() for own in corners])
    free = np.array([not any(box.holds(own).any() for box in model.uncut) for own in corners])
    is_solid = mesh.cell_arrays.get("tag", np.zeros(len(corners))) == 0
    second = free & (heights > np.median(heights[free & is_solid]))
    return [mesh.taken(np.flatnonzero(second == rank)) for rank in (0, 1)]


def solve_on_two_ranks(models):
    """Gives each model's two pieces of an answer, or for a rank that has none, the reason."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "models").write_bytes(pickle.dumps([(dealt(model), model.settings) for model in models]))
        script = SOURCE / "tests/pipeline/pairs_on_ranks.py"
        # mpiexec's own limit ends the ranks too.
        done = subprocess.run(mpiexec(2, "--timeout", 600, "pvbatch", "--dr", "--symmetric", script, folder),
                              env={**clean_environment(), **ONE_THREAD}, capture_output=True, text=True)
        lost = f"pvbatch ended with status {done.returncode} at this model or before it.\n{done.stdout}{done.stderr}"
        files = [[folder / f"{index}-{rank}" for rank in (0, 1)] for index in range(len(models))]
        found = [[pickle.loads(file.read_bytes()) if file.exists() else lost for file in own] for own in files]
    if done.returncode != 0:
        found[-1] = [lost, lost]
    return found
