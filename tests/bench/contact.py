"""Times a contact between two slabs with unlike meshes, for bench.py. Prints one line of JSON.

Usage: pvpython contact.py CELLS_ALONG_A_SIDE
"""
import json
import os
import sys
import time
from pathlib import Path

from paraview import simple as pv

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from box_meshes import Box, as_blocks  # noqa: E402
from harness import field, output, rows, source_of  # noqa: E402


def slab(cells, level):
    box = Box(cells, cells, 2, origin=(0, 0, level))
    box.points[:, 2] *= 0.05
    return box.grid()


def main():
    cells = int(sys.argv[1])
    mesh = source_of(as_blocks(slab(cells, 0), slab(cells * 97 // 93, 1)))
    step = pv.VEMSolve(Input=mesh, SourceTerm="0", Elsewhere="Insulated", BoundaryConditions=rows(
        ("1", "Contact", "", "20"), ("z < 1e-6", "Temperature", "1"), ("z > 0.0999", "Temperature", "0")))
    start = time.perf_counter()
    grid = output(step)
    result = {"seconds": time.perf_counter() - start, "dofs": field(grid, "DOFs"),
              "error": abs(field(grid, "BoundaryHeatFlow")[1] * (0.1 + 1 / 20) - 1)}
    os.write(1, f"{json.dumps(result)}\n".encode())


main()
