"""Reruns the experiments of Sorgente et al. and writes a table (CSV) and plots (PNG) for each."""
import argparse
import csv
import time
from pathlib import Path

from vtkmodules.vtkCommonCore import vtkObject

import experiments
import plots

NAMES = ["families", "convergence", "sweep", "weights", "heat_sink", "cutting"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run paper", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="EXPERIMENT", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--full", action="store_true", help="the paper's sizes, and the whole heat sink")
    parser.add_argument("--output", type=Path, default=Path("."), help="the folder to write to")
    options = parser.parse_args()
    if set(options.names) - set(NAMES):
        parser.error(f"the experiments are {', '.join(NAMES)}")
    options.output.mkdir(parents=True, exist_ok=True)
    # The tables show where METIS misses its target, so its warnings would only hide the progress.
    vtkObject.GlobalWarningDisplayOff()

    start = time.perf_counter()
    names = options.names or NAMES
    for number, name in enumerate(names, 1):
        rows = []
        for row in getattr(experiments, name)(experiments.FULL if options.full else experiments.QUICK):
            rows.append(row)
            what = ", ".join(f"{key} {row[key]}" for key in ("family", "resolution", "method", "order") if key in row)
            print(f"[{number}/{len(names)} {name}, {time.perf_counter() - start:.0f} s] {what}", flush=True)
        with open(options.output / f"{name}.csv", "w", newline="") as file:
            table = csv.DictWriter(file, list(rows[0]))
            table.writeheader()
            table.writerows(rows)
        getattr(plots, name)(rows, options.output)
        experiments.forget_meshes()
    print(f"The tables and plots are in {options.output}")


main()
