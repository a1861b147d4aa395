"""Meshes of pipes, rods and spheres whose nodes lie on the true surfaces."""
import itertools

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk

from harness import make_grid
from pairs import shapes

EDGES = {"triangle": "01 12 20", "quad": "01 12 23 30", "tet": "01 12 20 03 13 23",
         "hex": "01 12 23 30 45 56 67 74 04 15 26 37", "wedge": "01 12 20 34 45 53 03 14 25",
         "pyramid": "01 12 23 30 04 14 24 34"}


def lagrange(fill, kind, nodes):
    """Of simplices, or of quadrilaterals and hexahedra."""
    cell = vtk.vtkGenericCell()
    cell.SetCellType(kind)
    shape = cell.GetRepresentativeCell()
    shape.GetPointIds().SetNumberOfIds(nodes)
    shape.GetPoints().SetNumberOfPoints(nodes)
    if kind in (vtk.VTK_LAGRANGE_QUADRILATERAL, vtk.VTK_LAGRANGE_HEXAHEDRON):
        shape.SetUniformOrderFromNumPoints(nodes)
    shape.Initialize()
    places = np.reshape(vtk_coordinates(shape, nodes), (nodes, 3))
    axes = {vtk.VTK_LAGRANGE_TRIANGLE: [1, 2], vtk.VTK_LAGRANGE_TETRAHEDRON: [1, 2, 3],
            vtk.VTK_LAGRANGE_QUADRILATERAL: [1, 3], vtk.VTK_LAGRANGE_HEXAHEDRON: [1, 3, 4]}[kind]
    return lambda at: [(kind, [list(ends[0] + places[:, :len(axes)] @ (np.array(ends)[axes] - ends[0]))])
                       for _, [ends] in fill(at)]


def vtk_coordinates(shape, nodes):
    return [shape.GetParametricCoords()[i] for i in range(3 * nodes)]


FILLS = {
    "flat triangle": shapes.triangles, "flat quad": shapes.quads, "flat tet": shapes.tets, "flat hex": shapes.hexes,
    "triangle": shapes.quadratic(shapes.triangles, vtk.VTK_QUADRATIC_TRIANGLE, EDGES["triangle"]),
    "quad": shapes.quadratic(shapes.quads, vtk.VTK_QUADRATIC_QUAD, EDGES["quad"]),
    "tet": shapes.quadratic(shapes.tets, vtk.VTK_QUADRATIC_TETRA, EDGES["tet"]),
    "hex": shapes.quadratic(shapes.hexes, vtk.VTK_QUADRATIC_HEXAHEDRON, EDGES["hex"]),
    "wedge": shapes.quadratic(shapes.wedges, vtk.VTK_QUADRATIC_WEDGE, EDGES["wedge"]),
    "pyramid": shapes.quadratic(shapes.pyramids, vtk.VTK_QUADRATIC_PYRAMID, EDGES["pyramid"]),
    "cubic triangle": lagrange(shapes.triangles, vtk.VTK_LAGRANGE_TRIANGLE, 10),
    "cubic quad": lagrange(shapes.quads, vtk.VTK_LAGRANGE_QUADRILATERAL, 16),
    "cubic tet": lagrange(shapes.tets, vtk.VTK_LAGRANGE_TETRAHEDRON, 20),
    "quadratic Lagrange hex": lagrange(shapes.hexes, vtk.VTK_LAGRANGE_HEXAHEDRON, 27)}
FLAT, SOLID = ["triangle", "quad"], ["tet", "hex", "wedge", "pyramid"]


def dimension_of(kind):
    return 2 if kind.split()[-1] in FLAT else 3


def mapped(kind, counts, place):
    """Points and cells of a unit square or cube, each point of which goes to place(a, b, c)."""
    counts = np.array([*counts, 1][:3]) if dimension_of(kind) == 3 else np.array([*counts[:2], 1])
    numbers, points, cells = {}, [], []
    for box in itertools.product(*map(range, counts)):
        for cell_type, [nodes] in FILLS[kind](lambda *corner: np.add(box, corner) / counts):
            cells.append((cell_type, []))
            for point in (np.array(place(*node), float) for node in nodes):
                key = tuple(point.round(10) + 0.0)
                if key not in numbers:
                    numbers[key] = len(points)
                    points.append(point)
                cells[-1][1].append(numbers[key])
    return np.array(points), cells


def pipe(kind, counts, radii=(1, 2), angle=np.pi / 2, length=1.0, start=0.0, base=0.0):
    """Counts are across the wall, round it and along it."""
    def place(a, b, c):
        radius = radii[0] + a * (radii[1] - radii[0])
        return radius * np.cos(start + b * angle), radius * np.sin(start + b * angle), base + c * length

    return make_grid(*mapped(kind, counts, place))


def shell(kind, counts, radii=(1, 2)):
    """A sixth of a hollow sphere. In 2D, the section of half of one."""
    def place(a, b, c):
        if dimension_of(kind) == 2:
            direction = np.array([np.cos(b * np.pi / 2), np.sin(b * np.pi / 2), 0])
        else:
            direction = np.array([1, np.tan((b - 0.5) * np.pi / 2), np.tan((c - 0.5) * np.pi / 2)])
        return (radii[0] + a * (radii[1] - radii[0])) * direction / np.linalg.norm(direction)

    return make_grid(*mapped(kind, counts, place))


def slab(kind, counts, low=(0, 0, 0), size=(1, 1, 1)):
    return make_grid(*mapped(kind, counts, lambda *node: np.add(low, np.multiply(size, node))))
