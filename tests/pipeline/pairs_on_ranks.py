"""Run by test_pairs.py under `pvbatch --symmetric`. Solves FOLDER/models, and saves each as FOLDER/INDEX-RANK."""
import pickle
import sys
from pathlib import Path

from paraview import simple as pv
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from pairs.solving import new_filter, piece_of_answer

FOLDER = Path(sys.argv[1])
RANK = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()


def own_piece(data):
    source = pv.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


for index, (meshes, settings) in enumerate(pickle.loads((FOLDER / "models").read_bytes())):
    with new_filter(meshes[RANK].grid(), settings, own_piece) as step:
        try:
            piece = piece_of_answer(step, settings["time"])
        except AssertionError as error:
            piece = str(error)
    (FOLDER / f"{index}-{RANK}").write_bytes(pickle.dumps(piece))
