"""Clip, Slice, Contour, Probe, Glyph and Save Data on the outputs of VEM Solve."""
import itertools
import math

import numpy as np
from paraview import simple as pv
from vtkmodules import vtkCommonDataModel as cells

import harness
from box_meshes import Box
from harness import cell_array, make_grid, messages, output, point_array, points_of, source_of
from tagged_meshes import tagged_mesh

SLOPE = np.array([1, 0.7, 0.4])
LINEAR = "x + 0.7*y + 0.4*z"


def below(level, power=3):
    """The volume of the unit cube in which the linear function is below the level, or with power 2 its derivative."""
    total = sum((-1) ** sum(corner) * max(0, level - SLOPE @ corner) ** power
                for corner in itertools.product((0, 1), repeat=3))
    return total / math.factorial(power) / SLOPE.prod()


def integral(step, name):
    return cell_array(output(pv.IntegrateVariables(Input=step)), name)[0]


def probe(data, places):
    targets = source_of(make_grid(places, [(cells.VTK_VERTEX, [i]) for i in range(len(places))]))
    return output(pv.ResampleWithDataset(SourceDataArrays=data, DestinationMesh=targets))


def found(samples):
    return np.array([samples.GetPointData().GetArray("vtkValidPointMask").GetTuple1(i) != 0
                     for i in range(samples.GetNumberOfPoints())])


def solve(mesh, value, **settings):
    return pv.VEMSolve(Input=mesh, **{"SourceTerm": "0", "BoundaryValue": value, "SampleField": 1, **settings})


def merged(kind, resolution, **settings):
    return pv.AgglomerateMesh(Input=pv.VEMTestMesh(Type=kind, Resolution=resolution), **settings)


