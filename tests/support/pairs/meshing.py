"""Meshes a model's parts, and the steps that features take with that mesh."""
import functools

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_POLYGON, VTK_QUAD, VTK_TRIANGLE

from harness import field, messages, output, source_of
from pairs.mesh import MID_NODES, NODE_SETS, Cell, Mesh, point_ids, sides_of
from pairs.shapes import UPRIGHT


def lattice(part, seed, is_upright):
    """Gives the position of a node. Nodes are shifted at random, so that no symmetry hides a fault or makes a tie, but
    alike in all layers, so that faces stay flat. Parts with equal counts have the same nodes where they meet."""
    counts = np.array(part.counts)

    @functools.lru_cache(None)
    def position(*node):
        i, j, k = (int(2 * index) for index in node)
        along = np.random.default_rng([seed, i % (2 * counts[0]), j]).uniform(-1, 1, 2)
        if is_upright:
            along = [np.random.default_rng([seed, axis, index]).uniform(-1, 1) for axis, index in enumerate([i, j])]
        across = np.random.default_rng([seed, k]).uniform(-1, 1)
        shift = 0.14 * np.append(along, across) * (np.array(node) % counts != 0)
        return part.box.low + (node + shift) / counts * (part.box.high - part.box.low)

    return position


def meshed(parts, fill, seed):
    numbers, points, cells, owners = {}, [], [], []

    def number(point):
        key = tuple(point.round(10))
        if key not in numbers:
            numbers[key] = len(points)
            points.append(point)
        return numbers[key]

    for index, part in enumerate(parts):
        position = lattice(part, seed, fill in UPRIGHT)
        for box in np.ndindex(*part.counts):
            for kind, loops in fill(lambda *corner: position(*np.add(box, corner))):
                cells.append(Cell(kind, [list(map(number, loop)) for loop in loops]))
                owners.append(index)
    return Mesh(np.array(points), cells, {"part": np.int32(owners)}, {})


def add_boundary_cells(model):
    mesh, grid = model.mesh, model.mesh.grid()
    count, hosts, tags = len(mesh.cells), [], []
    for host in range(count):
        for side in sides_of(grid.GetCell(host)):
            ids, kind = point_ids(side), side.GetCellType()
            for place in model.places.values():
                if mesh.cell_arrays["part"][host] == place.part and place.box.holds(mesh.points[ids]).all():
                    mesh.cells.append(Cell({3: VTK_TRIANGLE, 4: VTK_QUAD}.get(len(ids), kind)
                                           if kind == VTK_POLYGON else kind, [ids]))
                    hosts.append(host)
                    tags.append(place.tag)
    mesh.cell_arrays = {name: values[[*range(count), *hosts]] for name, values in mesh.cell_arrays.items()}
    mesh.cell_arrays["tag"] = np.int32([0] * count + tags)


def bend(model):
    points = model.mesh.points
    points[:, 0] += model.shift(points[:, 0], points[:, 1])[0]


def merge(model):
    before, after = agglomerate(model, TargetPercent=45)
    assert after < before, "Nothing was merged."


def cut(model):
    """Small enough that each part has several cells, and with a layer at the joint in 2D."""
    _, after = agglomerate(model, Method="Cut", CutSize=0.9, CutLayers=3 - model.dimension)
    assert after > len(model.parts), "Nothing was cut."


def agglomerate(model, **settings):
    source = source_of(model.mesh.grid())
    step = pv.AgglomerateMesh(Input=source, RegionArrays=["part"], **settings)
    with messages():
        grid = output(step)
    counts = field(grid, "InputCellCount"), field(grid, "CellCount")
    model.mesh = Mesh.of(grid, model.mesh.cell_arrays)
    # Merged cells conform.
    model.uncut.clear()
    pv.Delete(step)
    pv.Delete(source)
    return counts


def mark_a_corner(model):
    """The top left one, which every mesh keeps."""
    corner = [model.parts[0].box.low[0], 1, 0]
    is_there = np.linalg.norm(model.mesh.points - corner, axis=1) < 1e-9
    model.mesh.point_arrays[NODE_SETS] = np.where(is_there, 1, -1).astype(np.int32)


def label(mesh):
    """Numbers the cells and their corners, so that answers can be matched however the mesh is rearranged. The other
    nodes of quadratic cells get -1: they show the polynomial of whichever cell comes first."""
    grid, labels = mesh.grid(), np.arange(len(mesh.points), dtype=np.int32)
    for shape in map(grid.GetCell, range(len(mesh.cells))):
        if not shape.IsLinear():
            for edge in map(shape.GetEdge, range(shape.GetNumberOfEdges())):
                labels[point_ids(edge)[2:]] = -1
    labels[mesh.point_arrays.get(MID_NODES, 0 * labels) == 1] = -1
    mesh.point_arrays["corner"] = labels
    mesh.cell_arrays["cell"] = np.arange(len(mesh.cells), dtype=np.int32)
