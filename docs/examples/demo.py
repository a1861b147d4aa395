"""Solves the cooled heat sink on its original and its agglomerated mesh, and compares the two.

Usage: pvpython demo.py [OUTPUT FOLDER]
"""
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


def cooled(mesh: Any) -> Any:
    """25 W into the 4 cm² pad of an aluminium body whose fins stand in moving air."""
    rows = ["tag == 1", "Neumann", "25 / 0.0004", "", "tag == 2", "Robin", f"{AIR:g}", "40"]
    return pv.VEMSolve(Input=mesh, Order=2, Space="Serendipity", SourceTerm="0", Conductivity="200",
                       BoundaryConditions=rows, Elsewhere="Insulated", EstimateError=1)


def save_picture(solution: Any, path: Path) -> None:
    view = pv.GetActiveViewOrCreate("RenderView")
    display = pv.Show(solution, view)
    display.SetRepresentationType("Surface With Edges")
    display.SetScalarBarVisibility(view, True)
    display.EdgeColor = [0.15, 0.15, 0.15]
    legend = pv.GetScalarBar(display.LookupTable, view)
    legend.Title = "Temperature (C)"
    legend.RangeLabelFormat = "{:.1f}" if "{" in legend.RangeLabelFormat else "%.1f"  # braces from ParaView 6.1
    view.ViewSize = [1200, 800]
    view.CameraPosition = [0.065, -0.115, 0.06]
    view.CameraFocalPoint = [0.004, 0, 0.009]
    view.CameraViewUp = [0, 0, 1]
    pv.SaveScreenshot(str(path), view)


def main(folder: Path) -> None:
    pv._DisableFirstRenderCameraReset()
    quality = pv.VEMQuality(Input=pv.VEMHeatSink())
    quality_seconds = timed(quality)
    merged = pv.AgglomerateMesh(Input=quality, TargetPercent=20)
    merge_seconds = timed(merged)
    before, after = cooled(quality), cooled(merged)
    solve_seconds = [timed(before), timed(after)]

    rises = [step.PointData["u"].GetRange()[1] - AIR for step in (before, after)]
    rows = [("", "Original", "Agglomerated"),
            ("Cells", *(f"{field(step, 'CellCount'):,.0f}" for step in (quality, merged))),
            ("DOFs at order 2", *(f"{field(step, 'DOFs'):,.0f}" for step in (before, after))),
            ("Mesh quality", *(f"{field(step, 'MeshQuality'):.3f}" for step in (quality, merged))),
            ("Worst cell", *(f"{field(step, 'MinQuality'):.3f}" for step in (quality, merged))),
            ("Quality time (s)", f"{quality_seconds:.2f}", ""),
            ("Agglomeration time (s)", "", f"{merge_seconds:.2f}"),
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
    save_picture(after, folder / "heat_sink.png")
    pv.SaveData(str(folder / "heat_sink.vtu"), after, DataMode="Binary")
    pv.SaveState(str(folder / "heat_sink.pvsm"))
    print(f"Saved heat_sink.png, heat_sink.vtu and heat_sink.pvsm in {folder}")


main(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
