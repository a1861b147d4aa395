"""Run by test_mpi.py under `pvbatch --symmetric`. Each rank saves what it sees as FOLDER/RANKS-RANK.json."""
import json
import re
import sys
from pathlib import Path

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonCore import vtkIdList
from vtkmodules.vtkCommonDataModel import (VTK_HEXAHEDRON, VTK_LINE, VTK_POLYHEDRON, VTK_TETRA, vtkImageData,
                                           vtkUnstructuredGrid)
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkExtractCells
from vtkmodules.vtkParallelCore import vtkMultiProcessController

import harness
import verified_cases
from assemblies import assemblies
from box_meshes import Box
from harness import cell_array, field, make_grid, messages, output, patch_error
from tagged_meshes import tagged_mesh
from versions import GhostCells, GlobalIds

FOLDER = Path(sys.argv[1])
CONTROLLER = vtkMultiProcessController.GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()


def own_piece(data):
    source = pv.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def dealt(grid, owners):
    cells = vtkExtractCells()
    cells.SetInputData(grid)
    for cell in np.flatnonzero(owners == RANK):
        cells.AddCellRange(int(cell), int(cell))
    cells.Update()
    return own_piece(cells.GetOutput())


def layouts(path):
    whole = pv.OpenDataFile(str(path))
    spread = pv.RedistributeDataSet(Input=whole)
    reader = pv.OpenDataFile(str(path)).GetClientSideObject()
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    return {"on the first rank": whole, "spread": spread,
            "with ghosts": GhostCells(Input=GlobalIds(Input=spread), BuildIfRequired=0),
            "scattered past the first": dealt(grid, RANKS - 1 - np.arange(grid.GetNumberOfCells()) % max(RANKS - 1, 1))}


def numbers(step, names, time=None):
    grid = output(step, 0, time)
    return np.hstack([field(grid, name) for name in names]).tolist()


def solve_everywhere(results, name, path):
    u = "sin(2*x + y) * exp(z - t)"
    for layout, mesh in layouts(path).items():
        results[f"exact/{name} quality {layout}"] = numbers(
            pv.VEMQuality(Input=mesh), ["MeshQuality", "MinQuality", "NotStarShapedCells", "InteriorDOFs"])
        problem = dict(Input=mesh, BoundaryValue=u, ExactSolution=u, SourceTerm=f"{5 if name == '2D' else 4} * {u}")
        for order, solver, space in [(1, "Iterative", "Full"), (2, "Direct", "Full"), (3, "Automatic", "Full"),
                                     (3, "Iterative", "Full"), (3, "Automatic", "Serendipity")]:
            solved = pv.VEMSolve(Order=order, LinearSolver=solver, Space=space, EstimateError=1, **problem)
            results[f"exact/{name} DOFs {order} {solver} {space} {layout}"] = numbers(solved, ["DOFs"])
            results[f"close/{name} errors {order} {solver} {space} {layout}"] = numbers(
                solved, ["RelativeErrorL2", "RelativeErrorH1", "BoundaryHeatFlow", "TotalSource"])
            results[f"near/{name} estimate {order} {solver} {space} {layout}"] = numbers(solved, ["EstimatedError"])
        adapted = pv.VEMSolve(Tolerance=0.02, Space="Serendipity", **problem)
        results[f"near/{name} tolerance {layout}"] = numbers(adapted, ["DOFs", "EstimatedError", "RelativeErrorH1"])
        heat = pv.VEMSolve(Input=mesh, Order=2, Equation="Heat", TimeScheme="BDF2", TimeSteps=3, InitialValue=u,
                           ExactSolution=u, BoundaryConditions=["nx > 0.5", "Robin", "y", "2", "y > 0.6", "Dirichlet",
                                                                "t", ""], EstimateCondition=0)
        results[f"close/{name} heat {layout}"] = numbers(
            heat, ["RelativeErrorL2", "BoundaryHeatFlow", "HeatStorageRate"], 1)


def cut_through_slivers(results):
    mesh = pv.RedistributeDataSet(Input=pv.VEMTestMesh(Type="Tet", Resolution=10))
    results["iterations/slivers"] = field(output(pv.VEMSolve(Input=mesh, Order=2, LinearSolver="Iterative")),
                                          "Iterations")


