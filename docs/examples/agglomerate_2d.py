"""Merges random triangles with our method (left) and with the paper's (right), coloured by quality."""
from paraview import simple as pv

import finish

pv._DisableFirstRenderCameraReset()
mesh = pv.VEMTestMesh(Type="Tri", Resolution=24)
view = pv.GetActiveViewOrCreate("RenderView")
for shift, method in enumerate(["Quality", "METIS"]):
    merged = pv.AgglomerateMesh(registrationName=method, Input=mesh, Method=method, TargetPercent=20)
    display = pv.Show(merged, view)
    finish.move(display, [1.05 * shift, 0, 0])
    pv.ColorBy(display, ("CELLS", "Quality"))
    display.SetScalarBarVisibility(view, True)

colours = pv.GetColorTransferFunction("Quality")
finish.use_colour_map(colours, "Viridis")
colours.RescaleTransferFunction(0, 1)
view.InteractionMode = "2D"
view.OrientationAxesVisibility = 0
view.CameraPosition = [1.2, 0.5, 5]
view.CameraFocalPoint = [1.2, 0.5, 0]
view.CameraParallelScale = 0.8
finish.save(view, "agglomerate_2d")
