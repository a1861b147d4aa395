"""Bodies that see one another, with the closed forms of their view factors."""
import numpy as np

from harness import make_grid
from round_meshes import mapped, slab
from verified_cases import named


def parallel_squares():
    bodies = named(a=slab("flat hex", (2, 2, 1), (0, 0, -0.1), (1, 1, 0.1)),
                   b=slab("flat tet", (3, 3, 1), (0, 0, 1), (1, 1, 0.1)))
    factor = 2 / np.pi * (np.log(4 / 3) / 2 + 2 * np.sqrt(2) * np.arctan(np.sqrt(0.5)) - np.pi / 2)
    return bodies, "nz > 0.9 && z < 0.5", "nz < -0.9 && z > 0.5", {}, factor


def perpendicular_squares():
    bodies = named(a=slab("flat hex", (2, 2, 1), (1e-4, 0, -0.1), (1, 1, 0.1)),
                   b=slab("flat hex", (1, 3, 3), (-0.1, 0, 1e-4), (0.1, 1, 1)))
    factor = (np.pi / 2 - np.sqrt(2) * np.arctan(np.sqrt(0.5)) + np.log(0.75) / 4) / np.pi
    return bodies, "nz > 0.9 && z < 0.5", "nx > 0.9 && x < 0.5", {}, factor


def coaxial_discs():
    bodies = named(a=slab("flat quad", (4, 1), (0, -0.1, 0), (1, 0.1, 0)),
                   b=slab("flat triangle", (3, 1), (0, 1, 0), (1, 0.1, 0)))
    return bodies, "ny > 0.9 && y < 0.5", "ny < -0.9 && y > 0.5", dict(Axisymmetric=1), (3 - np.sqrt(5)) / 2


def crossed_strings():
    bodies = named(a=slab("flat quad", (4, 1), (0, -0.1, 0), (1, 0.1, 0)),
                   b=slab("flat quad", (3, 1), (0, 1, 0), (1, 0.1, 0)))
    return bodies, "ny > 0.9 && y < 0.5", "ny < -0.9 && y > 0.5", {}, np.sqrt(2) - 1


def hollow_sphere(radii, count=3):
    """Six blocks of quadratic hexahedra, with their points welded."""
    numbers, cells = {}, []
    for axis in range(3):
        for sign in (-1, 1):
            def place(a, b, c):
                way = np.roll([sign, sign * np.tan((b - 0.5) * np.pi / 2), np.tan((c - 0.5) * np.pi / 2)], axis)
                return (radii[0] + a * (radii[1] - radii[0])) * way / np.linalg.norm(way)

            points, own = mapped("hex", (1, count, count), place)
            cells += [(kind, [numbers.setdefault(tuple(points[i].round(10) + 0.0), len(numbers)) for i in ids])
                      for kind, ids in own]
    return make_grid(list(numbers), cells)


def concentric_spheres():
    """From the outer to the inner."""
    bodies = named(a=hollow_sphere((2, 2.3)), b=hollow_sphere((0.7, 1)))
    return bodies, "abs(x^2 + y^2 + z^2 - 4) < 0.2", "abs(x^2 + y^2 + z^2 - 1) < 0.1", {}, 0.25


VIEWS = (parallel_squares, perpendicular_squares, coaxial_discs, crossed_strings, concentric_spheres)

# A hot plate, a cold one, and a shield over half the gap between them. All are (low corner, size).
SHADED = dict(hot=((0, 0, -0.1), (1, 1, 0.1)), shield=((0, 0, 0.25), (0.5, 1, 0.1)), cold=((0, 0, 0.6), (1, 1, 0.1)))
SHADED_ROWS = [("nz < -0.9 && z < -0.05", "Temperature", "1000"), ("nz > 0.9 && z > 0.65", "Temperature", "400"),
               ('group("shield") || abs(nz) > 0.9 && z > -0.05 && z < 0.65', "Enclosure Radiation", "300", "0.8")]


def shaded_plates(count=4):
    return named(**{name: slab("flat hex", (round(count * size[0]), count, 1), low, size)
                    for name, (low, size) in SHADED.items()})
