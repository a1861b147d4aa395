"""Meshes heat_sink.geo with Gmsh and saves heat_sink.vtu. Run it with `./run python`."""
import subprocess
import tempfile
from pathlib import Path

from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

HERE = Path(__file__).resolve().parent

with tempfile.TemporaryDirectory() as folder:
    exported = f"{folder}/heat_sink.vtk"
    subprocess.run(["gmsh", "-3", "-v", "2", str(HERE / "heat_sink.geo"), "-o", exported], check=True)
    reader = vtkUnstructuredGridReader()
    reader.SetFileName(exported)
    reader.Update()

grid = reader.GetOutput()
grid.GetCellData().GetArray("CellEntityIds").SetName("tag")
writer = vtkXMLUnstructuredGridWriter()
writer.SetInputData(grid)
writer.SetFileName(str(HERE / "heat_sink.vtu"))
writer.SetIdTypeToInt32()
writer.SetCompressionLevel(9)
# ParaView 5.11 cannot read appended data with a recent Expat.
writer.SetDataModeToBinary()
writer.Write()
print(grid.GetNumberOfCells(), "cells,", grid.GetNumberOfPoints(), "points")