def agglomerate_everywhere(results):
    for kind in ("Quad", "Tet", "Hex"):
        generated = pv.VEMTestMesh(Type=kind, Resolution=12 if kind == "Quad" else 5)
        results[f"summed/{kind} cells"] = output(generated).GetNumberOfCells()
        for method in ("Quality", "METIS", "Repair"):
            merged = pv.AgglomerateMesh(Input=pv.RedistributeDataSet(Input=generated), Method=method, RepairBelow=0.3)
            results[f"tiny/{kind} {method} patch"] = patch_error(merged, "x^2 - y^2 + y*z", Order=2)
            results[f"ids/{kind} {method}"] = cell_array(output(merged), "AgglomerateId").tolist()
            rescored = output(pv.VEMQuality(Input=merged))
            results[f"tiny/{kind} {method} DOFs"] = abs(field(rescored, "InteriorDOFs")[3]
                                                        - field(output(merged), "InteriorDOFs")[3])

    # Boundary cells are dealt out with no regard for the cells that they lie on.
    grid = tagged_mesh("Tet", 3)
    tagged = dealt(grid, np.arange(grid.GetNumberOfCells()) // 7 % RANKS)
    rows = ["tag == 1", "Neumann", "1", "", "tag == 3", "Neumann", "flow", ""]
    for name, mesh in [("original", tagged), ("merged", pv.AgglomerateMesh(Input=tagged, TargetPercent=60))]:
        results[f"close/tags {name}"] = field(output(pv.VEMSolve(Input=mesh, BoundaryConditions=rows)),
                                              "BoundaryHeatFlow")[:2]


def guide_everywhere(results):
    # The peak lies on one rank, which must keep more than its share of cells.
    u = "exp(-100 * ((x - 0.2)^2 + (y - 0.2)^2))"
    problem = dict(Order=2, BoundaryValue=u, SourceTerm=f"400 * (1 - 100 * ((x - 0.2)^2 + (y - 0.2)^2)) * {u}")
    mesh = pv.RedistributeDataSet(Input=pv.VEMTestMesh(Type="Quad", Resolution=40))
    guided = pv.AgglomerateMesh(Input=pv.VEMSolve(Input=mesh, EstimateError=1, **problem), TargetPercent=10,
                                ErrorArray="ErrorIndicator")
    results["exact/guided cells"] = numbers(guided, ["CellCount"])
    errors = [field(output(pv.VEMSolve(Input=merged, ExactSolution=u, **problem)), "RelativeErrorH1")
              for merged in (guided, pv.AgglomerateMesh(Input=mesh, TargetPercent=10))]
    results["true/guiding halves the error"] = bool(errors[0] < errors[1] / 2)


def keep_apart_everywhere(results):
    box = Box(6, 6, 6)
    chip = (box.indices == 5).all(axis=1)
    merged = pv.AgglomerateMesh(Input=dealt(box.grid(k=np.where(chip, 150.5, 0.3), ramp=1 + box.centres[:, 1]),
                                            box.indices[:, 0] * RANKS // 6))
    results["true/regions"] = field(output(merged), "Summary").endswith("Regions kept apart: k")

    # Two warped faces of the polyhedron share two edges, and one of them is on the cut.
    points = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1),
                       (0.1, 0.9, 1.6), (3, 0, 0)])
    faces = vtkIdList()
    for entry in [4, 4, 4, 7, 6, 5, 4, 4, 5, 6, 8, 3, 6, 7, 8, 3, 7, 4, 8]:
        faces.InsertNextId(entry)
    for corner in (4, 5):
        grid = make_grid(points + np.outer(np.arange(10) == corner, [0, 0, 0.1]),
                         [(VTK_HEXAHEDRON, range(8)), (VTK_LINE, [0, 1]), (VTK_LINE, [1, 9])])
        grid.InsertNextCell(VTK_POLYHEDRON, faces)
        with messages() as found:
            scored = pv.VEMQuality(Input=dealt(grid, np.array([0, 1, 1, 1]) * (RANKS - 1)))
            results[f"exact/warped {corner}"] = numbers(scored, ["DefectiveCells", "InteriorDOFs"])
        results[f"summed/loose bars {corner}"] = sum("Ignored 1 bar " in text for text in found())


