"""Run by test_pairs.py under `pvbatch --symmetric`. Solves FOLDER/models, and saves each as FOLDER/INDEX-RANK."""
import gc
import pickle
import sys
from pathlib import Path

import paraview.simple  # noqa: F401 (it connects)
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from pairs.solving import new_filter, piece_of_answer, producer

FOLDER = Path(sys.argv[1])
RANK = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()

for index, (meshes, settings) in enumerate(pickle.loads((FOLDER / "models").read_bytes())):
    step = new_filter(producer(meshes[RANK].grid(), "PVTrivialProducer"), settings)
    try:
        piece = piece_of_answer(step, settings["time"])
    except AssertionError as error:
        piece = str(error)
    # The ranks must free their solvers together.
    del step
    gc.collect()
    (FOLDER / f"{index}-{RANK}").write_bytes(pickle.dumps(piece))
