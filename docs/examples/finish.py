"""Finishes an example's picture in any version of ParaView, and saves it with the state."""
import sys
from pathlib import Path
from typing import Any

from paraview import simple as pv


def use_colour_map(colours: Any, name: str) -> None:
    """Takes one of matplotlib's, whose names are shorter in ParaView 6.1."""
    presets = pv.servermanager.vtkSMTransferFunctionPresets.GetInstance()
    colours.ApplyPreset(name if presets.HasPreset(name) else f"{name} (matplotlib)", True)


def label_in_whole_numbers(legend: Any) -> None:
    """Formats have braces from ParaView 6.1."""
    legend.RangeLabelFormat = "{:.0f}" if "{" in legend.RangeLabelFormat else "%.0f"


def move(display: Any, offset: list[float]) -> None:
    setattr(display, "Translation" if "Translation" in display.ListProperties() else "Position", offset)


def save(view: Any, name: str) -> None:
    """Writes NAME.png and NAME.pvsm to the folder on the command line, or the current one."""
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    view.ViewSize = [1000, 640]
    pv.SaveScreenshot(str(folder / f"{name}.png"), view)
    pv.SaveState(str(folder / f"{name}.pvsm"))