def assemble_everywhere(results):
    names = ["BoundaryHeatFlow", "ContactHeatFlow", "TotalSource", "DOFs"]
    for name, (grid, centres, settings) in assemblies().items():
        x, y, _ = centres.T
        for layout, owners in [("cut at the contact", (x > 0.5) * (RANKS - 1)), ("cut across it", np.int32(y * RANKS)),
                               ("scattered", np.arange(len(x)) % RANKS)]:
            mesh = dealt(grid, owners)
            for kind, changes, time in [
                    ("direct", dict(Order=2, LinearSolver="Direct"), None),
                    ("iterative", dict(Order=3, Space="Serendipity", LinearSolver="Iterative"), None),
                    ("tolerance", dict(Tolerance=0.1, Space="Serendipity", SplitCells=0), None),
                    ("heat", dict(Equation="Heat", TimeSteps=2, InitialValue="300 + 50 * y"), 1)]:
                step = pv.VEMSolve(Input=mesh, Elsewhere="Insulated", EstimateError=1, **settings, **changes)
                results[f"close/{name} {kind} {layout}"] = numbers(step, names, time)
                results[f"estimate/{name} {kind} {layout}"] = numbers(step, ["EstimatedError"], time)
    for make in verified_cases.CASES[:4]:
        case = make()
        step = verified_cases.solved(dealt(case.data, np.arange(case.data.GetNumberOfCells()) // 9 % RANKS), case,
                                     TimeSteps=8, SampleField=0)
        results[f"close/{make.__name__}"] = numbers(step, ["BoundaryHeatFlow"], case.time)
    for make, name in [(verified_cases.wall, "ContactHeatFlow"), (verified_cases.pipe, "BoundaryHeatFlow")]:
        mesh = layouts(FOLDER / f"{make.__name__}.vtu")["scattered past the first"]
        results[f"close/{make.__name__}"] = numbers(verified_cases.solved(mesh, make()), [name])
    grid, centres, _ = assemblies()["parts"]
    mesh = dealt(grid, (centres[:, 0] > 0.5) * (RANKS - 1))
    results["fails/neither cooled/behind a crack"] = failure_of(pv.VEMSolve(
        Input=mesh, Elsewhere="Insulated",
        BoundaryConditions=["nx < -0.9", "Temperature", "0", "", "part == 0", "Contact", "", "0"]))
    results["fails/does not converge/"] = failure_of(pv.VEMSolve(Input=mesh, SourceTerm="50 * exp(T())"))


def report_everywhere(results):
    ends = ['group("floor")', "Temperature", "2", "", 'group("roof")', "Temperature", "0", ""]
    for name, rows, low in [("plain", ends, 1), ("contact", ends + ['group("middle")', "Contact", "", "1"], 1.5)]:
        step = pv.VEMSolve(Input=layouts(FOLDER / "named.vtu")["spread"], SourceTerm="0", Order=2,
                           Elsewhere="Insulated", BoundaryConditions=rows)
        lines = harness.report_of(step)
        results[f"true/report {name}"] = lines == {} if RANK > 0 else bool(np.allclose(
            [lines["low"]["Minimum"], lines["low"]["Mean"], lines["middle"]["Measure"], lines["floor"]["HeatFlow"]],
            [low, 1 + low / 2, 1, 4 - 2 * low]))


def cut_rows_everywhere(results):
    # Each vertex of the thin strips lies between ranks. Those of "y < 0.01" are slack, and the others are meant.
    mesh = dealt(Box(4, 1, 1).grid(), np.arange(4) % RANKS)
    for where, area in [("ny > 0.9 && x < 0.55", 0.55), ("y < 0.01", 1), ("ny > 0.9 && abs(x - 0.5) < 0.05", 0.1)]:
        rows = [where, "Neumann", "1", "", "nx > 0.9", "Dirichlet", "0", ""] + harness.INSULATED
        flow = field(output(pv.VEMSolve(Input=mesh, SourceTerm="0", BoundaryConditions=rows)), "BoundaryHeatFlow")[0]
        results[f"close/area of {where}"] = [flow]
        results[f"true/area of {where}"] = abs(flow / area - 1) < 1e-3


def change_everywhere(results):
    grid, centres, _ = assemblies()["parts"]
    for layout, owners in [("scattered", np.arange(len(centres)) % RANKS),
                           ("on the last", np.full(len(centres), RANKS - 1))]:
        step = pv.VEMSolve(Input=dealt(grid, owners), Order=2, LinearSolver="Iterative", Elsewhere="Insulated")
        for equation in ("Steady", "Transient"):
            for power, preview, outputs in [("2", 0, 0), ("5", 0, 0), ("5", 1, 0), ("5", 0, 1), ("t", 0, 1)]:
                step.Equation, step.PreviewOnly = equation, preview
                step.SampleField = step.EstimateError = outputs
                step.BoundaryConditions = ["nx < -0.9", "Temperature", "y", "", "ny > 0.9", "Temperature", "1", "",
                                           "nz > 0.9 && x < 0.6", "Power", power, "", "part == 0", "Contact", "", "3"]
                faces = output(step, 2, 1)
                key = f"{layout} {equation} {power} {preview} {outputs}"
                results[f"summed/faces {key}"] = faces.GetNumberOfCells()
                results[f"summed/simplices {key}"] = output(step, 1, 1).GetNumberOfCells()
                results[f"close/rows {key}"] = numbers(step, ["BoundaryArea"] + ["BoundaryHeatFlow"] * (1 - preview), 1)
                results[f"exact/means {key}"] = re.findall(r"mean (\S+)", field(output(step, 0, 1), "Summary"))


def failure_of(step):
    with messages() as found:
        grid = output(step)
    return {"text": field(grid, "Error"), "errors": len(found()), "cells": grid.GetNumberOfCells()}


def fail_on_the_last_rank(results):
    def block(cells):
        data = vtkImageData()
        data.SetDimensions(cells + 1, cells + 1, cells + 1)
        data.SetSpacing([1 / cells] * 3)
        data.SetOrigin(RANK, 0, 0)
        append = vtkAppendFilter()
        append.SetInputData(data)
        append.Update()
        grid = vtkUnstructuredGrid()
        grid.DeepCopy(append.GetOutput())
        return grid

    is_last = RANK == RANKS - 1
    sound, flat = own_piece(block(3)), block(3)
    if is_last:
        flat.InsertNextCell(VTK_TETRA, 4, [0, 1, 4, 5])
    for make in (pv.AgglomerateMesh, pv.VEMSolve):
        results[f"fails/degenerate/{make.__name__}{len(results)}"] = failure_of(make(Input=own_piece(flat)))
    results["fails/NaN/"] = failure_of(pv.VEMSolve(Input=sound, SourceTerm=f"sqrt({RANKS - 0.5} - x)"))
    results["fails/neither cooled/"] = failure_of(pv.VEMSolve(Input=sound, BoundaryConditions=harness.INSULATED))
    if RANKS > 1:
        results["fails/hanging/"] = failure_of(pv.VEMSolve(Input=own_piece(block(4 if is_last else 2))))
    for threshold in (0.05, 0.3, 0.75):
        step = pv.VEMSolve(Input=sound, Order=2, LinearSolver="Iterative")
        step.GetClientSideObject().AddObserver("ProgressEvent", lambda caller, _, at=threshold: (
            caller.SetAbortExecute(1) if is_last and at < caller.GetProgress() < 1 else None))
        results[f"fails/Aborted/{threshold}"] = failure_of(step)
    one_end = ["x < 1e-9", "Dirichlet", "2", ""] + harness.INSULATED
    results["tiny/held at one end only"] = patch_error(sound, "2", BoundaryConditions=one_end)


def main():
    results = {}
    with messages():
        for name in ("2D", "3D"):
            solve_everywhere(results, name, FOLDER / f"{name}.vtu")
        cut_through_slivers(results)
        agglomerate_everywhere(results)
        guide_everywhere(results)
        cut_rows_everywhere(results)
        report_everywhere(results)
        change_everywhere(results)
        assemble_everywhere(results)
        keep_apart_everywhere(results)
        fail_on_the_last_rank(results)
    (FOLDER / f"{RANKS}-{RANK}.json").write_text(json.dumps(results))


main()
