"""The models of docs/verification.md, each with an answer that owes nothing to this code."""
from dataclasses import dataclass
from math import erf
from typing import Callable

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkPolyData, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkProbeFilter

from box_meshes import as_blocks
from harness import field, make_grid, output, point_array, points_of

STEFAN_BOLTZMANN = 5.670374419e-8


@dataclass
class Case:
    data: object
    settings: dict
    # Takes the solved step, and gives the figure to compare with `exact`.
    measure: Callable
    exact: float
    allowed: float
    time: float = None


def block(kind, resolution, size=(1, 1, 1), origin=(0, 0, 0)):
    generator = pv.VEMTestMesh(Type=kind, Resolution=resolution).GetClientSideObject()
    generator.Update()
    grid = vtkUnstructuredGrid()
    grid.DeepCopy(generator.GetOutputDataObject(0))
    points_of(grid)[:] = points_of(grid) * size + origin
    grid.GetPoints().Modified()
    return grid


def named(**grids):
    tree = as_blocks(*grids.values())
    for index, name in enumerate(grids):
        tree.GetMetaData(index).Set(vtkCompositeDataSet.NAME(), name)
    return tree


def probe(step, point, time=None):
    place = vtkPolyData()
    place.SetPoints(make_grid([point], []).GetPoints())
    probing = vtkProbeFilter()
    probing.SetInputData(place)
    probing.SetSourceData(output(step, 1, time))
    probing.Update()
    assert point_array(probing.GetOutput(), "vtkValidPointMask")[0]
    return point_array(probing.GetOutput(), "u")[0]


def imbalance(grid):
    """As a share of the largest term in the balance."""
    terms = np.hstack([field(grid, name) for name in ("BoundaryHeatFlow", "TotalSource", "HeatStorageRate")])
    return abs(field(grid, "HeatImbalance")) / abs(terms).max()


def root(rising, low, high):
    for _ in range(100):
        middle = (low + high) / 2
        low, high = np.where(rising(middle) < 0, middle, low), np.where(rising(middle) < 0, high, middle)
    return low


def nafems_t2():
    exact = root(lambda t: 0.98 * STEFAN_BOLTZMANN * (t ** 4 - 300 ** 4) - 55.6 * (1000 - t) / 0.1, 300.0, 1000.0)
    rows = ["nx < -0.9", "Temperature", "1000", "", "nx > 0.9", "Radiation", "300", "0.98"]
    return Case(block("Tet", 3, (0.1, 0.01, 0.01)), dict(Conductivity="55.6", BoundaryConditions=rows),
                lambda step: probe(step, (0.1 - 1e-12, 0.005, 0.004)), float(exact), 1e-5)


def nafems_t3():
    n = np.arange(1, 20000)
    decay, pace = 35 / (7200 * 440.5) * (n * np.pi / 0.1) ** 2, np.pi / 40
    lag = decay * np.cos(32 * pace) + pace * np.sin(32 * pace) - decay * np.exp(-32 * decay)
    lag /= decay ** 2 + pace ** 2
    exact = 80 * np.sin(32 * pace) + (200 * pace * (-1.0) ** n / (n * np.pi) * lag * np.sin(0.8 * n * np.pi)).sum()
    rows = ["nx < -0.9", "Temperature", "0", "", "nx > 0.9", "Temperature", "100 * sin(pi * t / 40)", ""]
    return Case(block("Quad", 24, (0.1, 0.1, 1)),
                dict(Equation="Heat", EndTime=32, TimeSteps=160, TimeScheme="BDF2", Order=4, Conductivity="35",
                     Capacity="7200 * 440.5", BoundaryConditions=rows),
                lambda step: probe(step, (0.08, 0.05, 0), 32), exact, 0.02, 32)


def nafems_t3_adaptive():
    case = nafems_t3()
    case.settings.update(TimeScheme="Adaptive", TimeSteps=10)
    return case


