"""Models with known answers for periodic and isothermal faces, points and curves, and typed tensors.

Each gives its data, its rows, its settings, the field array that is known, and that array's value."""
import numpy as np

import enclosures
from harness import make_grid
from round_meshes import pipe, slab
from verified_cases import named


def cell_in_three_directions():
    """With K = [2, 3, 4] and the gradient (1, 2, 3)."""
    table = [(f"abs(n{axis}) > 0.9", "Periodic", jump) for axis, jump in zip("xyz", "123")]
    return (named(cell=slab("flat tet", (3, 4, 3))), table, dict(Conductivity="[2, 3, 4]"), "ContactHeatFlow",
            [2, 6, 12, 0])


def cell_with_unlike_sides():
    data = named(a=slab("flat quad", (3, 4), size=(0.5, 1, 0)),
                 b=slab("flat triangle", (3, 8), (0.5, 0, 0), (0.5, 1, 0)))
    table = [("abs(nx) > 0.9", "Periodic", "1"), ("abs(ny) > 0.9", "Periodic", "0")]
    return data, table, dict(Conductivity='group("a") ? 1 : 3'), "ContactHeatFlow", [1.5, 0, 0]


def wedge_with_a_jump():
    """u is the angle."""
    table = [("abs(nz) < 0.1 && abs(nx * x + ny * y) < 0.1", "Periodic", "1")]
    return named(ring=pipe("hex", (3, 4, 1), angle=1.0)), table, dict(Order=3), "ContactHeatFlow", [np.log(2), 0]


def heat_pipe():
    """It joins the ends of two bars, and takes in 3 W."""
    data = named(a=slab("flat tet", (3, 3, 3)), b=slab("flat hex", (3, 3, 3), (0, 2, 0)))
    table = [("nx > 0.9", "Isothermal", "3"), ("nx < -0.9 && y < 1.5", "Temperature", "10"),
             ("nx < -0.9", "Convection", "0", "1")]
    return data, table, {}, "BoundaryHeatFlow", [3, 10 - 26 / 3, -13 / 3, 0]


def wire(ends=((0.3, 0.4, 0), (0.6, 0.7, 1))):
    """With both ends of the block at 0, the heat goes to each by the lever rule."""
    data = named(block=slab("flat tet", (4, 4, 4)), wire=make_grid(ends, [(3, [0, 1])]))
    table = [('group("wire")', "Power", "10"), ("nx < -0.9", "Temperature", "0"), ("nx > 0.9", "Temperature", "0")]
    middle = np.mean(ends, axis=0)[0]
    return data, table, dict(Order=2), "BoundaryHeatFlow", [10, -10 * (1 - middle), -10 * middle, 0]


def wire_on_edges():
    return wire(((0.25, 0.5, 0), (0.25, 0.5, 1)))


def held_point(place=(0.5, 0.5, 0.5)):
    data = named(block=slab("flat hex", (4, 4, 4)), probe=make_grid([place], [(1, [0])]))
    table = [('group("probe")', "Temperature", "20"), ("nx < -0.9", "Heat Flux", "2"), ("nx > 0.9", "Heat Flux", "-2")]
    return data, table, dict(Order=2), "uMax", 20 + 2 * place[0]


def held_point_in_a_cell():
    return held_point((0.3, 0.6, 0.1))


def shaded_plates():
    """Its answer is that of one rank."""
    return enclosures.shaded_plates(), enclosures.SHADED_ROWS, dict(Conductivity="20"), "BoundaryHeatFlow", None


KNOWN = (cell_in_three_directions, cell_with_unlike_sides, wedge_with_a_jump, heat_pipe, wire, wire_on_edges,
         held_point, held_point_in_a_cell)
