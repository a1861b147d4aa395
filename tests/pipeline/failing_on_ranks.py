"""Run by test_failing_ranks.py under `pvbatch --symmetric`. Each rank saves its summaries as FOLDER/RANK.json."""
import json
import os
import sys
from pathlib import Path

from paraview import simple as pv
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from harness import field, messages, output

RANK = vtkMultiProcessController.GetGlobalController().GetLocalProcessId()
MESH = pv.RedistributeDataSet(Input=pv.VEMTestMesh(Type="Quad", Resolution=6))


def summary(step, time=None):
    grid = output(step, 0, time)
    return field(grid, "Error" if grid.GetFieldData().HasArray("Error") else "Summary")


def bad_data():
    # The ranks part along x or y, so this corner is on one of them.
    step = pv.VEMSolve(Input=MESH, LinearSolver="Direct", Equation="Heat", TimeSteps=2,
                       SourceTerm="x > 0.9 && y > 0.9 ? sqrt(0.6 - t) : 0")
    found = [summary(step, 1)]
    step.SourceTerm = "1"
    return found + [summary(step, 1)]


def unlike_options():
    os.environ["PETSC_OPTIONS"] = "-vem_pc_type jacobi" if RANK == 1 else ""
    return [summary(pv.VEMSolve(Input=MESH, LinearSolver="Iterative"))]


def unwritable_log():
    # Only the first rank opens the file.
    os.environ["PETSC_OPTIONS"] = f"-vem_ksp_view_pre ascii:{sys.argv[1]}/absent/log.txt"
    return [summary(pv.VEMSolve(Input=MESH, LinearSolver="Iterative"))]


def unwritable_matrix():
    # Here the other rank goes on within the same call of PETSc.
    os.environ["PETSC_OPTIONS"] = f"-mat_view ascii:{sys.argv[1]}/absent/matrix.txt"
    return [summary(pv.VEMSolve(Input=MESH, LinearSolver="Iterative"))]


with messages():
    Path(sys.argv[1], f"{RANK}.json").write_text(json.dumps(globals()[sys.argv[2]]()))
