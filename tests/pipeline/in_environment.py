"""Solves a patch test under the process's locale and PETSC_OPTIONS, and saves what came of it."""
import json
import locale
import sys
from pathlib import Path

from paraview import servermanager
from paraview import simple as pv

import harness

locale.setlocale(locale.LC_ALL, "")
results = {"decimal_point": locale.localeconv()["decimal_point"]}
for order, solver in [(1, "Iterative"), (2, "Iterative"), (2, "Direct")]:
    exact = "0.5 + 1.25*x - 2.5*y"
    mesh = pv.RedistributeDataSet(Input=pv.VEMTestMesh(Type="Tri", Resolution=4))
    step = pv.VEMSolve(Input=mesh, Order=order, LinearSolver=solver, SourceTerm="0", BoundaryValue=exact,
                       ExactSolution=exact)
    with harness.messages():
        grid = harness.output(step)
    names = ["Error"] if grid.GetFieldData().HasArray("Error") else ["RelativeErrorL2", "Iterations"]
    results[f"{solver} {order}"] = {"Summary": step.Summary, **{name: harness.field(grid, name) for name in names}}
if servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0:
    Path(sys.argv[1]).write_text(json.dumps(results, default=str))
