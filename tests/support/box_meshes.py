import numpy as np
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_QUAD, vtkMultiBlockDataSet

from harness import add_array, make_grid


class Box:
    """Equal hexahedra, or quadrilaterals if two counts are given, that fill a unit box. Lists of points and cells
    that a test may add to before it asks for the grid."""

    def __init__(self, *counts, origin=(0, 0, 0)):
        shape = [n + 1 for n in counts]
        lattice = np.indices(shape).reshape(len(counts), -1).T
        self.points = np.pad(lattice / counts, ((0, 0), (0, 3 - len(counts)))) + origin
        square = [(0, 0), (1, 0), (1, 1), (0, 1)]
        steps = square if len(counts) == 2 else [(*corner, k) for k in (0, 1) for corner in square]
        self.indices = np.indices(counts).reshape(len(counts), -1).T
        corners = np.ravel_multi_index((self.indices[:, None] + steps).T, shape).T
        self.cells = [(VTK_QUAD if len(counts) == 2 else VTK_HEXAHEDRON, ids) for ids in corners.tolist()]
        self.centres = self.points[corners].mean(axis=1)

    def grid(self, point_arrays=(), **cell_arrays):
        grid = make_grid(self.points, self.cells)
        for data, arrays in ((grid.GetPointData(), dict(point_arrays)), (grid.GetCellData(), cell_arrays)):
            for name, values in arrays.items():
                if np.asarray(values).dtype.kind != "U":
                    add_array(data, name, values)
                    continue
                texts = vtkStringArray()
                texts.SetName(name)
                for text in values:
                    texts.InsertNextValue(str(text))
                data.AddArray(texts)
        return grid


def as_blocks(*grids):
    tree = vtkMultiBlockDataSet()
    for index, grid in enumerate(grids):
        tree.SetBlock(index, grid)
    return tree
