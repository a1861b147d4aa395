"""Run by test_cut.py under `pvbatch --symmetric`. Saves what each rank sees as FOLDER/RANKS-RANK.json."""
import json
import sys
from pathlib import Path

from paraview import simple as pv
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from harness import cell_array, field, messages, output, points_of

FOLDER = Path(sys.argv[1])
CONTROLLER = vtkMultiProcessController.GetGlobalController()


def main():
    results = {}
    with messages() as found:
        for name in ("solid.vtu", "flat.vtu", "frame.vtu"):
            spread = pv.RedistributeDataSet(Input=pv.OpenDataFile(str(FOLDER / name)))
            step = pv.AgglomerateMesh(Input=spread, Method="Cut")
            grid, labels = output(step), output(step, 1)
            results[name] = dict(
                summary=field(grid, "Summary"), points=points_of(grid).tolist() if grid.GetNumberOfCells() else [],
                labels=cell_array(labels, "AgglomerateId").tolist(),
                advice=field(output(pv.VEMQuality(Input=spread)), "Summary").splitlines()[-1],
                heat=field(output(pv.VEMSolve(Input=step, Order=2)), "TotalSource"))
    results["messages"] = found()
    (FOLDER / f"{CONTROLLER.GetNumberOfProcesses()}-{CONTROLLER.GetLocalProcessId()}.json").write_text(
        json.dumps(results))


main()
