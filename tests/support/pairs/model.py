"""A model: parts side by side in a unit box, the places on them that rows can take, and the settings of VEM Solve."""
import copy
import random
from collections import namedtuple

import numpy as np

# `where` selects a place without boundary cells. `part` is the number of the one that it lies on.
Place = namedtuple("Place", "box part where tag")
Part = namedtuple("Part", "box counts")
Row = namedtuple("Row", "where type value coefficient")
Material = namedtuple("Material", "where conductivity capacity source power")


class Box(namedtuple("Box", "low high")):
    """Along the axes, and maybe flat."""

    def holds(self, points):
        return ((points > self.low - 1e-9) & (points < self.high + 1e-9)).all(axis=1)

    def side(self, axis, end):
        low, high = self.low.copy(), self.high.copy()
        low[axis] = high[axis] = self[end][axis]
        return Box(low, high)


class Model:
    def __init__(self, seed, choice):
        self.seed, self.choice = seed, choice
        # "time" is that which the pipeline asks for.
        self.settings = dict(
            SourceTerm="40 + 30 * y", Conductivity="2 + x", Reaction="0", Capacity="3", Materials=[],
            BoundaryConditions=[], BoundaryValue="310 + 20 * y", InitialValue="300 + 30 * x + 10 * y", EndTime=0.3,
            TimeSteps=3, EstimateError=1, time=0.3)
        # For each row of the tables, the names of its places or the number of its part.
        self.row_places, self.material_parts = [], []
        self.parts, self.places, self.periodic_places = [], {}, []
        self.dimension, self.fill, self.has_tags = None, None, False
        # Functions of the model, to be called once it has a mesh.
        self.steps = []
        self.mesh = None
        # Cells that touch one of these boxes must be on one rank.
        self.uncut = []
        # The space between the parts, and how far the joint bulges into the second.
        self.gap, self.bulge = 0.0, 0.0

    def having(self, **attributes):
        twin = copy.copy(self)
        vars(twin).update(attributes)
        return twin

    def chance(self, purpose):
        """One stream for each purpose, so that a check draws the same whatever ran before it."""
        return random.Random(f"{self.seed} {purpose}")

    def lay_out(self, dimension, left=0):
        self.dimension = dimension
        for x in (left, left + 0.5):
            box = Box(np.array([x, 0.0, 0.0]), np.array([x + 0.5, 1.0, dimension - 2]))
            self.parts.append(Part(box, (2, 3, 1) if dimension == 2 else (2, 2, 2)))
        for part, (half, test) in enumerate([("left", "<"), ("right", ">")]):
            for end, (level, normal) in enumerate([("bottom", "ny < -0.9"), ("top", "ny > 0.9")]):
                self.add_place(f"{level} {half}", part, 1, end, f"{normal} && x {test} {left + 0.5}")
        self.add_place("right", 1, 0, 1, "nx > 0.9")
        self.free_places = self.chance("places").sample(list(self.places), len(self.places))
        self.add_place("joint", 0, 0, 1, "part == 0")

    def open_gap(self, width):
        """The second part gets narrower, so that like meshes still have a finer side."""
        start = self.parts[1].box.low[0] + width

        def shifted(box):
            return Box(np.array([max(box.low[0], start), *box.low[1:]]), box.high)

        self.gap = width
        self.parts[1] = self.parts[1]._replace(box=shifted(self.parts[1].box))
        self.places = {name: place._replace(box=shifted(place.box)) if place.part == 1 else place
                       for name, place in self.places.items()}

    def shift(self, x, y):
        """How far the bulge moves a point along x, and the slopes of that in x and in y."""
        offset = x - self.parts[0].box.high[0] - self.gap / 2
        distance = np.maximum(abs(offset) - self.gap / 2, 0)
        width = 0.5 - self.gap * (offset > 0)
        height, hat = 4 * self.bulge * y * (1 - y), 1 - distance / width
        return height * hat, -np.sign(offset) * height / width, 4 * self.bulge * (1 - 2 * y) * hat

    def add_place(self, name, part, axis, end, where):
        self.places[name] = Place(self.parts[part].box.side(axis, end), part, where, len(self.places) + 1)

    def add_row(self, kind, value="", coefficient="", places=None):
        """By default on a place that no row has yet."""
        places = places or [self.free_places.pop()]
        tests = [f"tag == {place.tag}" if self.has_tags else place.where for place in map(self.places.get, places)]
        where = tests[0] if len(tests) == 1 else " || ".join(f"({test})" for test in tests)
        self.settings["BoundaryConditions"].append(Row(where, kind, value, coefficient))
        self.row_places.append(places)

    def add_material(self, part, conductivity="", capacity="", source="", power=""):
        self.settings["Materials"].append(Material(f"part == {part}", conductivity, capacity, source, power))
        self.material_parts.append(part)
