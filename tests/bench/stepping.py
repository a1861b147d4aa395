"""Times adaptive steps beside the fewest fixed ones that are as accurate, for bench.py. Prints one line of JSON.

Usage: pvpython stepping.py quench|cycle
"""
import json
import sys
import time

import numpy as np
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

ERROR = 1e-3
# A steel cube of 10 cm. Each run is judged at a few times, early and late, which fixed steps can all hit.
STEEL = dict(Equation="Heat", SourceTerm="0", Conductivity="45", Capacity="3.6e6", Order=2, Space="Serendipity",
             Elsewhere="Insulated", LinearSolver="Direct")
RUNS = {
    "quench": (dict(InitialValue="850", EndTime=1000, BoundaryConditions=["1", "Convection", "20", "5000"]),
               [1, 10, 100, 1000]),
    "cycle": (dict(InitialValue="20", EndTime=500, BoundaryConditions=[
        "nz > 0.9", "Power", "mod(t, 100) > 1e-9 && mod(t, 100) <= 1 + 1e-9 ? 5000 : 0", "",
        "nz < -0.9", "Convection", "20", "500"]), [1, 100, 401, 500])}


def run(mesh, settings, times):
    step = pv.VEMSolve(Input=mesh, **STEEL, **settings)
    start, values = time.perf_counter(), []
    for at in times:
        step.UpdatePipeline(at)
        grid = step.GetClientSideObject().GetOutputDataObject(0)
        values.append(vtk_to_numpy(grid.GetPointData().GetArray("u")).copy())
    result = dict(seconds=time.perf_counter() - start, steps=grid.GetFieldData().GetArray("AcceptedSteps").GetValue(0))
    pv.Delete(step)
    return np.array(values), result


def main():
    settings, times = RUNS[sys.argv[1]]
    mesh = pv.Transform(Input=pv.VEMTestMesh(Type="Hex", Resolution=8))
    mesh.Transform.Scale = [0.1] * 3
    mesh.UpdatePipeline()
    exact, _ = run(mesh, dict(settings, TimeScheme="Adaptive", TimeTolerance=1e-5), times)
    span = np.ptp([*exact.ravel(), float(settings["InitialValue"])])

    def judged(**scheme):
        values, result = run(mesh, {**settings, **scheme}, times)
        return dict(result, error=float(np.abs(values - exact).max() / span))

    adaptive = judged(TimeScheme="Adaptive", TimeTolerance=ERROR)
    # BDF2 needs fewer steps than backward Euler at this error. Each second gets a whole number of them.
    for each_second in (1, 2, 3, 4, 6, 8, 11, 16, 22, 32, 45, 64, 90, 128, 181, 256, 362, 512):
        fixed = judged(TimeScheme="BDF2", TimeSteps=settings["EndTime"] * each_second)
        if fixed["error"] <= ERROR:
            break
    print(json.dumps({**adaptive, **{f"fixed_{name}": value for name, value in fixed.items()}}), file=sys.__stdout__)


main()
