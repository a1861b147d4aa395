"""The figures of docs/verification.md and of the worked example. PARAVEM_FIGURES=1 prints them."""
import os
import re
import sys

from paraview import simple as pv

import harness
import verified_cases
from harness import field, messages, output, point_array, source_of
from verified_cases import CASES, imbalance, solved


def show(*parts):
    if os.environ.get("PARAVEM_FIGURES"):
        print(*parts, file=sys.__stdout__, flush=True)


def beyond_joining(warnings):
    """Blocks that were meshed apart are joined, with a word of that."""
    return [text for text in warnings if not re.search(r"\): (Welded|Joined) \d", text)]


def meshes_of(case):
    original = source_of(case.data)
    return {"original": original, "merged": pv.AgglomerateMesh(Input=original)}


class Verification(harness.TestCase):
    def test_the_formulas_give_the_published_values(self):
        self.assertEqual([round(make().exact, 1) for make in CASES[:3]], [927.0, 36.6, 18.3])

    def test_each_case_before_and_after_merging_in_both_spaces(self):
        for make in CASES:
            case = make()
            for name, mesh in meshes_of(case).items():
                for space in ("Full", "Serendipity"):
                    with self.subTest(make.__name__, mesh=name, space=space), messages() as found:
                        step = solved(mesh, case, Space=space, EstimateError=1)
                        grid = output(step, 0, case.time)
                        show(make.__name__, name, space, case.measure(step), case.exact, imbalance(grid))
                        self.assertAlmostEqual(case.measure(step), case.exact, delta=case.allowed)
                        self.assertLess(imbalance(grid), 1e-8)
                        self.assertLess(field(grid, "EstimatedError"), 0.1)
                        self.assertEqual(beyond_joining(found()), [])

    def test_a_freezing_front(self):
        case = verified_cases.freezing_front()
        for name, mesh in meshes_of(case).items():
            with self.subTest(name), messages() as found:
                step = solved(mesh, case)
                grid = output(step, 0, case.time)
                show("freezing_front", name, case.measure(step), case.exact, imbalance(grid))
                self.assertAlmostEqual(case.measure(step), case.exact, delta=case.allowed)
                self.assertLess(imbalance(grid), 1e-8)
                self.assertEqual(found(), [])

    def test_a_tolerance_gets_there_from_order_one(self):
        for make, tolerance in [(verified_cases.nafems_t2, 1e-3), (verified_cases.nafems_t4, 0.03),
                                (verified_cases.kirchhoff, 2e-3), (verified_cases.wall, 1e-3),
                                (verified_cases.pipe, 1e-4)]:
            case = make()
            for name, mesh in meshes_of(case).items():
                with self.subTest(make.__name__, mesh=name), messages() as found:
                    step = solved(mesh, case, Space="Serendipity", Order=1, Tolerance=tolerance)
                    grid = output(step)
                    show(make.__name__, name, "tolerance", case.measure(step), case.exact, imbalance(grid))
                    self.assertLessEqual(field(grid, "EstimatedError"), tolerance)
                    self.assertAlmostEqual(case.measure(step) / case.exact, 1, delta=tolerance)
                    self.assertLess(imbalance(grid), 1e-8)
                    self.assertEqual(beyond_joining(found()), [])

    def test_the_worked_example_agrees_with_fenicsx(self):
        # From tests/bench/chip_fenicsx.py, at order 2 on the same mesh.
        rise = 62.14159
        code = re.findall(r"```python\n(.*?)```", (harness.SOURCE / "docs/materials.md").read_text(), re.DOTALL)[-1]
        names = dict(vars(pv))
        exec(code.replace("docs/", f"{harness.SOURCE}/docs/"), names)
        step = names["solved"]
        with messages() as found:
            self.assertAlmostEqual(point_array(output(step), "u").max() - 25, 70.4, delta=0.05)
        self.assertEqual(found(), [])
        # FEniCSx has no view factors.
        step.BoundaryConditions = [entry.replace("Enclosure ", "") for entry in step.BoundaryConditions]
        for name, mesh, allowed in [("original", names["mesh"], 1e-5),
                                    ("merged", pv.AgglomerateMesh(Input=names["mesh"]), 5e-3)]:
            with self.subTest(name), messages() as found:
                step.Input = mesh
                grid = output(step)
                show("chip", name, point_array(grid, "u").max() - 25, imbalance(grid), step.Summary)
                self.assertAlmostEqual((point_array(grid, "u").max() - 25) / rise, 1, delta=allowed)
                self.assertAlmostEqual(field(grid, "ContactHeatFlow")[0], 10, delta=1e-6)
                self.assertLess(imbalance(grid), 1e-8)
                self.assertEqual(["Enclosure Radiation" in text for text in found()], [True])


harness.main()
