"""Run by test_special_rows.py under `pvbatch --symmetric`. Solves the models in FOLDER, and prints their answers."""
import json
import sys
from pathlib import Path

import numpy as np
from paraview import simple as pv

from harness import field, messages, output, rows

FOLDER = Path(sys.argv[1])
answers = {}
for name, (table, settings, array) in json.loads((FOLDER / "models.json").read_text()).items():
    with messages():
        spread = pv.RedistributeDataSet(Input=pv.OpenDataFile(str(FOLDER / f"{name}.vtu")))
        step = pv.VEMSolve(Input=spread, BoundaryConditions=rows(*table), SourceTerm="0", Elsewhere="Insulated",
                           **settings)
        answers[name] = np.ravel(field(output(step), array)).tolist()
if pv.servermanager.vtkProcessModule.GetProcessModule().GetPartitionId() == 0:
    (FOLDER / "answers.json").write_text(json.dumps(answers))
