"""Ways to fill one box of a lattice with cells.

`at(i, j, k)` is the position of a corner of the box, or with a half for i or j, of the middle of an edge. Each function
gives cells whose loops hold positions."""
from itertools import permutations

import numpy as np
from vtkmodules import vtkCommonDataModel as vtk

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]
OCTAGON = [(0, 0), (0.5, 0), (1, 0), (1, 0.5), (1, 1), (0.5, 1), (0, 1), (0, 0.5)]
RASTER = [(0, 0), (1, 0), (0, 1), (1, 1)]
HALVES = [SQUARE[:3], [SQUARE[0], *SQUARE[2:]]]


def layer(at, outline, k=0):
    return [at(i, j, k) for i, j in outline]


def prism_faces(at, outline):
    low, high = layer(at, outline), layer(at, outline, 1)
    return [low[::-1], high] + [[low[i - 1], low[i], high[i], high[i - 1]] for i in range(len(outline))]


def triangles(at):
    return [(vtk.VTK_TRIANGLE, [layer(at, half)]) for half in HALVES]


def quads(at):
    return [(vtk.VTK_QUAD, [layer(at, SQUARE)])]


def polygons(at):
    return [(vtk.VTK_POLYGON, [layer(at, OCTAGON)])]


def pixels(at):
    return [(vtk.VTK_PIXEL, [layer(at, RASTER)])]


def voxels(at):
    return [(vtk.VTK_VOXEL, [layer(at, RASTER) + layer(at, RASTER, 1)])]


def tets(at):
    paths = [np.cumsum([(0, 0, 0), *steps], axis=0) for steps in permutations(np.eye(3, dtype=int))]
    return [(vtk.VTK_TETRA, [[at(*corner) for corner in path]]) for path in paths]


def hexes(at):
    return [(vtk.VTK_HEXAHEDRON, [layer(at, SQUARE) + layer(at, SQUARE, 1)])]


def wedges(at):
    return [(vtk.VTK_WEDGE, [layer(at, half, 1) + layer(at, half)]) for half in HALVES]


def pyramids(at):
    apex = np.mean(layer(at, SQUARE) + layer(at, SQUARE, 1), axis=0)
    return [(vtk.VTK_PYRAMID, [face[::-1] + [apex]]) for face in prism_faces(at, SQUARE)]


def polyhedra(at):
    return [(vtk.VTK_POLYHEDRON, prism_faces(at, OCTAGON))]


def quadratic(fill, kind, edges):
    """`edges` names the two corners of each node that follows them, as in "01 12 20"."""
    return lambda at: [(kind, [ends + [(ends[int(a)] + ends[int(b)]) / 2 for a, b in edges.split()]])
                       for _, [ends] in fill(at)]


FLAT = {"triangle": triangles, "quad": quads, "pixel": pixels, "polygon": polygons,
        "quadratic triangle": quadratic(triangles, vtk.VTK_QUADRATIC_TRIANGLE, "01 12 20")}
SOLID = {"tet": tets, "hex": hexes, "voxel": voxels, "wedge": wedges, "pyramid": pyramids, "polyhedron": polyhedra,
         "quadratic tet": quadratic(tets, vtk.VTK_QUADRATIC_TETRA, "01 12 20 03 13 23"),
         "quadratic hex": quadratic(hexes, vtk.VTK_QUADRATIC_HEXAHEDRON, "01 12 23 30 45 56 67 74 04 15 26 37")}
# Their sides must lie along the axes.
UPRIGHT = (pixels, voxels)
