"""The output Report against closed forms."""
import csv

import numpy as np
from paraview import simple as pv

import harness
from harness import field, output, report_of, rows, source_of
from named_meshes import multiblock
from verified_cases import block, named, solved, wall

NUMBERS = ("Measure", "Minimum", "Mean", "Maximum", "HeatFlow")


def solve(mesh, *table, **settings):
    return pv.VEMSolve(Input=mesh, BoundaryConditions=rows(*table),
                       **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})


class Report(harness.TestCase):
    def assert_lines(self, report, expected):
        for name, (kind, *numbers) in expected.items():
            self.assertEqual(report[name]["Kind"], kind, name)
            np.testing.assert_allclose([report[name][key] for key in NUMBERS], numbers, atol=1e-7, err_msg=name)

    def test_parts_surfaces_and_rows_of_a_heated_slab(self):
        # u = 8 z (1 - z) + z, whose peak at z = 9/16 is at no vertex.
        peak, whole = 81 / 32, source_of(multiblock())
        for mesh in (whole, pv.AgglomerateMesh(Input=whole), pv.AgglomerateMesh(Input=whole, Method="Cut")):
            for settings in (dict(Order=2), dict(Order=3, Space="Serendipity"), dict(Order=2, Tolerance=0.01)):
                with self.subTest(**settings):
                    report = report_of(solve(mesh, ('group("floor")', "Temperature", "0"),
                                             ('group("roof")', "Temperature", "1"), SourceTerm="16", **settings))
                    self.assert_lines(report, {
                        "Whole model": ("Model", 1, 0, 11 / 6, peak, 16),
                        "low": ("Part", 0.5, 0, 19 / 12, 2.5, 8), "high": ("Part", 0.5, 1, 25 / 12, peak, 8),
                        "floor": ("Surface", 1, 0, 0, 0, -9), "roof": ("Surface", 1, 1, 1, 1, -7),
                        "middle": ("Surface", 1, 2.5, 2.5, 2.5, np.nan), "Row 2": ("Temperature", 1, 1, 1, 1, -7),
                        "The rest": ("Elsewhere", 4, 0, 11 / 6, peak, 0)})
                    self.assertAlmostEqual(report["high"]["HotSpot"][2], 9 / 16, places=5)
                    self.assertNotIn("window", report)

    def test_each_side_of_a_contact_has_its_own_temperature(self):
        report = report_of(solve(source_of(multiblock()), ('group("floor")', "Temperature", "2"),
                                 ('group("roof")', "Temperature", "0"), ('group("middle")', "Contact", "", "1")))
        self.assert_lines(report, {"low": ("Part", 0.5, 1.5, 1.75, 2, 0), "high": ("Part", 0.5, 0, 0.25, 0.5, 0),
                                   "Row 3": ("Contact", 1, 0.5, 1, 1.5, 1)})
        self.assertAlmostEqual(report["middle"]["Measure"], 1)
        case, flux = wall(), 100 / (1 / 2 + 1 / 5 + 0.5 / 8)
        report = report_of(solved(source_of(case.data), case))
        self.assert_lines(report, {"brick": ("Part", 1, 100 - flux / 2, 100 - flux / 4, 100, 0),
                                   "Material 2": ("Material", 0.5, 0, flux / 32, flux / 16, 0)})

    def test_a_ring_in_millimetres(self):
        report = report_of(solve(source_of(block("Quad", 3, (10, 20, 1), (10, 0, 0))),
                                 ("ny < -0.9", "Temperature", "0"),
                                 ("ny > 0.9", "Temperature", "40"), Axisymmetric=1, LengthUnit="mm"))
        area = np.pi * (0.02 ** 2 - 0.01 ** 2)
        self.assertAlmostEqual(report["Whole model"]["Measure"] / (0.02 * area), 1)
        self.assert_lines(report, {"Row 2": ("Temperature", area, 40, 40, 40, area * 2000)})
        self.assertAlmostEqual(report["Whole model"]["Mean"], 20)

    def test_a_row_that_takes_parts_of_faces(self):
        report = report_of(solve(source_of(block("Hex", 2)), ("nx < -0.9", "Temperature", "0"),
                                 ("nx > 0.9", "Temperature", "1"), ("nz > 0.9 && x < 0.25", "Heat Flux", "0")))
        np.testing.assert_allclose([report["Row 3"][key] for key in NUMBERS], [0.25, 0, 0.125, 0.25, 0], atol=1e-4)

    def test_it_follows_the_time_and_a_changed_load(self):
        step = solve(source_of(block("Tri", 3)), Equation="Transient", SourceTerm="3", TimeSteps=2)
        for source in (3, 5):
            step.SourceTerm = str(source)
            for time in (0.5, 1):
                self.assert_lines(report_of(step, time), {"Whole model": ("Model", 1, *[source * time] * 3, source)})

    def test_a_part_has_the_power_of_the_time_shown(self):
        step = solve(source_of(block("Tri", 3)), Equation="Transient", SourceTerm="4 * t", TimeSteps=4)
        for time in (1, 0.25, 0.75, 0):
            self.assertAlmostEqual(report_of(step, time)["Whole model"]["HeatFlow"], 4 * time)

    def test_a_preview_and_a_failure_have_no_lines(self):
        step = solve(source_of(block("Tri", 3)), ("1", "Temperature", "1"))
        self.assertEqual(list(report_of(step)), ["Whole model", "Row 1"])
        step.PreviewOnly = 1
        self.assertEqual(report_of(step), {})
        step.PreviewOnly, step.BoundaryConditions = 0, rows(("air", "Temperature", "1"))
        self.assert_fails(step, 'group("air")')

    def test_names_stay_text_in_a_csv_file(self):
        parts = named(**{"=1+2": block("Hex", 1), 'a "b", c': block("Hex", 1, origin=(1, 0, 0))})
        step = solve(source_of(parts), ("1", "Temperature", "7"))
        pv.SaveData(str(self.folder / "report.csv"), step[3])
        with open(self.folder / "report.csv", newline="") as file:
            lines = {line["Name"]: line for line in csv.DictReader(file)}
        self.assertEqual(set(lines), {"Whole model", "'=1+2", "a 'b', c", "Row 1"})
        self.assertAlmostEqual(float(lines["'=1+2"]["Maximum"]), field(output(step), "uMax"))


harness.main()
