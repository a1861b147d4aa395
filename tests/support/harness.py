"""What the pvpython tests share: making inputs, reading outputs and catching VTK's messages."""
import contextlib
import os
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from paraview import servermanager
from paraview import simple as pv
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList, vtkLogger, vtkOutputWindow, vtkPoints, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid

SOURCE = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("PARAVEM_SHARED_DIR", SOURCE.parent / "shared"))
HAS_PETSC = os.environ.get("PARAVEM_HAS_PETSC", "1") == "1"
SKIPPED = 77
INSULATED = ["1", "Neumann", "0", ""]


def rows(*table):
    """BoundaryConditions from tuples, which may leave out their empty entries."""
    return [entry for row in table for entry in (*row, "", "")[:4]]


def make_grid(points, cells, dtype=float):
    grid = vtkUnstructuredGrid()
    grid.SetPoints(vtkPoints())
    grid.GetPoints().SetData(numpy_to_vtk(np.array(points, dtype=dtype), deep=True))
    grid.Allocate()
    for cell_type, ids in cells:
        grid.InsertNextCell(cell_type, len(ids), ids)
    return grid


def id_list(numbers):
    ids = vtkIdList()
    for number in numbers:
        ids.InsertNextId(number)
    return ids


def add_array(data, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    data.AddArray(array)


def source_of(data):
    source = pv.TrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    return source


def output(step, port=0, time=None):
    """This rank's data, as the filter left it."""
    step[port].UpdatePipeline(time)
    return step.GetClientSideObject().GetOutputDataObject(port)


def cell_array(grid, name):
    return vtk_to_numpy(grid.GetCellData().GetArray(name))


def point_array(grid, name):
    return vtk_to_numpy(grid.GetPointData().GetArray(name))


def points_of(grid):
    return vtk_to_numpy(grid.GetPoints().GetData())


def field(grid, name):
    fields = grid.GetFieldData()
    if fields.HasArray("Error") and name != "Error":
        raise AssertionError(fields.GetAbstractArray("Error").GetValue(0))
    array = fields.GetAbstractArray(name)
    values = [array.GetValue(i) for i in range(array.GetNumberOfValues())]
    return values[0] if len(values) == 1 else values


def report_of(step, time=None):
    """The lines of the output Report by their names."""
    table = output(step, 3, time)
    columns = {table.GetColumnName(i): table.GetColumn(i) for i in range(table.GetNumberOfColumns())}
    return {columns["Name"].GetValue(row): {name: column.GetTuple3(row) if name == "HotSpot" else column.GetValue(row)
                                            for name, column in columns.items()}
            for row in range(table.GetNumberOfRows())}


def patch_error(mesh, exact="1 + x - 2*y + 3*z", **settings):
    step = pv.VEMSolve(Input=mesh, **{"SourceTerm": "0", "BoundaryValue": exact, "ExactSolution": exact, **settings})
    return field(output(step), "RelativeErrorL2")


@contextlib.contextmanager
def messages():
    """Gives a function that returns the errors and warnings so far, as a list."""
    window, before = vtkStringOutputWindow(), vtkOutputWindow.GetInstance()
    vtkOutputWindow.SetInstance(window)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield lambda: [text.strip() for text in window.GetOutput().split("\n\n") if text.strip()]
    finally:
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_INFO)
        vtkOutputWindow.SetInstance(before)


class TestCase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assert_fails(self, step, *phrases):
        """One error, and outputs that hold nothing but its text."""
        with messages() as found:
            grids = [output(step, port) for port in range(step.SMProxy.GetNumberOfOutputPorts())]
        self.assertEqual(len(found()), 1, found())
        self.assertTrue(found()[0].startswith("ERROR"), found())
        for grid in grids:
            self.assertEqual((grid.GetNumberOfElements(grid.ROW if grid.IsA("vtkTable") else grid.CELL),
                              grid.GetFieldData().GetNumberOfArrays()), (0, 1))
            self.assertIn(field(grid, "Error"), found()[0])
        for phrase in phrases:
            self.assertIn(phrase, found()[0])


def start_afresh():
    pv.Disconnect()
    pv.Connect()
    assert not servermanager.ProxyManager().GetProxiesInGroup("sources")


def main():
    result = unittest.main(exit=False, testRunner=unittest.TextTestRunner(stream=sys.__stderr__)).result
    # Views that are still open at exit make X report an error.
    pv.Disconnect()
    if not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if len(result.skipped) >= result.testsRun else 0)
