"""Solves the cooled heat sink on its tetrahedra and on a few large cells cut from it, and compares the two.

Usage: pvpython demo.py [OUTPUT FOLDER]
"""
import os
import sys
import time
from pathlib import Path
from typing import Any

from paraview import simple as pv

AIR = 25.0  # degrees Celsius


def timed(step: Any) -> float:
    start = time.perf_counter()
    step.UpdatePipeline()
    seconds = time.perf_counter() - start
    if "Error" in step.FieldData.keys():
        sys.exit(1)
    return seconds


def field(step: Any, name: str) -> float:
    return float(step.FieldData[name].GetRange()[1])


def cooled(mesh: Any, **accuracy: float) -> Any:
    """25 W into the 4 cm² pad of an aluminium body whose fins stand in moving air."""
    rows = ["tag == 1", "Power", "25", "", "tag == 2", "Convection", f"{AIR:g}", "40"]
    return pv.VEMSolve(Input=mesh, Space="Serendipity", SourceTerm="0", Conductivity="200", BoundaryConditions=rows,
                       Elsewhere="Insulated", EstimateError=1, **accuracy)


def save_picture(tetrahedra: Any, solution: Any, path: Path) -> None:
    view = pv.GetActiveViewOrCreate("RenderView")
    aside = pv.Transform(Input=tetrahedra, registrationName="Tetrahedra")
    aside.Transform.Translate = [-0.068, 0, 0]
    # Solution has values at the corners of the large cells only, and Field has all between.
    solution.SampleField = 1
    plain, outlines, display = (pv.Show(shown, view) for shown in (aside, solution, pv.OutputPort(solution, 1)))
    plain.SetRepresentationType("Surface With Edges")
    outlines.SetRepresentationType("Wireframe")
    outlines.LineWidth = 2
    plain.ColorArrayName = outlines.ColorArrayName = ["POINTS", ""]
    plain.EdgeColor = outlines.AmbientColor = outlines.DiffuseColor = [0.15, 0.15, 0.15]
    pv.ColorBy(display, ("POINTS", "u"))
    display.RescaleTransferFunctionToDataRange(False, True)
    display.SetScalarBarVisibility(view, True)
    legend = pv.GetScalarBar(display.LookupTable, view)
    legend.Title = "Temperature (C)"
    legend.RangeLabelFormat = "{:.1f}" if "{" in legend.RangeLabelFormat else "%.1f"  # braces from ParaView 6.1
    view.OrientationAxesVisibility = 0
    view.ViewSize = [1400, 600]
    view.CameraPosition = [0.004, -0.115, 0.056]
    view.CameraFocalPoint = [-0.024, 0, 0.008]
    view.CameraViewUp = [0, 0, 1]
    pv.SaveScreenshot(str(path), view)


def main(folder: Path) -> None:
    pv._DisableFirstRenderCameraReset()
    quality = pv.VEMQuality(Input=pv.VEMHeatSink())
    quality_seconds = timed(quality)
    cut = pv.AgglomerateMesh(Input=quality, Method="Cut")
    cut_seconds = timed(cut)
    before, after = cooled(quality, Order=2), cooled(cut, Tolerance=0.06)
    solve_seconds = [timed(before), timed(after)]

    rises = [field(step, "uMax") - AIR for step in (before, after)]
    rows = [("", "Tetrahedra", "Cut"),
            ("Cells", *(f"{field(step, 'CellCount'):,.0f}" for step in (quality, cut))),
            ("Highest order", *(f"{field(step, 'HighestOrder'):.0f}" for step in (before, after))),
            ("Unknowns", *(f"{field(step, 'DOFs'):,.0f}" for step in (before, after))),
            ("Quality time (s)", f"{quality_seconds:.2f}", ""),
            ("Cutting time (s)", "", f"{cut_seconds:.2f}"),
            ("Solve time (s)", *(f"{seconds:.2f}" for seconds in solve_seconds)),
            ("Heat out of the fins (W)", *(f"{-step.FieldData['BoundaryHeatFlow'].GetRange()[0]:.3f}"
                                           for step in (before, after))),
            ("Estimated flux error (%)", *(f"{100 * field(step, 'EstimatedError'):.1f}" for step in (before, after))),
            ("Peak temperature rise (K)", *(f"{rise:.3f}" for rise in rises))]
    for name, left, right in rows:
        print(f"{name:<26}{left:>12}{right:>14}")
    print(f"The peak rises differ by {100 * abs(rises[1] / rises[0] - 1):.3f}%.")

    pv.Delete(before)
    folder.mkdir(parents=True, exist_ok=True)
    has_screen = "DISPLAY" in os.environ
    if has_screen:
        save_picture(quality, after, folder / "heat_sink.png")
    pv.SaveData(str(folder / "heat_sink.vtu"), after, DataMode="Binary")
    pv.SaveState(str(folder / "heat_sink.pvsm"))
    print(f"Saved heat_sink.vtu and heat_sink.pvsm in {folder},",
          "with the picture heat_sink.png." if has_screen else "but no picture, since there is no screen.")


main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
