import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_LINE, VTK_POLYGON, vtkUnstructuredGrid

from harness import add_array, points_of


def tagged_mesh(kind, resolution):
    """A test mesh with boundary cells: tags 1 and 2 share the wall x = 0, tag 3 is the wall x = 1, and the other
    walls have none. The volume has tag 10, and the array "flow" is y at each cell's middle. Every rank gets it whole.
    """
    generator = pv.VEMTestMesh(Type=kind, Resolution=resolution).GetClientSideObject()
    generator.Update()
    grid = vtkUnstructuredGrid()
    grid.DeepCopy(generator.GetOutputDataObject(0))
    points, cells = points_of(grid), grid.GetNumberOfCells()
    tags, flows = [10] * cells, [0.0] * cells
    for index in range(cells):
        cell = grid.GetCell(index)
        side = cell.GetFace if cell.GetCellDimension() == 3 else cell.GetEdge
        for i in range(cell.GetNumberOfFaces() or cell.GetNumberOfEdges()):
            ids = [side(i).GetPointId(j) for j in range(side(i).GetNumberOfPoints())]
            x, y, _ = points[ids].mean(axis=0)
            if x in (0, 1):
                grid.InsertNextCell(VTK_LINE if len(ids) == 2 else VTK_POLYGON, len(ids), ids)
                tags.append(3 if x == 1 else 1 + (y > 0.5))
                flows.append(y)
    add_array(grid.GetCellData(), "tag", np.array(tags, dtype=np.int32))
    add_array(grid.GetCellData(), "flow", flows)
    return grid
