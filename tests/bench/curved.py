"""Measures curved cells on meshes from Gmsh, for bench.py. Prints one line of JSON.

Usage: pvpython curved.py cost|cut|pipe|sphere FOLDER
"""
import json
import sys
import time
from pathlib import Path

import numpy as np
from paraview import simple as pv

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from gmsh_parts import PARTS, ROUND_PARTS, meshed  # noqa: E402
from harness import field, output, point_array, points_of, source_of  # noqa: E402

FOLDER = Path(sys.argv[2])
ENDS = np.array([[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]])
WANTED_ERROR = 5e-4


def opened(name, scale):
    return output(pv.OpenDataFile(str(meshed(name, FOLDER, scale, order=2))))


def tetrahedra_of(grid):
    cells = (grid.GetCell(i) for i in range(grid.GetNumberOfCells()))
    return np.array([[cell.GetPointId(j) for j in range(10)] for cell in cells if cell.GetCellDimension() == 3])


def solved(grid, settings, is_cut=False, **more):
    mesh = source_of(grid)
    step = pv.VEMSolve(Input=pv.AgglomerateMesh(Input=mesh, Method="Cut") if is_cut else mesh, **{**settings, **more})
    start = time.perf_counter()
    result = output(step)
    return dict(seconds=time.perf_counter() - start, dofs=field(result, "DOFs"), peak=field(result, "uMax")), result


def cost():
    curved = opened("Pin fins", 0.6)
    straight = curved.NewInstance()
    straight.DeepCopy(curved)
    cells, points = tetrahedra_of(straight), points_of(straight)
    points[cells[:, 4:]] = points[cells[:, ENDS]].mean(axis=2)
    result = dict(cells=len(cells),
                  bent=float((abs(points - points_of(curved)) > 1e-9).any(axis=1)[cells].any(axis=1).mean()))
    for space in ("Serendipity", "Full"):
        for order in (1, 2, 3)[:3 if space == "Serendipity" else 2]:
            times = np.min([[solved(grid, PARTS["Pin fins"].settings, Order=order, Space=space)[0]["seconds"]
                             for grid in (curved, straight)] for _ in range(3)], axis=0)
            result[f"{space}, order {order}"] = times[0] / times[1]
    return result


def cut():
    """The cheapest of each kind whose peak is good enough, as is that of the next."""
    settings = ROUND_PARTS["Elbow"].settings
    limit = solved(opened("Elbow", 0.5), settings, Order=3)[0]["peak"]

    def first_that_stays(runs):
        last = None
        for run in (dict(run, error=abs(run["peak"] / limit - 1)) for run, _ in runs):
            if last and max(last["error"], run["error"]) <= WANTED_ERROR:
                break
            last = run
        return last

    quadratic = first_that_stays(solved(opened("Elbow", scale), settings, Order=2)
                                 for scale in (2, 1.7, 1.4, 1.2, 1, 0.8, 0.65, 0.5))
    ours = first_that_stays(solved(opened("Elbow", 1), settings, True, Tolerance=tolerance)
                            for tolerance in (0.15, 0.1, 0.08, 0.06, 0.05, 0.04, 0.03, 0.02))
    same = solved(opened("Elbow", 1), settings, Order=2)[0]
    same["error"] = abs(same["peak"] / limit - 1)
    return {**ours, **{f"{prefix}_{key}": value for prefix, run in [("quadratic", quadratic), ("same", same)]
                       for key, value in run.items()}}


def for_the_peer(name):
    """Saves the mesh with our answers at its nodes."""
    grid = opened(name, 1)
    answers = {space: point_array(solved(grid, ROUND_PARTS[name].settings, Order=2, Space=space)[1], "u")
               for space in ("Serendipity", "Full")}
    np.savez(FOLDER / f"{name}.npz", points=points_of(grid), cells=tetrahedra_of(grid), **answers)
    return dict(cells=len(tetrahedra_of(grid)))


TASKS = dict(cost=cost, cut=cut, pipe=lambda: for_the_peer("Pipe"), sphere=lambda: for_the_peer("Sphere"))
print(json.dumps(TASKS[sys.argv[1]]()), file=sys.__stdout__)
