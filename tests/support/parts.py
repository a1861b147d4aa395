"""Assemblies of boxes that were meshed apart, and a short way to solve on them."""
import numpy as np
from paraview import simple as pv

from box_meshes import Box
from harness import messages, output, source_of
from named_meshes import named_blocks

FLOOR = ["z < 1e-9", "Temperature", "0", ""]


def box(counts, size=1, origin=(0, 0, 0), keep=None):
    """`keep` takes the x, y and z of the cells' centres."""
    result = Box(*counts)
    result.points = result.points * size + origin
    result.centres = result.centres * size + origin
    if keep:
        kept = keep(*result.centres.T)
        result.cells, result.centres = [result.cells[i] for i in np.flatnonzero(kept)], result.centres[kept]
    return result


def assembly(**parts):
    return source_of(named_blocks({name: part.grid() for name, part in parts.items()}))


def solver(mesh, *rows, **settings):
    source = source_of(mesh.grid()) if isinstance(mesh, Box) else mesh
    return pv.VEMSolve(Input=source, BoundaryConditions=sum(rows, []),
                       **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})


def solved(mesh, *rows, time=None, **settings):
    """The output Solution, and the warnings but for those on tidying the mesh."""
    with messages() as found:
        grid = output(solver(mesh, *rows, **settings), time=time)
    return grid, [text for text in found() if "Welded" not in text and "pairs of faces that touched" not in text]
