"""Radiation between surfaces: shadows beside CalculiX, a large surface, and the cost on the heat sink."""
import itertools
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from paraview import simple as pv

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
import enclosures  # noqa: E402
from box_meshes import Box  # noqa: E402
from harness import field, messages, output, rows, source_of  # noqa: E402
from verified_cases import STEFAN_BOLTZMANN, named  # noqa: E402


def calculix_flows(count):
    """The heat into the held faces of enclosures.shaded_plates()."""
    lines, nodes, cells, faces, held = [], [], [], [], {"HOT": [], "COLD": []}
    for name, (low, size) in enclosures.SHADED.items():
        box = Box(round(count * size[0]), count, 1)
        points = box.points * size + low
        for (_, corners), (i, j, _) in zip(box.cells, box.indices):
            cells.append([len(nodes) + 1 + corner for corner in corners])
            faces += [(len(cells), side) for side, skipped in ((1, "hot"), (2, "cold")) if name != skipped]
            rims = {3: j == 0, 4: i == box.indices[-1, 0], 5: j == count - 1, 6: i == 0}
            faces += [(len(cells), side) for side, is_rim in rims.items() if is_rim and name == "shield"]
        for key, level in (("HOT", -0.1), ("COLD", 0.7)):
            held[key] += list(len(nodes) + 1 + np.flatnonzero(np.isclose(points[:, 2], level)))
        nodes += list(points)
    lines += ["*NODE, NSET=ALL", *(f"{i}, {x:.9f}, {y:.9f}, {z:.9f}" for i, (x, y, z) in enumerate(nodes, 1))]
    lines += ["*ELEMENT, TYPE=C3D8, ELSET=ALL", *(", ".join(map(str, [i, *own])) for i, own in enumerate(cells, 1))]
    lines += itertools.chain(*([f"*NSET, NSET={key}", *map(str, own)] for key, own in held.items()))
    lines += [f"*PHYSICAL CONSTANTS, ABSOLUTE ZERO=0, STEFAN BOLTZMANN={STEFAN_BOLTZMANN}", "*MATERIAL, NAME=M",
              "*CONDUCTIVITY", "20", "*SOLID SECTION, ELSET=ALL, MATERIAL=M", "*INITIAL CONDITIONS, TYPE=TEMPERATURE",
              "ALL, 700", "*STEP", "*CONTROLS, PARAMETERS=TIME INCREMENTATION", "99, 99, 99, 99",
              "*CONTROLS, PARAMETERS=FIELD", "1e-6, 1e-6", "*HEAT TRANSFER, STEADY STATE", "1, 1",
              "*BOUNDARY", "HOT, 11, 11, 1000", "COLD, 11, 11, 400", "*RADIATE",
              *(f"{cell}, R{side}CR, 300, 0.8" for cell, side in faces)]
    lines += itertools.chain(*([f"*NODE PRINT, NSET={key}, TOTALS=ONLY", "RFL"] for key in held), ["*END STEP"])
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "plates.inp").write_text("\n".join(lines) + "\n")
        subprocess.run(["ccx", "plates"], cwd=folder, check=True, capture_output=True)
        words = [line.split() for line in Path(folder, "plates.dat").read_text().splitlines()]
    return [float(line[0]) for line in words if len(line) == 1][-2:]


def timed(mesh, table, **settings):
    start = time.perf_counter()
    with messages():
        grid = output(pv.VEMSolve(Input=mesh, BoundaryConditions=rows(*table), SourceTerm="0", Elsewhere="Insulated",
                                  **settings))
    return time.perf_counter() - start, grid


def main():
    _, grid = timed(source_of(enclosures.shaded_plates(16)), enclosures.SHADED_ROWS, Conductivity="20", Order=2)
    print("Plates with a shield, W:", field(grid, "BoundaryHeatFlow")[:2], "CalculiX:", calculix_flows(16))

    plates = named(a=Box(224, 224, 1).grid(), b=Box(224, 224, 1, origin=(0, 0, 2)).grid())
    seconds, grid = timed(source_of(plates), [("1", "Enclosure Radiation", "300", "0.8"), ("1", "Temperature", "500")])
    print(f"202,000 facets: {seconds:.1f} s, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB in all")

    sink = source_of(output(pv.VEMHeatSink()))
    base = [("nz < -0.9", "Power", "25"), ("1", "Convection", "300", "10")]
    for order in (1, 2):
        plain, radiating = (min(timed(sink, table, Conductivity="200", Order=order)[0] for _ in range(2))
                            for table in (base, [*base, ("nz > -0.9", "Enclosure Radiation", "300", "0.85")]))
        print(f"Heat sink at order {order}: {plain:.2f} s, radiating {radiating:.2f} s, ratio {radiating / plain:.1f}")


main()
