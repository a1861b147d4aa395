"""Plots the chip's peak temperature against the air's film coefficient. It needs matplotlib.

Usage: pvpython sweep.py [OUTPUT FOLDER]
"""
import sys
from pathlib import Path

from matplotlib.figure import Figure

import paravem as vem

materials = [vem.Material("chip", conductivity=130, power=10), vem.Material("sink", conductivity=200)]
films = [10, 15, 25, 40, 60, 100]
result = vem.solve(vem.read(vem.EXAMPLE), [vem.Convection("sink", ambient=25, h=films[0])], materials)
peaks = []
for film in films:
    # A changed filter keeps its mesh and the pattern of its matrix, which a new one would make again.
    result.proxy.BoundaryConditions = vem.Convection("sink", ambient=25, h=film).texts()
    peaks.append(result.report()["chip"].maximum)
    print(f"h = {film:3} W/(m2 K): {peaks[-1]:.1f} C")

figure = Figure(layout="constrained")
axes = figure.subplots()
axes.plot(films, peaks, marker="o")
axes.set(xlabel="Film coefficient, W/(m² K)", ylabel="Peak of the chip, °C")
figure.savefig(Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "sweep.png")