def freezing_front():
    """Neumann's solution for water at its freezing point beside a wall at -10 °C, after an hour."""
    k, c, latent = 2.2, 1.9e6, 3.06e8
    pace = root(lambda a: np.sqrt(np.pi) * a * np.exp(a * a) * erf(a) - 10 * c / latent, 0.0, 2.0)
    reach = 2 * np.sqrt(k / c * 3600)
    return Case(block("Quad", 30, (0.03, 0.002, 1)),
                dict(Equation="Heat", EndTime=3600, TimeScheme="Adaptive", TimeTolerance=0.01, Conductivity=str(k),
                     Capacity=f"{c} + (T() > -0.05 && T() < 0 ? {latent} / 0.05 : 0)", MassMatrix="Lumped",
                     BoundaryConditions=["nx < -0.9", "Temperature", "-10", ""]),
                lambda step: probe(step, (0.01, 0.001, 0), 3600), 10 * (erf(0.01 / reach) / erf(pace) - 1), 0.1, 3600)


def nafems_t4():
    ratio, start = 750 / 52, np.arange(60) * np.pi
    waves = root(lambda a: a * np.tan(a) - 0.6 * ratio, start, start + np.pi / 2) / 0.6

    def fall(y):
        return np.exp(-waves * y) + (waves - ratio) / (waves + ratio) * np.exp(-waves * (2 - y))

    shares = 400 * np.sin(0.6 * waves) / (1.2 * waves + np.sin(1.2 * waves))
    rows = ["ny < -0.9", "Temperature", "100", "", "nx < -0.9", "Insulated", "", "", "1", "Convection", "0", "750"]
    return Case(block("Tri", 32, (0.6, 1, 1)), dict(Order=4, Conductivity="52", BoundaryConditions=rows),
                lambda step: probe(step, (0.6 - 1e-12, 0.2, 0)),
                (shares * np.cos(0.6 * waves) * fall(0.2) / fall(0)).sum(), 0.02)


def kirchhoff():
    """The integral of K = 1 + T / 50 over T is a quadratic in space."""
    u = "50 * (sqrt(1 + (150 + 400 * x * (1 - x) + 100 * y * z) / 25) - 1)"
    return Case(block("Hex", 4), dict(Order=3, Conductivity="1 + T() / 50", SourceTerm="800", ExactSolution=u,
                                      BoundaryConditions=["1", "Temperature", u, ""]),
                lambda step: probe(step, (0.5, 0.4, 0.6)), 50 * (np.sqrt(1 + 274 / 25) - 1), 0.1)


def wall():
    flux = 100 / (1 / 2 + 1 / 5 + 0.5 / 8)
    rows = ["nx < -0.9", "Temperature", "100", "", "nx > 0.9", "Temperature", "0", "",
            'group("brick") && group("tile")', "Contact", "", "5"]
    return Case(named(brick=block("Tet", 3), tile=block("Hex", 4, (0.5, 1, 1), (1, 0, 0))),
                dict(Materials=['group("brick")', "2", "", "", "", 'group("tile")', "8", "", "", ""],
                     ExactSolution=f'group("brick") ? 100 - {flux!r} * x / 2 : {flux!r} * (1.5 - x) / 8',
                     BoundaryConditions=rows),
                lambda step: field(output(step), "ContactHeatFlow")[2], flux, 1e-6)


def pipe():
    resistance = 1 / (500 * 0.05) + np.log(0.06 / 0.05) / 45 + np.log(0.11 / 0.06) / 0.04 + 1 / (10 * 0.11)
    rows = ["nx < -0.9", "Convection", "150", "500", "nx > 0.9", "Convection", "20", "10"]
    return Case(named(steel=block("Quad", 6, (0.01, 0.05, 1), (0.05, 0, 0)),
                      wool=block("Tri", 10, (0.05, 0.05, 1), (0.06, 0, 0))),
                dict(Axisymmetric=1, Order=3, Conductivity="0.04", Materials=['group("steel")', "45", "", "", ""],
                     BoundaryConditions=rows),
                lambda step: field(output(step), "BoundaryHeatFlow")[0] / 0.05, 2 * np.pi * 130 / resistance, 1e-4)


CASES = (nafems_t2, nafems_t3, nafems_t4, nafems_t3_adaptive, kirchhoff, wall, pipe)


def solved(mesh, case, **changes):
    return pv.VEMSolve(Input=mesh, **{"SourceTerm": "0", "Elsewhere": "Insulated", "SampleField": 1, **case.settings,
                                      **changes})
