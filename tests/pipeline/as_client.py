"""Run by test_server.py in a network namespace: starts a server of two ranks on loopback and drives it."""
import subprocess
import sys

from paraview import servermanager
from paraview import simple as pv

from harness import field, messages
from ranks import clean_environment, mpiexec

FLAT_CELL_ON_RANK_1 = """
from vtkmodules.vtkParallelCore import vtkMultiProcessController
self.GetOutput().DeepCopy(self.GetInput())
self.GetOutput().GetCellData().Initialize()
if vtkMultiProcessController.GetGlobalController().GetLocalProcessId() == 1:
    self.GetOutput().InsertNextCell(10, 4, [0, 1, 1, 0])
"""


def drive():
    spread = pv.RedistributeDataSet(Input=pv.VEMTestMesh(Type="Tet", Resolution=5), GenerateGlobalCellIds=0)
    merged = pv.AgglomerateMesh(Input=pv.VEMQuality(Input=spread))
    solved = pv.VEMSolve(Input=merged, Order=2, SourceTerm="-2", BoundaryValue="x^2 + y", ExactSolution="x^2 + y")
    solved.UpdatePipeline()
    assert servermanager.ActiveConnection.GetNumberOfDataPartitions() == 2
    assert solved.FieldData["RelativeErrorL2"].GetRange()[1] < 1e-10
    assert "Relative error" in solved.Summary

    solved.Input = pv.ProgrammableFilter(Input=spread, Script=FLAT_CELL_ON_RANK_1)
    with messages():
        solved.UpdatePipeline()
    assert solved.GetDataInformation().GetNumberOfCells() == 0
    assert "of rank 1" in solved.Summary and "degenerate" in solved.Summary, solved.Summary
    assert solved.FieldData.keys() == ["Error"]

    solved.Input = merged
    assert field(servermanager.Fetch(solved, 0), "RelativeErrorL2") < 1e-10


def serve():
    """The client is a process of its own, since the server ends only when that does."""
    with subprocess.Popen(mpiexec(2, "pvserver", "--dr", "--hostname=localhost", "--server-port=11111"),
                          env=clean_environment(), stdout=subprocess.PIPE, text=True) as server:
        try:
            if not any("Accepting connection" in line for line in server.stdout):
                sys.exit("The server did not start.")
            subprocess.run(["pvpython", "--dr", __file__, "client"], env=clean_environment(), timeout=200, check=True)
            assert server.wait(timeout=60) == 0
        finally:
            server.terminate()
    print("The client has finished.")


if sys.argv[1:] == ["client"]:
    pv.Connect("localhost", 11111)
    drive()
else:
    serve()
