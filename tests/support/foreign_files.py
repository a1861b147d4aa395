"""Runs Gmsh, and writes the formats that Debian's Gmsh cannot: Fluent's and Salome's."""
import os
import struct
import subprocess
from pathlib import Path

import numpy as np

from harness import cell_array, points_of

MED_WRITER = Path(os.environ.get("PARAVEM_BUILD_DIR", "build")) / "tests/write_med"


def gmsh(folder, script):
    (folder / "model.geo").write_text('SetFactory("OpenCASCADE");\n' + script + "\n")
    subprocess.run(["gmsh", "model.geo", "-"], cwd=folder, check=True, capture_output=True)


def ids_of(cell):
    return [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]


def runs_of(keys):
    """The first and the last place, from 1, of each key in a sorted list."""
    return {key: (keys.index(key) + 1, len(keys) - keys[::-1].index(key)) for key in dict.fromkeys(keys)}


def fluent_bytes(grid, zones, names, is_binary=False):
    """Takes linear cells and polyhedra. `zones` has a number for each cell, be it a tagged face or not."""
    dimension = max(grid.GetCell(i).GetCellDimension() for i in range(grid.GetNumberOfCells()))
    cells, tags, faces = [], {}, {}
    for i in np.argsort(zones, kind="stable"):
        cell = grid.GetCell(i)
        if cell.GetCellDimension() < dimension:
            tags[frozenset(ids_of(cell))] = zones[i]
            continue
        cells.append(zones[i])
        sides = cell.GetNumberOfFaces() or cell.GetNumberOfEdges()
        for loop in map(ids_of, map(cell.GetFace if dimension == 3 else cell.GetEdge, range(sides))):
            faces.setdefault(frozenset(loop), [loop[::-1]]).append(len(cells))
    inner, outer = 98, 99
    rows = sorted((tags.get(key, inner if len(row) == 3 else outer), *row, 0)[:4] for key, row in faces.items())

    def section(index, header, code, lines):
        if not is_binary:
            words = "\n".join(" ".join(f"{v:x}" if code == "i" else repr(v) for v in line) for line in lines)
            return f"({index} ({header})(\n{words}\n))\n".encode()
        data = b"".join(struct.pack(f"<{len(line)}{code}", *line) for line in lines)
        return f"(30{index} ({header})\n(".encode() + data + f")\nEnd of Binary Section   30{index})\n".encode()

    points = points_of(grid)[:, :dimension].tolist()
    text = f'(0 "a (bracket in a comment")\n(2 {dimension})\n(13 (0 1 {len(rows):x} 0))\n'.encode()
    text += section(10, f"1 1 {len(points):x} 1 {dimension}", "d", points)
    for zone, (first, last) in runs_of([row[0] for row in rows]).items():
        text += section(13, f"{zone:x} {first:x} {last:x} {2 if zone == inner else 3} 0", "i",
                        [[len(loop), *(i + 1 for i in loop), *sides] for _, loop, *sides in rows[first - 1:last]])
    for zone, (first, last) in runs_of(cells).items():
        text += f"(12 ({zone:x} {first:x} {last:x} 1 0))\n".encode()
    return text + "".join(f"(45 ({zone} any {name})())\n" for zone, name in names.items()).encode()


# By VTK's type: MED's, and for each of its corners that of VTK. MED's solids are of the other hand.
MED_TYPES = {5: (203, "012"), 9: (204, "0123"), 10: (304, "0213"), 12: (308, "03214765"), 13: (306, "012345"),
             22: (206, "012"), 23: (208, "0123"), 24: (310, "0213"), 25: (320, "03214765"), 26: (315, "012345")}
MED_EDGES = {206: "01 12 20", 208: "01 12 23 30", 310: "01 12 20 03 13 23", 315: "01 12 20 34 45 53 03 14 25",
             320: "01 12 23 30 45 56 67 74 04 15 26 37"}


def write_med(path, grid, names):
    """Takes a mesh of the Gmsh reader, and the names of its physical groups."""
    blocks = {}
    for i, group in enumerate(cell_array(grid, "gmsh:physical")):
        cell = grid.GetCell(i)
        kind, order = MED_TYPES[cell.GetCellType()]
        nodes = [cell.GetPointId(int(place)) for place in order]
        edges = map(ids_of, map(cell.GetEdge, range(cell.GetNumberOfEdges())))
        middles = {frozenset(edge[:2]): edge[-1] for edge in edges}
        nodes += [middles[frozenset(nodes[int(end)] for end in ends)] for ends in MED_EDGES.get(kind, "").split()]
        blocks.setdefault(kind, []).append((-group, [node + 1 for node in nodes]))
    words = [grid.GetNumberOfPoints(), *points_of(grid).ravel().tolist(), len(blocks)]
    for kind, cells in blocks.items():
        words += [kind, len(cells), *(group for group, _ in cells), *(node for _, nodes in cells for node in nodes)]
    lines = [" ".join(map(str, words))] + [f"{-number} {name}" for number, name in names.items()]
    subprocess.run([MED_WRITER, path], input="\n".join(lines), text=True, check=True)
