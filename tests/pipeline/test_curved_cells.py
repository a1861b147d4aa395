"""ParaView's own tools on outputs that have cells of order 2."""
import itertools

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import (VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON, VTK_QUADRATIC_LINEAR_WEDGE,
                                           VTK_VERTEX, vtkGenericCell)

import harness
from gmsh_files import SHAPES, Entity, gmsh_bytes
from harness import cell_array, make_grid, messages, output, point_array, source_of
from versions import SIZES_QUADRATIC_HEXAHEDRA

EXACT = "1 + x - 2*y + 4*z"
EDGE, TRIANGLE, TETRAHEDRON = 8, 9, 11


class CurvedCells(harness.TestCase):
    def solved(self, points, entities):
        (self.folder / "mesh.msh").write_bytes(gmsh_bytes("4.1", None, points, entities))
        step = pv.VEMSolve(Input=pv.OpenDataFile(str(self.folder / "mesh.msh")), SourceTerm="0", BoundaryValue=EXACT)
        with messages():
            step.UpdatePipeline()
        return step

    def test_boundary_cells_take_no_sample_from_the_solids(self):
        cube = output(pv.VEMTestMesh(Type="Tet", Resolution=3))
        # Turned, so that the box round each boundary cell reaches into the solids.
        turn = np.linalg.qr([[1, 2, 3], [3, 1, 2], [-2, 3, 1]])[0]
        corners = harness.points_of(cube)
        solids = [[cube.GetCell(i).GetPointId(j) for j in range(4)] for i in range(cube.GetNumberOfCells())]
        points, middles = list(corners @ turn), {}

        def raised(ids, edges):
            for pair in (frozenset(ids[int(end)] for end in edge) for edge in edges.split()):
                if pair not in middles:
                    middles[pair] = len(points)
                    points.append(np.mean([points[end] for end in pair], axis=0))
                ids = [*ids, middles[pair]]
            return ids

        def on_sides(size, sides):
            parts = {part for solid in solids for part in itertools.combinations(sorted(solid), size)}
            return [part for part in sorted(parts) if (np.ptp(corners[list(part)], axis=0) == 0).sum() >= sides]

        entities = [Entity(1, [1], EDGE, [raised(ids, "01") for ids in on_sides(2, 2)]),
                    Entity(2, [1], TRIANGLE, [raised(ids, "01 12 20") for ids in on_sides(3, 1)]),
                    Entity(3, [1], TETRAHEDRON, [raised(ids, "01 12 20 03 23 13") for ids in solids])]
        places = np.random.default_rng(3).uniform(0.01, 0.99, (3000, 3)) @ turn
        probes = source_of(make_grid(places, [(VTK_VERTEX, [i]) for i in range(len(places))]))
        solved = self.solved(np.array(points).tolist(), entities)
        probed = output(pv.ResampleWithDataset(SourceDataArrays=solved, DestinationMesh=probes))
        self.assertEqual(np.count_nonzero(point_array(probed, "vtkValidPointMask")), len(places))
        # VTK finds a place in a quadratic cell to 1e-4 of its size, and u changes by up to 3 across one.
        np.testing.assert_allclose(point_array(probed, "u"), 1 + places @ [1, -2, 4], atol=3e-4)

    def test_integrals_over_each_solid(self):
        for types, dimension, measure, corners, between in SHAPES:
            points = corners + [np.mean([corners[int(i)] for i in ends], axis=0) for ends in between.split()]
            centre = (0.5, 0.5, 0.25) if len(corners) == 5 else np.mean(corners, axis=0)
            for kind, nodes in types.items() if dimension == 3 else ():
                with self.subTest(kind):
                    solved = self.solved(points, [Entity(3, [], kind, [range(nodes)])])
                    with messages() as found:
                        read = output(pv.IntegrateVariables(Input=solved.Input))
                        integrals = output(pv.IntegrateVariables(Input=solved))
                        sizes = output(pv.CellSize(Input=solved))
                    self.assertAlmostEqual(cell_array(integrals, "Volume")[0], measure)
                    self.assertAlmostEqual(cell_array(read, "Volume")[0], measure)
                    if SIZES_QUADRATIC_HEXAHEDRA or nodes not in (20, 27):
                        self.assertAlmostEqual(cell_array(sizes, "Volume")[0], measure)
                    self.assertAlmostEqual(point_array(integrals, "u")[0], measure * (1 + np.dot(centre, [1, -2, 4])))
                    self.assertEqual(found(), [])

    def test_volumes_of_solids_that_gmsh_lacks(self):
        for kind, nodes, volume in [(VTK_BIQUADRATIC_QUADRATIC_HEXAHEDRON, 24, 1),
                                    (VTK_QUADRATIC_LINEAR_WEDGE, 12, 0.5)]:
            cell = vtkGenericCell()
            cell.SetCellType(kind)
            points = np.reshape(cell.GetRepresentativeCell().GetParametricCoords(), (nodes, 3))
            with self.subTest(kind), messages():
                scored = pv.VEMQuality(Input=source_of(make_grid(points, [(kind, range(nodes))])))
                integrals = output(pv.IntegrateVariables(Input=scored))
                # Which way a wedge turns depends on the version of VTK.
                self.assertAlmostEqual(abs(cell_array(integrals, "Volume")[0]), volume)


harness.main()