class MergedCells(harness.TestCase):
    def outputs(self):
        for (kind, resolution), order in zip([("Tet", 5), ("Hex", 7), ("Voronoi", 6)], (2, 1, 1)):
            solved = solve(merged(kind, resolution), LINEAR, Order=order)
            for port in (0, 1):
                with self.subTest(kind=kind, port=port):
                    yield pv.OutputPort(solved, port)

    def test_clip_keeps_the_volume_on_its_side(self):
        for data in self.outputs():
            clip = pv.Clip(Input=data, Invert=1)
            clip.ClipType.Origin, clip.ClipType.Normal = [0.913, 0, 0], list(SLOPE)
            # ParaView's own volumes are wrong on concave cells. It may also leave slivers, which we warn of.
            with messages():
                volume = cell_array(output(pv.VEMQuality(Input=clip, WeldPoints=0)), "Measure").sum()
            self.assertAlmostEqual(volume, below(0.913), places=5)
            np.testing.assert_allclose(point_array(output(clip), "u"), points_of(output(clip)) @ SLOPE, atol=1e-6)

    def test_slices_and_contours_have_the_area_of_their_plane(self):
        for data in self.outputs():
            for level in (0.513, 1.07):
                cut = pv.Slice(Input=data)
                cut.SliceType.Origin, cut.SliceType.Normal = [level, 0, 0], list(SLOPE)
                contour = pv.Contour(Input=data, ContourBy=["POINTS", "u"], Isosurfaces=[level], ComputeScalars=1)
                # On polyhedra Contour fills the holes that the plane may have in a cell; see the README.
                for step, slack in ((cut, 1e-6), (contour, 1e-6 if data.Port == 1 else 5e-3)):
                    self.assertAlmostEqual(integral(step, "Area"), np.linalg.norm(SLOPE) * below(level, 2), delta=slack)
                    np.testing.assert_allclose(points_of(output(step)) @ SLOPE, level, atol=1e-5)
                    np.testing.assert_allclose(point_array(output(step), "u"), level, atol=1e-5)

    def test_probes_and_lines_find_every_sample(self):
        places = np.random.default_rng(1).random((200, 3))
        for data in self.outputs():
            line = output(pv.PlotOverLine(Input=data, Point1=places[0], Point2=places[1], Resolution=200))
            for samples in (probe(data, places), line):
                np.testing.assert_allclose(point_array(samples, "u"), points_of(samples) @ SLOPE, atol=1e-6)
                np.testing.assert_allclose(point_array(samples, "Flux") + SLOPE, 0, atol=1e-7)

    def test_probes_in_polyhedra_that_are_not_star_shaped(self):
        places = np.random.default_rng(5).random((500, 3))
        solved = solve(merged("Tet", 5, Method="METIS", TargetPercent=8), LINEAR)
        np.testing.assert_allclose(point_array(probe(solved, places), "u"), places @ SLOPE, atol=1e-7)

    def test_slanted_boundary_cells_take_no_samples_from_the_solid(self):
        grid = tagged_mesh("Tet", 3)
        turn = np.linalg.qr(np.random.default_rng(6).random((3, 3)))[0]
        points_of(grid)[:] = points_of(grid) @ turn
        places = np.random.default_rng(7).random((1500, 3)) @ turn
        for mesh in (source_of(grid), pv.AgglomerateMesh(Input=source_of(grid))):
            np.testing.assert_allclose(point_array(probe(solve(mesh, LINEAR), places), "u"), places @ SLOPE, atol=1e-3)

    def test_slices_along_the_middle_of_voronoi_cells_keep_their_holes(self):
        cut = pv.Slice(Input=merged("Voronoi", 12))
        cut.SliceType.Origin, cut.SliceType.Normal = [0.5] * 3, [1, 0, 0]
        self.assertAlmostEqual(integral(cut, "Area"), 1, places=7)

    def test_a_probe_takes_the_cell_that_holds_it(self):
        for counts in ((9, 9), (6, 6, 6)):
            box = Box(*counts)
            kept = np.flatnonzero((box.centres[:, :2] < 2 / 3).any(axis=1))
            box.cells = [box.cells[i] for i in kept]
            step = pv.AgglomerateMesh(Input=source_of(box.grid()), Method="METIS", TargetPercent=8)
            owners = dict(zip(map(tuple, box.indices[kept]), cell_array(output(step, 1), "AgglomerateId")))
            places = box.centres + 0.04 * np.pad(np.random.default_rng(3).uniform(-1, 1, box.indices.shape),
                                                 ((0, 0), (0, 3 - len(counts))))
            samples = probe(solve(step, LINEAR), places)
            np.testing.assert_array_equal(np.flatnonzero(found(samples)), kept)
            np.testing.assert_array_equal(point_array(samples, "AgglomerateId")[kept], list(owners.values()))
            np.testing.assert_allclose(point_array(samples, "u")[kept], places[kept] @ SLOPE, atol=1e-7)

    def test_clip_makes_no_shards_of_a_mixed_input(self):
        box = Box(4, 4, 4)
        grid = make_grid(box.points, [])
        for index, (kind, ids) in enumerate(box.cells):
            if index % 3:
                grid.InsertNextCell(kind, 8, ids)
                continue
            faces = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
            stream = harness.id_list([6] + [n for face in faces for n in (4, *[ids[i] for i in face])])
            grid.InsertNextCell(cells.VTK_POLYHEDRON, stream)
        for step in (solve(source_of(grid), LINEAR), merged("Tet", 4, TargetPercent=60)):
            clip = pv.Clip(Input=step, Invert=1)
            clip.ClipType.Origin, clip.ClipType.Normal = [0.913, 0, 0], list(SLOPE)
            with messages():
                volume = cell_array(output(pv.VEMQuality(Input=clip, WeldPoints=0)), "Measure").sum()
            self.assertAlmostEqual(volume, below(0.913), places=5)


class OtherCells(harness.TestCase):
    def test_a_turned_image(self):
        for depth in (1, 4):
            image = cells.vtkImageData()
            image.SetDimensions(4, 4, depth)
            image.SetDirectionMatrix(0.8, -0.6, 0, 0.6, 0.8, 0, 0, 0, 1)
            place = np.array([0.8 * 1.3 - 0.6 * 1.6, 0.6 * 1.3 + 0.8 * 1.6, (depth - 1) / 2])
            boxes = pv.AppendDatasets(Input=source_of(image))
            for mesh in (source_of(image), boxes):
                self.assertAlmostEqual(point_array(probe(solve(mesh, LINEAR), [place]), "u")[0], place @ SLOPE)

    def test_bezier_cells(self):
        cubic = np.array([(0, 0, 0), (3, 0, 0), (0, 3, 0), (1, 0, 0), (2, 0, 0), (2, 1, 0), (1, 2, 0), (0, 2, 0),
                          (0, 1, 0), (1, 1, 0)]) / 3
        for kind, nodes, z in [(cells.VTK_BEZIER_TRIANGLE, cubic, 0),
                               (cells.VTK_BEZIER_TETRAHEDRON, cells.vtkQuadraticTetra().GetParametricCoords(), 0.1),
                               (cells.VTK_BEZIER_QUADRILATERAL, cells.vtkBiQuadraticQuad().GetParametricCoords(), 0)]:
            points = np.reshape(nodes, (-1, 3))
            mesh = source_of(make_grid(points, [(kind, range(len(points)))]))
            samples = probe(solve(mesh, "x^2 + x*y", Order=2, SourceTerm="-2"), [(0.4, 0.2, z)])
            self.assertAlmostEqual(point_array(samples, "u")[0], 0.24, places=5)


