"""Times filters as ParaView runs them, for bench.py. Prints one line of JSON.

Usage: pvpython measure.py TASK FILE [NAME=VALUE...]
"""
import json
import os
import resource
import sys
import time

import numpy as np
from paraview import simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkParallelCore import vtkMultiProcessController

COOLED = dict(SourceTerm="0", Conductivity="200", Capacity="2700 * 900", InitialValue="25", BoundaryConditions=[
    "tag == 1", "Neumann", "25 / 0.0004", "", "tag == 2", "Robin", "25", "40", "1", "Neumann", "0", ""])
BUBBLE = dict(SourceTerm="-12.8 * (y*(y-1)*z*(z-1) + x*(x-1)*z*(z-1) + x*(x-1)*y*(y-1))")
PROBLEMS = {"cool": COOLED, "bubble": BUBBLE}


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def field(step, name):
    fields = step.GetClientSideObject().GetOutputDataObject(0).GetFieldData()
    return fields.GetArray(name).GetValue(0) if fields.HasArray(name) else None


def timed(step, at=None):
    """Also finds the longest wait between two progress reports."""
    idle, reports = megabytes(), [time.perf_counter()]
    step.GetClientSideObject().AddObserver("ProgressEvent", lambda *_: reports.append(time.perf_counter()))
    step.UpdatePipeline(at)
    reports.append(time.perf_counter())
    if step.GetClientSideObject().GetOutputDataObject(0).GetFieldData().HasArray("Error"):
        sys.exit(1)
    return {"seconds": reports[-1] - reports[0], "silence": max(b - a for a, b in zip(reports, reports[1:])),
            "dofs": field(step, "DOFs"), "iterations": field(step, "Iterations"),
            "error": field(step, "RelativeErrorL2"), "added_megabytes": megabytes() - idle}


def opened(path):
    mesh = pv.OpenDataFile(path)
    mesh.UpdatePipeline()
    return mesh


def best_of_five(make, mesh):
    runs = []
    for _ in range(5):
        step = make(Input=mesh)
        runs.append(timed(step))
        pv.Delete(step)
    return min(runs, key=lambda run: run["seconds"])


def time_steps(mesh, settings):
    """The time up to the first step, and that of each further one."""
    heat = pv.VEMSolve(Input=mesh, Equation="Heat", EndTime=300, TimeSteps=300, **COOLED, **settings)
    first = timed(heat, 1)
    return {**first, "step_seconds": timed(heat, 11)["seconds"] / 10}


def changes(mesh, settings):
    """The first solve, and then another flux, another shape of it, and another conductivity."""
    step = pv.VEMSolve(Input=mesh, **COOLED, **settings)
    result = timed(step)
    for name, flux in [("flux_seconds", "8e4"), ("shape_seconds", "8e4 * (1 + 50 * x)")]:
        step.BoundaryConditions = COOLED["BoundaryConditions"][:2] + [flux] + COOLED["BoundaryConditions"][3:]
        result[name] = timed(step)["seconds"]
    step.Conductivity = "120"
    result["conductivity_seconds"] = timed(step)["seconds"]
    return result


def replay(mesh, settings):
    """Play, and then Plot Data Over Time on a probe."""
    step = pv.VEMSolve(Input=mesh, Equation="Transient", EndTime=300, TimeSteps=30, **COOLED, **settings)
    playing = sum(timed(step, 10 * number)["seconds"] for number in range(31))
    start = time.perf_counter()
    pv.PlotDataOverTime(Input=pv.ProbeLocation(Input=pv.OutputPort(step, 1))).UpdatePipeline()
    return {"seconds": playing, "plot_seconds": time.perf_counter() - start}


def export(mesh, path):
    """The tetrahedra and tagged triangles, for fenicsx.py and mfem.cpp."""
    grid = mesh.GetClientSideObject().GetOutputDataObject(0)
    corners = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).astype(np.int64)
    sizes = np.diff(vtk_to_numpy(grid.GetCells().GetOffsetsArray()))
    cells, triangles = (corners[np.repeat(sizes == size, sizes)].reshape(-1, size) for size in (4, 3))
    tags = vtk_to_numpy(grid.GetCellData().GetArray("tag"))[sizes == 3] if len(triangles) else []
    points = vtk_to_numpy(grid.GetPoints().GetData()).astype(float)
    np.savez(path, points=points, cells=cells, triangles=triangles, tags=np.int32(tags))
    sections = {"elements": [[1, 4, *cell] for cell in cells.tolist()],
                "boundary": [[int(tag), 2, *face] for tag, face in zip(tags, triangles.tolist())],
                "vertices": points.tolist()}
    with open(path.replace(".npz", ".mesh"), "w") as text:
        print("MFEM mesh v1.0\ndimension\n3", file=text)
        for name, rows in sections.items():
            print(name, len(rows), *[3] * (name == "vertices"), *(" ".join(map(repr, row)) for row in rows), sep="\n",
                  file=text)


def warm_up():
    """Starts the threads and loads the libraries, as fenicsx.py does before it is timed."""
    timed(pv.VEMSolve(Input=pv.VEMTestMesh(Type="Tet", Resolution=3), Order=2, LinearSolver="Iterative"))


def measure(task, path, settings):
    if task == "generate":
        pv.SaveData(path, pv.VEMTestMesh(**settings), CompressorType="None")
        return {}
    if task == "convert":
        pv.SaveData(settings["to"], opened(path))
        return {}
    if task == "export":
        export(opened(path), settings["to"])
        return {}
    if task == "split":
        pv.SaveData(settings["to"], pv.RedistributeDataSet(Input=opened(path), GenerateGlobalCellIds=0))
        return {}
    if task == "quality":
        mesh = opened(path)
        return {"baseline_seconds": best_of_five(pv.MeshQuality, mesh)["seconds"], **best_of_five(pv.VEMQuality, mesh)}
    if task == "agglomerate":
        target = settings.pop("to", None)
        merged = pv.AgglomerateMesh(Input=opened(path), **settings)
        result = timed(merged)
        if target:
            pv.SaveData(target, merged, CompressorType="None")
        return result
    if task == "heat":
        return time_steps(opened(path), settings)
    if task == "pipeline":
        merged = pv.AgglomerateMesh(Input=pv.VEMQuality(Input=opened(path)))
        return timed(pv.VEMSolve(Input=merged, **settings))
    warm_up()
    mesh = opened(path)
    if "Tolerance" in settings:
        settings["Tolerance"] = float(settings["Tolerance"])
    if "TargetPercent" in settings:
        mesh = pv.AgglomerateMesh(Input=mesh, TargetPercent=settings.pop("TargetPercent"))
    if task in ("changes", "replay"):
        mesh.UpdatePipeline()
        return (changes if task == "changes" else replay)(mesh, settings)
    return timed(pv.VEMSolve(Input=mesh, **PROBLEMS.get(task, {}), **settings))


def main():
    settings = dict(word.split("=", 1) for word in sys.argv[3:])
    result = measure(sys.argv[1], sys.argv[2], {key: int(text) if text.isdigit() else text
                                                for key, text in settings.items()})
    result["megabytes"] = megabytes()
    result["rank"] = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()
    os.write(1, f"{json.dumps(result)}\n".encode())


main()
