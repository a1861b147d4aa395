"""Merges a mesh by the error of a first solve (left), then raises orders to a tolerance of 1% (right)."""
from paraview import simple as pv

import finish
from peak import PROBLEM

pv._DisableFirstRenderCameraReset()
mesh = pv.VEMTestMesh(Type="Tri", Resolution=60)
first = pv.VEMSolve(registrationName="First solve", Input=mesh, Order=2, EstimateError=1, **PROBLEM)
merged = pv.AgglomerateMesh(registrationName="Guided", Input=first, TargetPercent=5, ErrorArray="ErrorIndicator")
adapted = pv.VEMSolve(registrationName="To 1%", Input=merged, Tolerance=0.01, **PROBLEM)
view = pv.GetActiveViewOrCreate("RenderView")
for shift, (step, name) in enumerate([(merged, "MergedCells"), (adapted, "CellOrder")]):
    display = pv.Show(step, view)
    display.SetRepresentationType("Surface With Edges")
    finish.move(display, [1.05 * shift, 0, 0])
    pv.ColorBy(display, ("CELLS", name))
    display.RescaleTransferFunctionToDataRange()
    display.SetScalarBarVisibility(view, True)
    finish.use_colour_map(display.LookupTable, "Viridis")
    legend = pv.GetScalarBar(display.LookupTable, view)
    legend.Orientation = "Horizontal"
    legend.WindowLocation = "Any Location"
    legend.Position = [0.1 + 0.47 * shift, 0.03]
    finish.label_in_whole_numbers(legend)

view.InteractionMode = "2D"
view.OrientationAxesVisibility = 0
view.CameraPosition = [1.025, 0.38, 5]
view.CameraFocalPoint = [1.025, 0.38, 0]
view.CameraParallelScale = 0.7
finish.save(view, "follow_the_error")