class Field(harness.TestCase):
    def test_a_saved_field_is_probed_as_well_as_the_first(self):
        places = np.random.default_rng(4).random((300, 3))
        for (kind, resolution), order in zip([("Tet", 4), ("Hex", 6), ("Voronoi", 5)], (3, 1, 2)):
            field = pv.OutputPort(solve(merged(kind, resolution), "sin(3*x) * y + z", Order=order), 1)
            path = str(self.folder / f"{kind}.vtu")
            pv.SaveData(path, field, DataMode="Binary")
            samples = probe(pv.OpenDataFile(path), places)
            self.assertTrue(found(samples).all())
            np.testing.assert_allclose(point_array(samples, "u"), point_array(probe(field, places), "u"), atol=1e-4)

    def test_flux_follows_a_conductivity_that_varies(self):
        solved = solve(merged("Quad", 8), "x + y", Order=3, Conductivity="1 + x*y", SourceTerm="-x - y")
        x, y, _ = points_of(output(solved, 1)).T
        np.testing.assert_allclose(point_array(output(solved, 1), "Flux"), np.outer(1 + x * y, [-1, -1, 0]), atol=1e-8)

    def test_flux_and_temperature_jump_where_they_should(self):
        box = Box(6, 6, 2)
        mesh = pv.AgglomerateMesh(Input=source_of(box.grid(part=np.int32(box.centres[:, 1] > 0.5))))
        sides = [(0.3, 0.499, 0.4), (0.3, 0.501, 0.4)]
        along = solve(mesh, "x", Order=2, Conductivity="part ? 100 : 1")
        np.testing.assert_allclose(point_array(probe(pv.OutputPort(along, 1), sides), "Flux")[:, 0], [-1, -100])
        rows = ["ny < -0.9", "Temperature", "0", "", "ny > 0.9", "Temperature", "2", "",
                "part == 0", "Contact", "", "1"]
        across = solve(mesh, "0", Order=2, BoundaryConditions=rows, Elsewhere="Insulated")
        np.testing.assert_allclose(point_array(probe(pv.OutputPort(across, 1), sides), "u"), [0.499, 1.501])

    def test_at_order_one_it_holds_the_heat_of_the_cells(self):
        for mesh in (merged("Tri", 10), merged("Hex", 6), merged("Quad", 14, Method="METIS", TargetPercent=8)):
            solved = solve(pv.VEMQuality(Input=mesh), "x * y", SourceTerm="9")
            integrals = output(pv.IntegrateVariables(Input=pv.OutputPort(solved, 1)))
            heat = cell_array(output(solved), "uMean") @ cell_array(output(solved), "Measure")
            self.assertAlmostEqual(point_array(integrals, "u")[0], heat, places=11)

    def test_it_says_why_it_is_empty_and_fills_once_it_is_used(self):
        solved = solve(merged("Tri", 6), "x", SampleField=0)
        self.assertIn("Sample Field", harness.field(output(solved, 1), "Summary"))
        pv.Slice(Input=solved)
        self.assertEqual(solved.SampleField, 0)
        self.assertAlmostEqual(integral(pv.OutputPort(solved, 1), "Area"), 1)
        self.assertEqual(solved.SampleField, 1)

    def test_glyph_points_along_the_flux(self):
        solved = solve(merged("Hex", 4), LINEAR)
        solved.UpdatePipeline()
        for port, association in enumerate(["CELLS", "POINTS"]):
            pv.SetActiveSource(solved)
            with messages() as problems:
                arrows = pv.Glyph(Input=pv.OutputPort(solved, port), GlyphMode="All Points")
                self.assertGreater(output(arrows).GetNumberOfCells(), 0)
            self.assertEqual((list(arrows.OrientationArray), problems()), ([association, "Flux"], []))


harness.main()
