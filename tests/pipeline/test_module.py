"""The Python module paravem, against closed forms."""
import numpy as np
import paravem as vem

import harness
from harness import messages, source_of
from verified_cases import block, named

LEFT, RIGHT = vem.Where("nx < -0.9"), vem.Where("nx > 0.9")


def wall():
    return source_of(named(**{'red "brick"': block("Hex", 2), "tile": block("Hex", 2, origin=(1, 0, 0))}))


class Module(harness.TestCase):
    def test_the_example_loses_its_power_to_the_air(self):
        result = vem.solve(vem.read(vem.EXAMPLE), [vem.Convection("sink", ambient=25, h=40)],
                           [vem.Material("chip", conductivity=130, power=10), vem.Material("sink", conductivity=200)])
        air = result.report()["Row 1"]
        self.assertAlmostEqual(air.measure, 1e-6 * (2 * 1600 - 100 + 4 * 160 + 5 * 84 * 16))
        self.assertAlmostEqual(air.mean, 25 + 10 / (40 * air.measure), places=5)
        self.assertEqual(result.hottest_part().name, "chip")
        self.assertEqual(result.peak()[0], result.hottest_part().maximum)
        self.assertTrue(0.03 < result.peak()[1] < 0.3)
        self.assertAlmostEqual(result.hottest_part().heat_flow, 10)

    def test_names_are_as_in_the_file(self):
        mesh = source_of(named(**{"-X*": block("Hex", 2)}))
        self.assertEqual(vem.names(mesh), ["-X*"])
        self.assertEqual(set(vem.names(vem.read(vem.EXAMPLE))),
                         {"chip", "sink", "Solid 1", "Solid 2", *(f"Face {number}" for number in range(1, 29))})
        self.assertEqual(vem.solve(mesh, [vem.Temperature("X min", 5)], conductivity=1).hottest_part().name, "-X*")

    def test_each_condition_fills_its_row(self):
        materials = [vem.Material('red "brick"', np.array([2, 1, 1])), vem.Material(["ti*"], np.float64(4))]
        held, through = vem.Temperature(RIGHT, 0), 3 * (1 / 2 + 1 / 4)
        to_space = (3 / (0.5 * 5.670374419e-8) + 273.15 ** 4) ** 0.25 - 273.15
        for conditions, peak in [
                ([vem.HeatFlux(LEFT, 3), held], through), ([vem.Power(LEFT, "1 + 2"), held], through),
                ([vem.Isothermal(LEFT, 3), held], through),
                ([vem.Power(LEFT, 3), held, vem.Contact("tile", h=6), vem.Insulated(vem.EVERYWHERE)], through + 0.5),
                ([vem.Power(LEFT, 3), vem.Convection(RIGHT, ambient=5, h=3)], through + 6),
                ([vem.Power(LEFT, 3), vem.Radiation(RIGHT, ambient=0, emissivity=0.5)], through + to_space),
                ([vem.Power(LEFT, 3), vem.EnclosureRadiation(RIGHT, ambient=0, emissivity=0.5)], through + to_space),
                ([vem.Power(LEFT, 3), held, vem.Bonded("tile"), vem.Periodic(vem.Where("abs(ny) > 0.9"))], through)]:
            with self.subTest(conditions), messages():
                part = vem.solve(wall(), conditions, materials).hottest_part()
                self.assertAlmostEqual(part.maximum, peak, places=5)
                self.assertEqual(part.name, "red 'brick'")

    def test_a_transient_run_on_a_merged_mesh(self):
        with messages():
            result = vem.solve(vem.merge(wall()), [], [vem.Material("*", 1, capacity=4, power=16)], end_time=5)
        for time, temperature in [(None, 30), (1.25, 22.5)]:
            points, values = result.temperatures(time)
            self.assertEqual(points.shape, (len(values), 3))
            np.testing.assert_allclose(values, temperature)

    def test_a_failure_is_an_exception_with_the_filters_message(self):
        (self.folder / "bad.inp").write_text("*NODE\n1, a\n")
        held = [vem.Temperature(LEFT, 0)]
        for action, phrase in [
                (lambda: vem.solve(wall(), [vem.Temperature("tiles", 0)], conductivity=1), 'nearest is "tile"'),
                (lambda: vem.solve(wall(), held, [vem.Material("tile", 1)]), "Conductivity"),
                (lambda: vem.solve(wall(), held, conductivity=1, end_time=1), "Capacity"),
                (lambda: vem.solve(wall(), held, conductivity=1, Ordre=2), "no property Ordre"),
                (lambda: vem.read(self.folder / "bad.inp"), "bad.inp"),
                (lambda: vem.read(self.folder / "none.step"), "no file")]:
            with self.subTest(phrase), messages(), self.assertRaisesRegex(vem.Error, phrase):
                action()


harness.main()
