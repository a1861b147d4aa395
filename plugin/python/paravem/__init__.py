"""From a CAD file or a mesh to its temperatures, with the ParaVEM plugin.

    import paravem as vem

    cooler = vem.read(vem.EXAMPLE)
    result = vem.solve(cooler, [vem.Convection("sink", ambient=25, h=40)],
                       [vem.Material("chip", conductivity=130, power=10), vem.Material("sink", conductivity=200)])
    print(result.report()["chip"].maximum)

Temperatures are in °C and all other data is SI, whatever the unit of the drawing."""
from pathlib import Path

from .pipeline import merge, names, read, solve
from .results import Line, Result
from .rows import (EVERYWHERE, Bonded, Condition, Contact, Convection, EnclosureRadiation, HeatFlux, Insulated,
                   Isothermal, Material, Periodic, Power, Radiation, Temperature, Where)
from .running import Error

EXAMPLE = Path(__file__).with_name("cooler.step")
"""A chip under a finned sink, drawn in millimetres. Its parts are named "chip" and "sink"."""

__all__ = ["EVERYWHERE", "EXAMPLE", "Bonded", "Condition", "Contact", "Convection", "EnclosureRadiation", "Error",
           "HeatFlux", "Insulated", "Isothermal", "Line", "Material", "Periodic", "Power", "Radiation", "Result",
           "Temperature", "Where", "merge", "names", "read", "solve"]
