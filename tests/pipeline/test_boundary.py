"""The output Boundary, the summary of rows, the preview, and faces that were selected."""
import re

import numpy as np
from paraview import simple as pv

import harness
from box_meshes import Box
from harness import cell_array, field, messages, output, point_array, points_of, source_of

BAR = ["nx < -0.9", "Temperature", "10", "", "nx > 0.9", "Convection", "1", "2"]


def measures_and_centres(grid):
    """Of segments or convex polygons."""
    points, measures, centres = points_of(grid), [], []
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        corners = points[[cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]]
        rays = corners[1:] - corners[0]
        measures.append(np.linalg.norm(rays[0] if len(rays) == 1 else np.cross(rays[:-1], rays[1:]).sum(axis=0) / 2))
        centres.append(corners.mean(axis=0))
    return np.array(measures), np.array(centres)


def by_row(step, weights=1):
    """Sums over the faces of each row, with the rest last."""
    faces = output(step, 2)
    rows = len(step.BoundaryConditions) // 4 + 1
    return np.roll(np.bincount(cell_array(faces, "Row"), weights * measures_and_centres(faces)[0], rows), -1)


def solve(mesh, rows, **settings):
    return pv.VEMSolve(Input=mesh, BoundaryConditions=rows, **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})


def merged(kind, resolution, **settings):
    return pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type=kind, Resolution=resolution), **settings)


class Faces(harness.TestCase):
    def test_a_bar(self):
        for kind, order, sides in [("Tri", 1, 2), ("Tet", 2, 4), ("Voronoi", 3, 4)]:
            step = solve(merged(kind, 5), BAR, Order=order, Space="Serendipity")
            faces = output(step, 2)
            np.testing.assert_allclose(point_array(faces, "u"), 10 - 6 * points_of(faces)[:, 0])
            np.testing.assert_allclose(cell_array(faces, "HeatFlux"), np.array([0, 6, -6])[cell_array(faces, "Row")])
            for areas in (by_row(step), field(faces, "BoundaryArea"), field(output(step), "BoundaryArea")):
                np.testing.assert_allclose(areas, [1, 1, sides])
            self.assertIn("Row 1: area 1, heat 6, mean 10\nRow 2: area 1, heat -6, mean 4\n"
                          f"The rest: area {sides}, heat 0, mean 7\n", step.Summary)

    def test_temperature_rows_that_meet_each_get_their_own_heat(self):
        exact = "x + 2*y + 3*z"
        rows = ["nx > 0.9", "Temperature", exact, "", "ny > 0.9", "Temperature", exact, ""]
        for order in (1, 2):
            step = solve(merged("Tet", 4), rows, Order=order, Elsewhere="Boundary Value", BoundaryValue=exact)
            np.testing.assert_allclose(field(output(step), "BoundaryHeatFlow"), [1, 2, -3])
            centres = measures_and_centres(output(step, 2))[1]
            normals = np.isclose(centres, 1) * 1.0 - np.isclose(centres, 0)
            np.testing.assert_allclose(cell_array(output(step, 2), "HeatFlux"), normals @ [1, 2, 3])

    def test_the_faces_add_up_to_the_rows_at_any_time(self):
        rows = ["nx < -0.9", "Temperature", "y * t", "", "nz > 0.9 && x < 0.37", "Power", "3 * t", "",
                "nx > 0.9", "Convection", "t", "1 + y", "ny > 0.9", "Heat Flux", "x * z", ""]
        step = solve(merged("Hex", 5), rows, Order=2, SourceTerm="x", Equation="Transient", TimeSteps=4)
        for time in (1, 0.5):
            flows = field(output(step, 0, time), "BoundaryHeatFlow")
            np.testing.assert_allclose(by_row(step, cell_array(output(step, 2, time), "HeatFlux")), flows, atol=1e-10)
            np.testing.assert_allclose(flows[1], 3 * time)
            self.assertLess(abs(field(output(step), "HeatImbalance")), 1e-10)
        np.testing.assert_allclose(by_row(step), [1, 0.37, 1, 1, 2.63], rtol=1e-4)

    def test_radiation_adds_to_the_row_under_it(self):
        rows = ["nx < -0.9", "Power", "2000", "", "nx > 0.9", "Convection", "300", "10",
                "nx > 0.9", "Radiation", "300", "1"]
        step = solve(merged("Quad", 6), rows, Conductivity="50")
        faces = output(step, 2)
        np.testing.assert_allclose(cell_array(faces, "HeatFlux"), np.array([0, 2000, -2000])[cell_array(faces, "Row")])
        heat, mean = map(float, re.search(r"Row 3: area 1, heat (\S+), mean (\S+)", step.Summary).groups())
        self.assertAlmostEqual(heat, 5.670374419e-8 * (300 ** 4 - mean ** 4), delta=1)

    def test_a_body_of_revolution(self):
        rows = ["ny < -0.9", "Temperature", "0", "", "ny > 0.9", "Heat Flux", "2", ""]
        step = solve(merged("Quad", 6), rows, Axisymmetric=1, Order=2)
        np.testing.assert_allclose(field(output(step), "BoundaryArea"), np.pi * np.array([1, 1, 2]))
        faces = output(step, 2)
        np.testing.assert_allclose(cell_array(faces, "HeatFlux"), np.array([0, -2, 2])[cell_array(faces, "Row")])
        self.assertIn("The rest: area 6.283, heat 0, mean 1\n", step.Summary)

    def test_a_contact(self):
        box = Box(4, 2, 2)
        step = solve(source_of(box.grid(part=np.int32(box.centres[:, 0] > 0.5))),
                     BAR + ["part == 0", "Contact", "", "2"])
        faces = output(step, 2)
        np.testing.assert_allclose(by_row(step), [1, 1, 1, 4])
        np.testing.assert_allclose(cell_array(faces, "HeatFlux")[cell_array(faces, "Row") == 3], 4.5)


class Preview(harness.TestCase):
    def test_it_needs_no_values_and_solves_nothing(self):
        rows = ["nx < -0.9 && y < 0.5", "Power", "", "", "nx > 0.9", "Convection", "", ""]
        step = solve(source_of(Box(4, 4, 4).grid()), rows, PreviewOnly=1, Conductivity="-1")
        with messages() as found:
            np.testing.assert_allclose(by_row(step), [0.5, 1, 4.5])
        self.assertEqual(found(), [])
        self.assertEqual(output(step).GetNumberOfCells(), 0)
        self.assertIn("Row 1: area 0.5\nRow 2: area 1\nThe rest: area 4.5", step.Summary)
        step.BoundaryConditions = ["1", "", "", ""]
        self.assert_fails(step, "row 1 has no type")


class Selections(harness.TestCase):
    def test_shapes_take_the_faces_on_them_in_any_mesh(self):
        rows = ["ny < -0.9", "Temperature", "0", "", 'group("top")', "Heat Flux", "1", ""]
        step = solve(source_of(Box(4, 4).grid()), rows, Selections=["top", "2 1 0 1 0 0.5 1 0 2 0 1", "unused", "?"])
        for counts in ((4, 4), (8, 2)):
            step.Input = source_of(Box(*counts).grid())
            with messages() as found:
                np.testing.assert_allclose(field(output(step), "BoundaryHeatFlow"), [-0.5, 0.5, 0])
            self.assertEqual(found(), [])
        step.Input = source_of(Box(3, 3).grid())
        with messages() as found:
            output(step)
        self.assertIn("Select them again", found()[0])
        step.Selections = ["top", "3 1 0 0"]
        self.assert_fails(step, 'selection "top"')


harness.main()
