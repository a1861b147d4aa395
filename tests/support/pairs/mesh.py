"""A mesh in plain lists, which is easy to edit, to cut up and to send to other ranks."""
from collections import namedtuple
from dataclasses import dataclass

import numpy as np
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import VTK_POLYHEDRON

from harness import add_array, cell_array, id_list, make_grid, point_array, points_of

# `loops` has the faces of a polyhedron, or else one list: the cell's points.
Cell = namedtuple("Cell", "type loops")
MID_NODES = "vem:MidNode"
# The name of the node set with the key 1.
SPOT, NODE_SETS = "spot", "NodeSetKey"


def point_ids(shape):
    return [shape.GetPointId(i) for i in range(shape.GetNumberOfPoints())]


def sides_of(shape):
    """Each is valid only until the next."""
    if shape.GetCellDimension() == 3:
        return map(shape.GetFace, range(shape.GetNumberOfFaces()))
    return map(shape.GetEdge, range(shape.GetNumberOfEdges()))


@dataclass
class Mesh:
    points: np.ndarray
    cells: list
    cell_arrays: dict
    point_arrays: dict

    @staticmethod
    def of(grid, array_names):
        cells = []
        for shape in map(grid.GetCell, range(grid.GetNumberOfCells())):
            loops = sides_of(shape) if shape.GetCellType() == VTK_POLYHEDRON else [shape]
            cells.append(Cell(shape.GetCellType(), list(map(point_ids, loops))))
        marks = {MID_NODES: point_array(grid, MID_NODES).copy()} if grid.GetPointData().HasArray(MID_NODES) else {}
        return Mesh(points_of(grid).copy(), cells, {name: cell_array(grid, name).copy() for name in array_names}, marks)

    def grid(self):
        grid = make_grid(self.points, [])
        for kind, loops in self.cells:
            stream = [len(loops), *(i for loop in loops for i in (len(loop), *loop))]
            grid.InsertNextCell(kind, id_list(stream if kind == VTK_POLYHEDRON else loops[0]))
        for data, arrays in [(grid.GetCellData(), self.cell_arrays), (grid.GetPointData(), self.point_arrays)]:
            for name, values in arrays.items():
                add_array(data, name, values)
        if NODE_SETS in self.point_arrays:
            names = vtkStringArray()
            names.SetName("GroupNames")
            names.InsertNextValue(f'1 "{SPOT}"')
            grid.GetFieldData().AddArray(names)
        return grid

    def points_in(self, cell):
        return self.points[sorted({i for loop in self.cells[cell].loops for i in loop})]

    def beside(self, other):
        """Both in one, with no point in common."""
        def joined(ours, theirs):
            return {name: np.concatenate([ours[name], theirs[name]]) for name in ours}

        cells = [Cell(kind, [[i + len(self.points) for i in loop] for loop in loops]) for kind, loops in other.cells]
        return Mesh(np.vstack([self.points, other.points]), self.cells + cells,
                    joined(self.cell_arrays, other.cell_arrays), joined(self.point_arrays, other.point_arrays))

    def taken(self, cells, points=None):
        """Those cells and points, in that order. The points are by default all that the cells use."""
        if points is None:
            points = sorted({i for cell in cells for loop in self.cells[cell].loops for i in loop})
        new = {old: index for index, old in enumerate(points)}
        return Mesh(self.points[points],
                    [Cell(kind, [[new[i] for i in loop] for loop in loops])
                     for kind, loops in (self.cells[cell] for cell in cells)],
                    {name: values[cells] for name, values in self.cell_arrays.items()},
                    {name: values[points] for name, values in self.point_arrays.items()})
