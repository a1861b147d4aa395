"""Radiation between surfaces. PARAVEM_FIGURES=1 prints the figures of docs/verification.md."""
import os
import sys

import numpy as np

import enclosures
import harness
from harness import cell_array, field, point_array, source_of
from round_meshes import pipe, slab
from solving_case import SolvingCase
from verified_cases import STEFAN_BOLTZMANN, named

ROW = "Enclosure Radiation"


def show(*parts):
    if os.environ.get("PARAVEM_FIGURES"):
        print(*parts, file=sys.__stdout__, flush=True)


class Enclosures(SolvingCase):
    def test_view_factors(self):
        for make in enclosures.VIEWS:
            with self.subTest(make.__name__):
                bodies, first, second, settings, factor = make()
                table = [(first, ROW, "0", "1"), (second, ROW, "0", "1"), ('group("a")', "Temperature", "1000"),
                         ('group("b")', "Temperature", "0")]
                grid = self.solved(source_of(bodies), table, **settings)
                found = field(grid, "BoundaryHeatFlow")[1] / field(grid, "BoundaryArea")[0] / STEFAN_BOLTZMANN / 1e12
                show(make.__name__, found, factor)
                self.assertAlmostEqual(found / factor, 1, delta=0.005)

    def test_a_closed_enclosure_keeps_its_heat(self):
        bodies, outer, inner, _, _ = enclosures.concentric_spheres()
        table = [(inner, ROW, "5000", "0.6"), (outer, ROW, "5000", "0.3"), ("x^2 + y^2 + z^2 < 0.6", "Power", "1e4"),
                 ("x^2 + y^2 + z^2 > 5", "Temperature", "400 + 30 * x")]
        for space in ("Full", "Serendipity"):
            flows = field(self.solved(source_of(bodies), table, Conductivity="50", Space=space), "BoundaryHeatFlow")
            show("closed", (flows[0] + flows[1]) / 1e4)
            np.testing.assert_allclose(flows[:4], [-1e4, 1e4, 1e4, -1e4], rtol=1e-8)

    def test_a_shield_between_tubes(self):
        tubes = named(**{name: pipe("quad", (1, 16), radii, 2 * np.pi)
                         for name, radii in dict(a=(0.5, 1), b=(1.5, 1.52), c=(2, 2.5)).items()})
        table = [("x^2 + y^2 < 0.3", "Temperature", "527"), ("x^2 + y^2 > 6", "Temperature", "27"),
                 ('group("b")', ROW, "0", "0.1"), ("x^2 + y^2 > 0.5 && x^2 + y^2 < 5", ROW, "0", "0.8")]
        resistance = 1 / 0.8 + 9 / 1.5 + 10 / 1.52 + 0.25 / 2
        right = 2 * np.pi * STEFAN_BOLTZMANN * (800.15 ** 4 - 300.15 ** 4) / resistance
        grid = self.solved(source_of(tubes), table, Conductivity="1e6", Order=2, TemperatureUnit="Celsius")
        self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0] / right, 1, delta=0.002)

    def test_shadows_agree_with_calculix_on_any_mesh(self):
        # From tests/bench/radiation.py.
        right = [23675.96, -4259.031]
        for name, mesh in self.coarsened(source_of(enclosures.shaded_plates())):
            for settings in (dict(Order=2), dict(Tolerance=0.05)):
                with self.subTest(name, **settings):
                    grid = self.solved(mesh, enclosures.SHADED_ROWS, Conductivity="20", **settings)
                    show("shaded", name, settings, field(grid, "BoundaryHeatFlow")[:2])
                    np.testing.assert_allclose(field(grid, "BoundaryHeatFlow")[:2], right, rtol=0.01)

    def test_a_plate_warms_as_its_view_says(self):
        bodies, first, second, _, factor = enclosures.crossed_strings()
        table = [(f"{first} || {second}", ROW, "0", "1"), ("y < -0.09 && ny < 0", "Temperature", "1000")]
        for scheme in ("BDF2", "Adaptive"):
            grid = self.solved(source_of(bodies), table, time=1, Equation="Heat", TimeScheme=scheme, Capacity="1e4",
                               Conductivity="1e7", InitialValue='group("a") ? 1000 : 10')
            rise = point_array(grid, "u").min() - 10
            self.assertAlmostEqual(rise / (factor * STEFAN_BOLTZMANN * 1e12 / 1e3), 1, delta=0.005)

    def test_boundary_shows_the_net_radiation_and_the_view(self):
        bodies, first, second, _, factor = enclosures.parallel_squares()
        table = [(f"{first} || {second}", ROW, "0", "1"), ("1", "Temperature", "1000")]
        faces = [self.solved(source_of(bodies), table, port=2) for _ in range(2)]
        view, net = (cell_array(faces[0], name) for name in ("AmbientView", "NetRadiation"))
        self.assertAlmostEqual(view[np.isfinite(view)][:4].mean(), 1 - factor, delta=0.002)
        np.testing.assert_allclose(net, -np.nan_to_num(view) * STEFAN_BOLTZMANN * 1e12, atol=1e-6)
        np.testing.assert_array_equal(view, cell_array(faces[1], "AmbientView"))

    def test_plain_radiation_warns_where_faces_see_one_another(self):
        bodies, first, second, _, _ = enclosures.crossed_strings()
        held = ("1", "Temperature", "500")
        self.solved(source_of(bodies), [(f"{first} || {second}", "Radiation", "0", "1"), held], ["about 40%.*" + ROW])
        self.solved(source_of(slab("flat hex", (2, 2, 2))), [("1", "Radiation", "0", "1"), held])

    def test_a_shell_is_refused(self):
        shell = harness.make_grid([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 1)], [(5, [0, 1, 2]), (5, [1, 3, 2])])
        self.assert_fails(self.step(source_of(shell), [("1", ROW, "300", "1")]), ROW, "shell")


harness.main()
