"""Run by test_groups.py under `pvbatch --symmetric`. Saves the areas of the groups as FOLDER/areas.json."""
import json
import sys
from pathlib import Path

from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_QUAD, VTK_VERTEX
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from harness import messages
from named_meshes import AREAS, SURFACES, VOLUMES, WINDOW, area_of, named_blocks, part

FOLDER = Path(sys.argv[1])
RANK = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()


def sets_apart_from_cells():
    """The surface "middle" is the cut between two ranks, and the third has all sets and no cells."""
    blocks = {name: part(VTK_HEXAHEDRON, ids) if RANK == i else None for i, (name, ids) in enumerate(VOLUMES.items())}
    blocks.update({name: part(VTK_QUAD, ids) if RANK == 2 else None for name, ids in SURFACES.items()})
    source = pv.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(
        named_blocks({**blocks, "window": part(VTK_VERTEX, WINDOW) if RANK == 2 else None}))
    return source


def measure(mesh):
    """Each group's area, and last a sum over the volumes on both sides of a surface."""
    return [*(area_of(mesh, f'group("{name}")') for name in AREAS),
            area_of(mesh, 'group("middle")', 'group("low") + 2 * group("high")')]


def main():
    exodus = pv.IOSSReader(FileName=[str(FOLDER / "cube.exo")], SideSets=list(SURFACES), NodeSets=["window"])
    layouts = {"apart": sets_apart_from_cells(), "exodus": pv.RedistributeDataSet(Input=exodus)}
    for name in ("cube.vtu", "cube.msh"):
        layouts[name] = pv.RedistributeDataSet(Input=pv.OpenDataFile(str(FOLDER / name)))
    layouts.update({f"{name} by {method}": pv.AgglomerateMesh(Input=mesh, Method=method)
                    for name, mesh in layouts.items() for method in ("Quality", "Cut")})
    with messages():
        areas = {layout: measure(mesh) for layout, mesh in layouts.items()}
    if RANK == 0:
        (FOLDER / "areas.json").write_text(json.dumps(areas))


main()
