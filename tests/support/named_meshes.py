"""One named model, as a multiblock data set and in the files of other codes.

The unit cube has the volumes "low" and "high" below and above z = 0.5, the surfaces "floor", "middle" and "roof" at
z = 0, 0.5 and 1, and the node set "window", which is the part x <= 0.5 of the side y = 0.
"""
import struct

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, VTK_QUAD, VTK_VERTEX, vtkMultiBlockDataSet

from box_meshes import Box
from gmsh_files import Entity, gmsh_bytes
from harness import field, make_grid, output

SIZE = 4
BOX = Box(SIZE, SIZE, SIZE)
HEXES = np.array([ids for _, ids in BOX.cells])
VOLUMES = {"low": HEXES[BOX.centres[:, 2] < 0.5], "high": HEXES[BOX.centres[:, 2] > 0.5]}
SURFACES = {"floor": HEXES[BOX.indices[:, 2] == 0][:, 3::-1], "middle": HEXES[BOX.indices[:, 2] == SIZE // 2][:, 3::-1],
            "roof": HEXES[BOX.indices[:, 2] == SIZE - 1][:, 4:]}
WINDOW = np.flatnonzero((BOX.points[:, 1] == 0) & (BOX.points[:, 0] <= 0.5))
AREAS = {"low": 3, "high": 3, "floor": 1, "middle": 1, "roof": 1, "window": 0.5}
ENTITIES = [Entity(3, [1, 9], 5, VOLUMES["low"]), Entity(3, [2, 9], 5, VOLUMES["high"]),
            Entity(2, [1, 4], 3, SURFACES["floor"]), Entity(2, [-2], 3, SURFACES["middle"]),
            Entity(2, [4, 3], 3, SURFACES["roof"]), Entity(0, [1], 15, WINDOW[:, None])]
PHYSICAL_NAMES = [(3, 1, "low"), (3, 2, "high"), (3, 9, "Würfel #1"), (2, 1, "floor"), (2, 2, "middle"),
                  (2, 3, "roof"), (0, 1, "window")]
# The sides of a hexahedron in Exodus's order, turned outwards.
SIDES = [[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [0, 4, 7, 3], [0, 3, 2, 1], [4, 5, 6, 7]]


def area_of(mesh, where, weight="1"):
    row = [where, "Neumann", weight, ""]
    step = pv.VEMSolve(Input=mesh, Reaction="1", Elsewhere="Insulated", BoundaryConditions=row)
    return field(output(step), "BoundaryHeatFlow")[0]


def part(cell_type, cells):
    used, numbers = np.unique(cells, return_inverse=True)
    return make_grid(BOX.points[used], [(cell_type, ids) for ids in numbers.reshape(len(cells), -1).tolist()])


def named_blocks(children):
    tree = vtkMultiBlockDataSet()
    for index, (name, child) in enumerate(children.items()):
        tree.SetBlock(index, child)
        tree.GetMetaData(index).Set(tree.NAME(), name)
    return tree


def multiblock():
    return named_blocks({"solids": named_blocks({name: part(VTK_HEXAHEDRON, ids) for name, ids in VOLUMES.items()}),
                         "sheets": named_blocks({name: part(VTK_QUAD, ids) for name, ids in SURFACES.items()}),
                         "window": part(VTK_VERTEX, WINDOW), "unread": None})


def gmsh_cube(version, order, tags=None):
    return gmsh_bytes(version, order, BOX.points, ENTITIES, PHYSICAL_NAMES, tags)


def write_netcdf(path, attributes, variables):
    """The classic format. A variable is its dimensions' names, its values and its attributes."""
    def padded(data):
        return data + bytes(-len(data) % 4)

    def word(name):
        return struct.pack(">i", len(name)) + padded(name.encode())

    def listing(tag, items):
        return struct.pack(">ii", tag if items else 0, len(items)) + b"".join(items)

    def encode(values):
        array = np.frombuffer(values.encode(), "S1") if isinstance(values, str) else np.asarray(values)
        kind, layout = {"S": (2, "S1"), "i": (4, ">i4"), "f": (6, ">f8")}[array.dtype.kind]
        return struct.pack(">i", kind), array.size, padded(array.astype(layout).tobytes())

    def attribute_list(own):
        coded = {name: encode(values) for name, values in own.items()}
        return listing(12, [word(name) + kind + struct.pack(">i", size) + data
                            for name, (kind, size, data) in coded.items()])

    sizes = {"time_step": 0, **attributes.pop("dimensions")}
    for names, values, _ in variables.values():
        sizes.update(zip(names, np.shape(values)))

    def header(start):
        entries = []
        for name, (names, values, own) in variables.items():
            kind, _, data = encode(values)
            shape = struct.pack(f">{len(names) + 1}i", len(names), *map(list(sizes).index, names))
            entries.append(word(name) + shape + attribute_list(own) + kind + struct.pack(">ii", len(data) or 8, start))
            start += len(data)
        dimensions = listing(10, [word(name) + struct.pack(">i", size) for name, size in sizes.items()])
        return b"CDF\1" + bytes(4) + dimensions + attribute_list(attributes) + listing(11, entries)

    path.write_bytes(header(len(header(0))) + b"".join(encode(values)[2] for _, values, _ in variables.values()))


def write_exodus(path, named=True):
    elements = np.vstack(list(VOLUMES.values()))
    variables = {"coord": (["num_dim", "num_nodes"], BOX.points.T, {})}
    for prefix, dimension, names in [("eb", "num_el_blk", VOLUMES), ("ss", "num_side_sets", SURFACES),
                                     ("ns", "num_node_sets", ["window"])]:
        variables[f"{prefix}_status"] = [dimension], np.ones(len(names), int), {}
        variables[f"{prefix}_prop1"] = [dimension], np.arange(len(names)) + 1, {"name": "ID"}
        letters = np.array([name if named else "" for name in names], "S33").view("S1").reshape(-1, 33)
        variables[f"{prefix}_names"] = [dimension, "len_name"], letters, {}
    for i, ids in enumerate(VOLUMES.values(), 1):
        variables[f"connect{i}"] = [f"num_el_in_blk{i}", f"num_nod_per_el{i}"], ids + 1, {"elem_type": "HEX8"}
    for i, quads in enumerate(SURFACES.values(), 1):
        found = np.array([np.argwhere((np.sort(elements[:, SIDES]) == np.sort(quad)).all(axis=2))[0] for quad in quads])
        variables[f"elem_ss{i}"] = [f"num_side_ss{i}"], found[:, 0] + 1, {}
        variables[f"side_ss{i}"] = [f"num_side_ss{i}"], found[:, 1] + 1, {}
    variables["node_ns1"] = ["num_nod_ns1"], WINDOW + 1, {}
    variables["time_whole"] = ["time_step"], np.zeros(0), {}
    write_netcdf(path, {"api_version": 5.1, "version": 5.1, "floating_point_word_size": 8, "file_size": 0,
                        "title": "cube", "dimensions": {"num_elem": len(elements), "len_string": 33}}, variables)


def write_ensight(path, with_points):
    lines = ["cube", "in parts", "node id off", "element id off"]
    parts = [(name, "hexa8", ids) for name, ids in VOLUMES.items()]
    parts += [(name, "quad4", ids) for name, ids in SURFACES.items()]
    parts += [("window", "point", WINDOW)] if with_points else []
    for number, (name, kind, cells) in enumerate(parts, 1):
        used, numbers = np.unique(cells, return_inverse=True)
        lines += ["part", f"{number:10}", name, "coordinates", f"{len(used):10}"]
        lines += [f"{x:12.5e}" for x in BOX.points[used].T.flat] + [kind, f"{len(cells):10}"]
        lines += ["".join(f"{i + 1:10}" for i in ids) for ids in numbers.reshape(len(cells), -1)]
    path.with_suffix(".geo").write_text("\n".join(lines) + "\n")
    path.write_text(f"FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: {path.stem}.geo\n")


def write_openfoam(path):
    """Has the patches "floor", "roof" and "walls"."""
    sides = {}
    for cell, ids in enumerate(HEXES):
        for loop in ids[SIDES].tolist():
            sides.setdefault(frozenset(loop), [loop]).append(cell)
    faces = sorted((side for side in sides.values() if len(side) == 3), key=lambda side: side[1:])
    neighbours, patches = [side[2] for side in faces], []
    for name, heights in [("floor", [0]), ("roof", [1]), ("walls", (np.arange(SIZE) + 0.5) / SIZE)]:
        own = [side for side in sides.values() if len(side) == 2 and BOX.points[side[0], 2].mean() in heights]
        patches.append(f"{name} {{ type wall; nFaces {len(own)}; startFace {len(faces)}; }}")
        faces += own
    folder = path.parent / "constant/polyMesh"
    folder.mkdir(parents=True)
    for name, kind, items in [("points", "vectorField", ["({} {} {})".format(*x) for x in BOX.points]),
                              ("faces", "faceList", ["4({} {} {} {})".format(*side[0]) for side in faces]),
                              ("owner", "labelList", [side[1] for side in faces]),
                              ("neighbour", "labelList", neighbours), ("boundary", "polyBoundaryMesh", patches)]:
        header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {name}; }}"
        (folder / name).write_text("\n".join(map(str, [header, len(items), "(", *items, ")\n"])))
    path.touch()
