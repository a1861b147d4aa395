"""Shows the worst cells of a random tetrahedral mesh."""
from paraview import simple as pv

import finish

mesh = pv.VEMTestMesh(Type="Tet", Resolution=10)
quality = pv.VEMQuality(Input=mesh)
worst = pv.Threshold(Input=quality, Scalars=["CELLS", "SizeRatio"], LowerThreshold=0, UpperThreshold=0.17)

view = pv.GetActiveViewOrCreate("RenderView")
outside = pv.Show(quality, view)
outside.Opacity = 0.12
pv.ColorBy(outside, ("CELLS", None))
display = pv.Show(worst, view)
display.SetRepresentationType("Surface With Edges")
display.RescaleTransferFunctionToDataRange(False, True)
display.SetScalarBarVisibility(view, True)
view.CameraPosition = [2.4, -2.2, 1.9]
view.CameraViewUp = [0, 0, 1]
view.CameraFocalPoint = [0.5, 0.5, 0.5]
finish.save(view, "find_bad_cells")
