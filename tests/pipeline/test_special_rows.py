"""Periodic and isothermal faces, rows on points and curves, and typed tensors."""
import json
import re
import subprocess
import unittest
from pathlib import Path

import numpy as np
from paraview import simple as pv

import harness
import special_rows
from harness import cell_array, field, make_grid, messages, output, point_array, source_of
from ranks import clean_environment, mpiexec
from round_meshes import slab
from solving_case import SolvingCase
from verified_cases import named

ENDS = [("nx < -0.9", "Temperature", "1"), ("nx > 0.9", "Temperature", "0")]


class KnownAnswers(SolvingCase):
    def test_on_original_merged_and_cut_meshes_and_with_a_tolerance(self):
        for make in special_rows.KNOWN:
            data, table, settings, array, right = make()
            allowed = 2e-3 if make is special_rows.wedge_with_a_jump else 1e-5
            for name, mesh in self.coarsened(source_of(data)):
                for more in (dict(Space="Full"), dict(Tolerance=0.3, Space="Serendipity")):
                    with self.subTest(make.__name__, mesh=name, **more), messages() as found:
                        grid = output(self.step(mesh, table, **settings, **more))
                        np.testing.assert_allclose(field(grid, array), right, atol=allowed)
                        # The error beside a wire has no bound, so on large cells a Tolerance may be out of reach.
                        known = r"\): (Welded|Joined) \d" + "|Tolerance" * ("wire" in make.__name__)
                        others = [text for text in found() if not re.search(known, text, re.IGNORECASE)]
                        self.assertEqual(["peak depends on the mesh" in text for text in others],
                                         [True] * ("wire" in make.__name__), others)

    @unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
    def test_on_three_ranks(self):
        models, rights = {}, {}
        for make in (*special_rows.KNOWN, special_rows.shaded_plates):
            data, table, settings, array, _ = make()
            with messages():
                # Merging nothing still joins the blocks into one grid with their names.
                mesh = pv.AgglomerateMesh(Input=source_of(data), Method="Repair")
                pv.SaveData(str(self.folder / f"{make.__name__}.vtu"), mesh)
                rights[make.__name__] = field(output(self.step(mesh, table, **settings)), array)
            models[make.__name__] = table, settings, array
        (self.folder / "models.json").write_text(json.dumps(models))
        script = Path(__file__).parent / "special_rows_on_ranks.py"
        done = subprocess.run(mpiexec(3, "pvbatch", "--dr", "--symmetric", script, self.folder),
                              env=clean_environment(), timeout=400, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        for name, found in json.loads((self.folder / "answers.json").read_text()).items():
            np.testing.assert_allclose(found, rights[name], rtol=1e-6, atol=1e-6, err_msg=name)


class Periodic(SolvingCase):
    def test_one_row_takes_all_directions_and_converges(self):
        exact = "sin(2 * pi * x) * cos(2 * pi * y + 1)"
        grids = [self.solved(source_of(slab("flat triangle", (count, count + 1))), [("1", "Periodic", "0")], Order=2,
                             SourceTerm=f"8 * pi^2 * {exact}", ExactSolution=exact, EstimateError=1)
                 for count in (7, 15)]
        self.assertGreater(field(grids[0], "RelativeErrorL2") / field(grids[1], "RelativeErrorL2"), 7)
        self.assertLess(abs(np.log2(field(grids[1], "EstimatedError") / field(grids[1], "RelativeErrorH1"))), 1)

    def test_a_jump_may_change_and_boundary_shows_both_sides(self):
        step = self.step(source_of(slab("flat quad", (3, 2))), [("abs(nx) > 0.9", "Periodic", "2")])
        for jump in (2, 5):
            step.BoundaryConditions = ["abs(nx) > 0.9", "Periodic", str(jump), ""]
            faces = output(step, 2)
            np.testing.assert_allclose(np.sort(cell_array(faces, "HeatFlux")[cell_array(faces, "Row") == 1]),
                                       [-jump, -jump, jump, jump])
            self.assertAlmostEqual(field(output(step), "uMaxAt")[0], 1)

    def test_what_is_not_periodic_is_said(self):
        square = source_of(slab("flat quad", (4, 4)))
        self.assert_fails(self.step(square, [("nx > 0.9", "Periodic", "0")]), "no translation or rotation")
        self.assert_fails(self.step(square, [("abs(nx) > 0.9", "Periodic", "100")], SourceTerm="1e-3"), "steady")
        self.solved(square, [("nx > 0.9 || nx < -0.9 && y < 0.5", "Periodic", "1")], ["33% of its area"])


class Isothermal(SolvingCase):
    def test_it_warms_as_one_lump(self):
        table = [("nx < -0.9", "Isothermal", "t < 0.5 ? 8 : 0")]
        grid = self.solved(source_of(slab("flat hex", (3, 2, 2))), table, time=1, Equation="Heat", Capacity="2",
                           TimeScheme="Adaptive", Conductivity="100 + T()")
        np.testing.assert_allclose(point_array(grid, "u"), 2, rtol=1e-4)

    def test_a_loose_body_and_a_short_circuit(self):
        square = source_of(slab("flat quad", (4, 4)))
        self.assert_fails(self.step(square, [("nx < -0.9", "Isothermal", "1")]), "no steady state")
        grid = self.solved(square, [("nx < -0.9", "Isothermal", "1"), ("nx > 0.9", "Isothermal", "-1")], ["mean"])
        self.assertAlmostEqual(field(grid, "uMax"), 0.5)
        self.solved(square, [("nx < -0.9", "Isothermal", "1"), ("ny > 0.9", "Temperature", "0")], ["touches"])


class Spots(SolvingCase):
    def test_a_point_heater_gives_greens_function(self):
        data = named(plate=slab("flat triangle", (16, 16)), heater=make_grid([(0.4, 0.45, 0)], [(1, [0])]))
        exact = "-ln((x - 0.4)^2 + (y - 0.45)^2) / (4 * pi)"
        grid = self.solved(source_of(data), [('group("heater")', "Power", "1"), ("1", "Temperature", exact)],
                           ["infinite"], Order=2)
        distances = np.linalg.norm(harness.points_of(grid) - (0.4, 0.45, 0), axis=1)
        far = distances > 0.25
        np.testing.assert_allclose(point_array(grid, "u")[far], -np.log(distances[far]) / (2 * np.pi), atol=2e-4)

    def test_what_lies_outside_is_said(self):
        data, table, *_ = special_rows.wire(((0.5, 0.5, 0), (0.5, 0.5, 2)))
        self.solved(source_of(data), table, ["50% lie outside", "infinite"])


class Tensors(SolvingCase):
    def test_one_that_varies_is_exact_for_polynomials(self):
        # With u = x y + z, K∇u is ((2 + x) y + x / 2, y / 2 + 3 x + z / 4, z x / 4 + 4).
        for kind, space in [("flat tet", "Full"), ("flat hex", "Serendipity")]:
            grid = self.solved(source_of(slab(kind, (2, 2, 2))), [("1", "Temperature", "x * y + z")], Order=3,
                               Conductivity="[2 + x, max(3, 1), 4, 0.5, z / 4, 0]", SourceTerm="-(y + 1 + x / 4)",
                               ExactSolution="x * y + z", EstimateError=1, Space=space)
            self.assertLess(field(grid, "RelativeErrorH1"), 1e-10)
            self.assertLess(field(grid, "EstimatedError"), 1e-6)

    def test_field_has_its_flux_in_a_body_of_revolution(self):
        grid = self.solved(source_of(slab("flat quad", (3, 3))), [("1", "Temperature", "x^2 - 2 * y^2 / 5")], port=1,
                           Order=3, Axisymmetric=1, Conductivity="[1, 5]", SampleField=1)
        np.testing.assert_allclose(point_array(grid, "Flux"), harness.points_of(grid) * (-2, 4, 0), atol=1e-9)

    def test_mistakes_are_named(self):
        cube = source_of(slab("flat hex", (2, 2, 2)))
        for text, phrase in [("[1, 2]", "3D"), ("[1, 2, 3, 4]", "4 entries"), ("[1, 2, 3", "]"), ("[1,, 3]", "empty"),
                             ("[1, -2, 3]", "positive"), ("[1, 1, 1, 2, 0, 0]", "positive definite")]:
            with self.subTest(text):
                self.assert_fails(self.step(cube, ENDS, Conductivity=text), "Conductivity", phrase)


harness.main()
