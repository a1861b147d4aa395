"""PeakError against known peaks. PARAVEM_FIGURES=1 prints the figures of docs/accuracy.md."""
import itertools
import os
import re

import numpy as np
from paraview import simple as pv

import harness
import paravem as vem
from harness import field, messages, output, points_of, rows

PLAIN = dict(Space="Serendipity", Elsewhere="Insulated", SourceTerm="0", EstimateError=1)
ODD = np.arange(1, 400, 2)
SIGNS = (-1.0) ** (ODD // 2)


def peak_of_held_square():
    return 1 / 8 - 4 / np.pi**3 * (SIGNS / ODD**3 / np.cosh(np.minimum(ODD * np.pi / 2, 500))).sum()


def peak_of_held_cube():
    waves = np.pi * np.hypot(ODD, ODD[:, None])
    terms = 16 / np.pi**2 * np.outer(SIGNS / ODD, SIGNS / ODD) / waves**2
    return peak_of_held_square() - (terms / np.cosh(np.minimum(waves / 2, 500))).sum()


def rise_of_spreader(width, thickness, pad, conductivity, film, dimension):
    """At the middle of a pad that takes in a unit flux, on a plate that is cooled from its other side."""
    waves = 2 * np.pi / width * np.arange(3000)
    shares = np.where(waves == 0, 1, 2) * pad / width * np.sinc(waves * pad / (2 * np.pi))
    if dimension == 3:
        waves, shares = np.hypot(waves, waves[:, None]), np.outer(shares, shares)
    depth = np.where(waves == 0, thickness, np.tanh(waves * thickness) / np.maximum(waves, 1e-300))
    return (shares * (conductivity + film * depth) / (conductivity * (film + conductivity * waves**2 * depth))).sum()


def meshes(families, resolutions):
    for family in families:
        for resolution in resolutions:
            yield (mesh := pv.VEMTestMesh(Type=family, Resolution=resolution))
        yield pv.AgglomerateMesh(Input=mesh)


def ratios(mesh, exact, runs=({"Order": 1}, {"Order": 2}, {"Order": 3}), **settings):
    """The figure that is given over the true error."""
    step = pv.VEMSolve(Input=mesh, **{**PLAIN, **settings})
    for run in runs:
        pv.SetProperties(step, **run)
        with messages():
            grid = output(step)
        yield field(grid, "PeakError") / abs(field(grid, "uMax") - exact)


class Peak(harness.TestCase):
    def check(self, name, found):
        found = np.array(list(itertools.chain(*found)))
        if os.environ.get("PARAVEM_FIGURES"):
            print(f"{name}: {len(found)} runs, {np.mean(found >= 1):.0%} covered, least {found.min():.2f}, "
                  f"median {np.median(found):.1f}")
        self.assertGreaterEqual(np.mean(found >= 1), 0.9)
        self.assertGreater(found.min(), 1 / 4)
        self.assertLess(np.median(found), 15)

    def test_smooth_peaks_on_random_meshes(self):
        held = dict(SourceTerm="1", BoundaryConditions=rows(("1", "Temperature", "0")))
        squared = "((x - 0.43)^2 + (y - 0.54)^2)"
        bell = dict(SourceTerm=f"(200 - 10000 * {squared}) * exp(-50 * {squared})", QuadratureDegree=12,
                    BoundaryConditions=rows(("1", "Temperature", f"exp(-50 * {squared})")))
        strip = dict(BoundaryConditions=rows(("ny > 0.9 && abs(x - 0.5) < 0.1", "Heat Flux", "1"),
                                             ("ny < -0.9", "Convection", "0", "5")))
        flat = list(meshes(["Tri", "Quad"], [8, 17]))
        self.check("Random meshes",
                   [*(ratios(mesh, peak_of_held_square(), **held) for mesh in flat),
                    *(ratios(mesh, 1, **bell) for mesh in flat),
                    *(ratios(mesh, rise_of_spreader(1, 1, 0.2, 1, 5, 2), **strip) for mesh in flat),
                    *(ratios(mesh, peak_of_held_cube(), **held) for mesh in meshes(["Tet", "Hex"], [5]))])

    def test_a_pad_on_a_cold_plate(self):
        # No weight was fitted to this model.
        found = []
        for thickness, pad, conductivity, film in [(3, 10, 200, 5000), (8, 6, 15, 800), (1, 12, 390, 20000)]:
            plate = vem.read(self.drawn(f"""
                Box(1) = {{-20, -20, 0, 40, 40, {thickness}}};
                Rectangle(99) = {{{-pad / 2}, {-pad / 2}, {thickness}, {pad}, {pad}}};
                BooleanFragments{{ Volume{{1}}; Delete; }}{{ Surface{{99}}; Delete; }}"""))
            exact = 1e5 * rise_of_spreader(0.04, thickness / 1000, pad / 1000, conductivity, film, 3)
            settings = dict(Conductivity=str(conductivity), LengthUnit="mm", BoundaryConditions=rows(
                (f"nz > 0.9 && max(abs(x), abs(y)) < {pad / 2}", "Heat Flux", "1e5"),
                ('group("Z min")', "Convection", "0", str(film))))
            found += [ratios(plate, exact, **settings),
                      ratios(vem.merge(plate), exact, [{"Tolerance": 0.1}, {"Tolerance": 0.04}], **settings)]
        self.check("Cold plates", found)

    def drawn(self, geometry):
        (self.folder / "plate.geo").write_text(f'SetFactory("OpenCASCADE");{geometry}\nSave "plate.brep";')
        self.assertEqual(os.spawnlp(os.P_WAIT, "gmsh", "gmsh", "-v", "1", "-0", self.folder / "plate.geo"), 0)
        return self.folder / "plate.brep"

    def test_time_steps_count(self):
        exact = 4 / np.pi * (SIGNS / ODD * np.exp(-(ODD * np.pi)**2 * 0.1)).sum()
        for scheme, most in [("Adaptive", 0.003), ("Backward Euler", 0.1), ("BDF2", 0.1)]:
            step = pv.VEMSolve(Input=pv.VEMTestMesh(Type="Quad", Resolution=8), Order=3, Equation="Transient",
                               EndTime=0.1, TimeSteps=20, TimeScheme=scheme, InitialValue="1", **PLAIN,
                               BoundaryConditions=rows(("abs(nx) > 0.9", "Temperature", "0")))
            grid = output(step, 0, 0.1)
            self.assertLess(abs(field(grid, "uMax") - exact), field(grid, "PeakError"), scheme)
            self.assertLess(field(grid, "PeakError"), most, scheme)

    def test_a_held_peak_is_exact_however_coarse_the_mesh(self):
        step = pv.VEMSolve(Input=pv.VEMTestMesh(Type="Quad", Resolution=12), Order=2, TemperatureUnit="Celsius",
                           **PLAIN, BoundaryConditions=rows(("nx < -0.9", "Temperature", "100"),
                                                            ("1", "Convection", "20", "9")))
        self.assertGreater(field(output(step), "EstimatedError"), 0.01)
        self.assertLess(field(output(step), "PeakError"), 1e-9)
        self.assertRegex(step.Summary, r"^Peak: 100\.0+ ± 0\.0+1\d? °C\n")

    def test_the_summary_rounds_the_error_up_and_the_mark_is_at_the_peak(self):
        step = pv.VEMSolve(Input=pv.VEMTestMesh(Type="Hex", Resolution=4), Order=2, SourceTerm="1000", EstimateError=1)
        grid, mark = output(step), output(step, 4)
        peak, error = map(float, re.match(r"Peak: (\S+) ± (\S+) K\n", step.Summary).groups())
        self.assertAlmostEqual(peak, field(grid, "uMax"), delta=error / 5)
        self.assertTrue(1 <= error / field(grid, "PeakError") < 1.4)
        np.testing.assert_array_equal(points_of(mark)[0], field(grid, "uMaxAt"))
        bounds = np.reshape(mark.GetBounds(), (3, 2))
        self.assertTrue((bounds[:, 0] < 0).all() and (bounds[:, 1] > 1).all())


harness.main()
