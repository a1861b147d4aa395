"""Finds the effective conductivity tensor of a voxel image of a porous ceramic, on the voxels and on merged cells."""
import time

import numpy as np
from numpy.typing import NDArray
from paraview import simple as pv
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

VOXELS, PORES = 24, 6


def make_image() -> vtkImageData:
    """A unit cube with flattened pores that wrap round its sides. Open your own image in its place."""
    centres = (np.indices((VOXELS,) * 3).reshape(3, -1).T[:, ::-1] + 0.5) / VOXELS
    offsets = (centres[:, None] - np.random.default_rng(1).random((PORES, 3)) + 0.5) % 1 - 0.5
    in_pore = (np.linalg.norm(offsets / (0.3, 0.22, 0.15), axis=2) < 1).any(axis=1)
    image = vtkImageData()
    image.SetDimensions(*[VOXELS + 1] * 3)
    image.SetSpacing(*[1 / VOXELS] * 3)
    pores = numpy_to_vtk(in_pore.astype(np.int32), deep=True)
    pores.SetName("pore")
    image.GetCellData().AddArray(pores)
    return image


def effective_tensor(mesh: object) -> tuple[NDArray[np.float64], int]:
    """A mean gradient of 1 along each axis in turn gives one column: the mean heat flux, reversed."""
    solved = pv.VEMSolve(Input=mesh, Order=1, SourceTerm="0", Conductivity="pore == 1 ? 0.6 : 3")
    columns = []
    for driven in "xyz":
        solved.BoundaryConditions = [entry for axis in "xyz"
                                     for entry in (f"abs(n{axis}) > 0.9", "Periodic", str(int(axis == driven)), "")]
        solved.UpdatePipeline()
        grid = solved.GetClientSideObject().GetOutputDataObject(0)
        fluxes, sizes = (grid.GetCellData().GetArray(name) for name in ("Flux", "MergedCells"))
        columns.append(-np.average(np.array(fluxes), axis=0, weights=None if sizes is None else np.array(sizes)))
    return np.transpose(columns), int(grid.GetFieldData().GetArray("DOFs").GetTuple1(0))


voxels = pv.TrivialProducer()
voxels.GetClientSideObject().SetOutput(make_image())
for name, cells in [("Voxels", voxels), ("Merged", pv.AgglomerateMesh(Input=voxels, TargetPercent=10))]:
    start = time.perf_counter()
    tensor, dofs = effective_tensor(cells)
    print(f"{name}: {dofs} DOFs, {time.perf_counter() - start:.1f} s, K in W/(m K):\n{tensor.round(4)}")
