"""Plots the true error against the DOFs for five ways to solve the peak problem. It needs matplotlib.

Usage: pvpython error_against_dofs.py [OUTPUT FOLDER]
"""
import sys
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from paraview import simple as pv

from peak import PROBLEM


def measure(mesh: Any, **settings: float) -> list[float]:
    solved = pv.VEMSolve(Input=mesh, **PROBLEM, **settings)
    solved.UpdatePipeline()
    return [solved.FieldData[name].GetRange()[0] for name in ("DOFs", "RelativeErrorH1")]


triangles = pv.VEMTestMesh(Type="Tri", Resolution=60)
first = pv.VEMSolve(Input=triangles, Order=2, EstimateError=1, **PROBLEM)
plain = pv.AgglomerateMesh(Input=first, TargetPercent=5)
guided = pv.AgglomerateMesh(Input=first, TargetPercent=5, ErrorArray="ErrorIndicator")
curves = {
    "Finite elements, orders 1 to 4": [measure(triangles, Order=k) for k in range(1, 5)],
    "Plain merging to 5%, orders 1 to 6": [measure(plain, Order=k) for k in range(1, 7)],
    "Guided merging to 5%, orders 1 to 6": [measure(guided, Order=k) for k in range(1, 7)],
    "Tolerance on the triangles": [measure(triangles, Tolerance=goal) for goal in (0.1, 0.01, 1e-3, 2e-4)],
    "Tolerance after guided merging": [measure(guided, Tolerance=goal) for goal in (0.1, 0.01, 1e-3, 2e-4)],
}
figure = Figure(figsize=(7.5, 5), layout="constrained")
axes = figure.subplots()
for label, points in curves.items():
    axes.loglog(*zip(*points), "o-", label=label)
    print(label, *(f"{dofs:,.0f}: {error:.2g}" for dofs, error in points), sep="; ")
axes.set(xlabel="DOFs", ylabel="Relative error in the energy norm")
axes.grid(alpha=0.3)
axes.set_xticks(ticks := [2000, 5000, 10000, 20000], [f"{tick:,}" for tick in ticks])
axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncol=2, frameon=False)
figure.savefig(Path(sys.argv[1] if len(sys.argv) > 1 else ".") / "error_against_dofs.png", dpi=110)
