"""The heat sink warms up over five minutes. Open the state and press Play."""
from paraview import simple as pv

import finish

pv._DisableFirstRenderCameraReset()
merged = pv.AgglomerateMesh(Input=pv.VEMHeatSink(), TargetPercent=20)
heat = pv.VEMSolve(
    Input=merged, Equation="Transient", Order=2, Space="Serendipity", SourceTerm="0", Conductivity="200",
    BoundaryConditions=["tag == 1", "Power", "25", "",
                        "tag == 2", "Convection", "25", "40"], Elsewhere="Insulated", Capacity="2700 * 900",
    InitialValue="25", EndTime=300, TimeSteps=30, TimeScheme="BDF2")

view = pv.GetActiveViewOrCreate("RenderView")
scene = pv.GetAnimationScene()
scene.UpdateAnimationUsingDataTimeSteps()
scene.AnimationTime = 150
display = pv.Show(heat, view)
display.SetScalarBarVisibility(view, True)
colours = pv.GetColorTransferFunction("u")
finish.use_colour_map(colours, "Inferno")
colours.RescaleTransferFunction(25, 73)
colours.AutomaticRescaleRangeMode = "Never"
legend = pv.GetScalarBar(colours, view)
legend.Title = "Temperature (C)"
finish.label_in_whole_numbers(legend)
pv.Show(pv.AnnotateTime(Format="{time:.0f} s"), view)
view.CameraPosition = [0.065, -0.115, 0.06]
view.CameraFocalPoint = [0.004, 0, 0.01]
view.CameraViewUp = [0, 0, 1]
pv.SetActiveSource(heat)
finish.save(view, "heat_sink_transient")
