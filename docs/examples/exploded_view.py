"""The paper's exploded view: the agglomerates of the heat sink drawn apart, coloured by quality."""
from paraview import simple as pv

import finish

pv._DisableFirstRenderCameraReset()
merged = pv.AgglomerateMesh(Input=pv.VEMHeatSink(), TargetPercent=20)
# The tagged surface triangles have no quality, so this leaves them out.
volume = pv.Threshold(Input=merged, Scalars=["CELLS", "Quality"], LowerThreshold=0, UpperThreshold=1)
apart = pv.Shrink(Input=volume, ShrinkFactor=0.7)

view = pv.GetActiveViewOrCreate("RenderView")
display = pv.Show(apart, view)
display.SetRepresentationType("Surface")
pv.ColorBy(display, ("CELLS", "Quality"))
display.SetScalarBarVisibility(view, True)
colours = pv.GetColorTransferFunction("Quality")
finish.use_colour_map(colours, "Viridis")
colours.RescaleTransferFunction(0, 1)
view.CameraPosition = [0.045, -0.1, 0.045]
view.CameraFocalPoint = [0.004, 0, 0.009]
view.CameraViewUp = [0, 0, 1]
finish.save(view, "exploded_view")
