"""Saves an example's picture and state."""
import sys
from pathlib import Path
from typing import Any

from paraview import simple as pv


def save(view: Any, name: str) -> None:
    """Writes NAME.png and NAME.pvsm to the folder on the command line, or the current one."""
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    view.ViewSize = [1000, 640]
    pv.SaveScreenshot(str(folder / f"{name}.png"), view)
    pv.SaveState(str(folder / f"{name}.pvsm"))
