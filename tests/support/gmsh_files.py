"""Writes a model in each form of Gmsh's .msh format."""
import struct
from collections import namedtuple

# The elements of one entity, all of one type, with their nodes counted from 0.
Entity = namedtuple("Entity", "dimension groups type elements")
FORMS = [(version, order) for version in ("2.2", "4.1") for order in (None, "<", ">")]

# The corners of each shape, and the corners between which its further nodes lie, from Gmsh's manual.
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
SHAPES = [({2: 3, 9: 6}, 2, 1 / 2, TRIANGLE, "01 12 20"),
          ({3: 4, 16: 8, 10: 9}, 2, 1, SQUARE, "01 12 23 30 0123"),
          ({4: 4, 11: 10}, 3, 1 / 6, TRIANGLE + [(0, 0, 1)], "01 12 20 03 23 13"),
          ({5: 8, 17: 20, 12: 27}, 3, 1, SQUARE + [(x, y, 1) for x, y, _ in SQUARE],
           "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567"),
          ({6: 6, 18: 15, 13: 18}, 3, 1 / 2, TRIANGLE + [(x, y, 1) for x, y, _ in TRIANGLE],
           "01 02 03 12 14 25 34 35 45 0134 0235 1245"),
          ({7: 5, 19: 13, 14: 14}, 3, 1 / 3, SQUARE + [(0.5, 0.5, 1)], "01 03 04 12 14 23 24 34 0123")]


def gmsh_bytes(version, order, points, entities, names=(), tags=None):
    """`order` is a byte order, or None for ASCII. `names` are a dimension, a number and a name each."""
    tags = range(1, len(points) + 1) if tags is None else tags

    def record(layout, *values):
        return struct.pack(order + layout, *values) if order else " ".join(map(str, values)).encode() + b"\n"

    def section(name, *parts, binary=order):
        return b"".join([f"${name}\n".encode(), *parts, b"\n" if binary else b"", f"$End{name}\n".encode()])

    text = section("MeshFormat", f"{version} {int(bool(order))} 8\n".encode(), record("i", 1) if order else b"")
    text += section("PhysicalNames", f"{len(names)}\n".encode(),
                    *('{} {} "{}"\n'.format(*name).encode() for name in names), binary=False)
    if version == "2.2":
        text += section("Nodes", f"{len(points)}\n".encode(), *(record("i3d", t, *x) for t, x in zip(tags, points)))
        rows = [(entity.type, group, number, [tags[i] for i in nodes]) for number, entity in enumerate(entities, 1)
                for nodes in entity.elements for group in entity.groups or [0]]
        return text + section("Elements", f"{len(rows)}\n".encode(), *(
            record(f"{len(nodes) + 6}i", *([kind, 1, 2, 3 * i] if order else [3 * i, kind, 2]), group, number, *nodes)
            for i, (kind, group, number, nodes) in enumerate(rows, 1)))
    parts = [record("4Q", *(sum(entity.dimension == d for entity in entities) for d in range(4)))]
    for number, (dimension, groups, _, _) in sorted(enumerate(entities, 1), key=lambda item: item[1].dimension):
        box, bounds = ([0] * 6, [0]) if dimension else ([0] * 3, [])
        parts.append(record(f"i{len(box)}dQ{len(groups)}i{len(bounds)}Q", number, *box, len(groups), *groups, *bounds))
    text += section("Entities", *parts)
    text += section("Nodes", record("4Q", 1, len(points), min(tags), max(tags)), record("3iQ", 3, 1, 0, len(points)),
                    *(record("Q", tag) for tag in tags), *(record("3d", *x) for x in points))
    total = sum(len(entity.elements) for entity in entities)
    parts, own_tags = [record("4Q", len(entities), total, 3, 3 * total)], iter(range(3, 3 * total + 1, 3))
    for number, (dimension, _, kind, elements) in enumerate(entities, 1):
        parts.append(record("3iQ", dimension, number, kind, len(elements)))
        parts += [record(f"{len(nodes) + 1}Q", next(own_tags), *(tags[i] for i in nodes)) for nodes in elements]
    return text + section("Elements", *parts)
