"""Run by test_answers.py under `pvbatch --symmetric`. Saves its findings as FOLDER/answers.json."""
import json
import sys
from pathlib import Path

from paraview import simple as pv
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from harness import field
from named_meshes import named_blocks
from parts import FLOOR, box, solved

RANK = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()
ENDS = [["x < 1e-9", "Temperature", "1", ""], ["x > 2 - 1e-9", "Temperature", "0", ""]]


def dealt(**parts):
    """Takes a rank and a box for each name."""
    source = pv.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(
        named_blocks({name: part.grid() if rank == RANK else None for name, (rank, part) in parts.items()}))
    return source


def findings(mesh, *rows, **settings):
    grid, warnings = solved(mesh, *rows, **settings)
    return dict(flow=field(grid, "BoundaryHeatFlow")[0], peak=field(grid, "uMax"), warnings=" ".join(warnings))


def main():
    cube = (2, 2, 2)
    bar = dict(a=(0, box(cube)), b=(1, box(cube, origin=(1, 0, 0))))
    results = {
        "ridge": findings(dealt(**bar), ["x < 1e-9", "Temperature", "0", ""],
                          ["x > 2 - 1e-9", "Temperature", "1.2", ""], Order=2, SourceTerm="2"),
        "edge": findings(dealt(a=(0, box(cube)), b=(1, box(cube, origin=(1, 1, 0)))), *ENDS, Order=2),
        "grain": findings(dealt(**bar, grain=(1, box(cube, 0.1, (1, 2, 0)))), *ENDS),
        "balanced": findings(dealt(**bar), ["nx < -0.9", "Heat Flux", "1", ""], ["nx > 0.9", "Heat Flux", "-1", ""]),
        "overlap": findings(dealt(a=(0, box(cube)), b=(1, box(cube, origin=(0.55, 0.2, 0.1)))),
                            ["1", "Convection", "0", "1"], SourceTerm="1"),
        "patch": findings(dealt(**bar, pad=(1, box((1, 1), (0.4, 0.4, 0), (0.3, 0.3, 1)))),
                          ['group("pad")', "Heat Flux", "100", ""], FLOOR)}
    if RANK == 0:
        (Path(sys.argv[1]) / "answers.json").write_text(json.dumps(results))


main()
