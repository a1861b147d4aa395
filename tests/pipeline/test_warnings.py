"""An engineer's ordinary models, with default settings: the right value, and a warning only where one is due."""
import numpy as np
from paraview import simple as pv

import harness
from box_meshes import Box
from harness import field, messages, output, point_array, source_of

ACROSS = ["nx < -0.9", "Dirichlet", "1", "", "nx > 0.9", "Dirichlet", "0", ""]
RIM = ["abs(nz) < 0.5", "Dirichlet", "0", ""]
# Of the unit square with a unit source, from its Fourier series.
PLATE_PEAK = 0.073671


class Warnings(harness.TestCase):
    def solve(self, mesh, rows, warning=None, time=None, **settings):
        settings = {"SourceTerm": "0", "Elsewhere": "Automatic", **settings}
        with messages() as found:
            result = output(pv.VEMSolve(Input=mesh, BoundaryConditions=rows, **settings), 0, time)
        self.assertEqual(len(found()), 1 if warning else 0, found())
        if warning:
            self.assertIn(warning, found()[0])
        return result

    def test_a_solve_that_uses_a_mixed_array(self):
        box = Box(10, 4, 4)
        layer = box.indices[:, 0] == 4
        mesh = source_of(box.grid(k=np.where(layer, 0.04, 400), K=np.c_[np.where(layer, 0.04, 400)] * [1, 2, 3]))
        mixed = pv.AgglomerateMesh(Input=mesh, DetectRegions=0)
        for name in ("k", "K"):
            self.solve(mixed, ACROSS, "Region Arrays", Conductivity=name)
            flow = field(self.solve(pv.AgglomerateMesh(Input=mesh), ACROSS, Conductivity=name), "BoundaryHeatFlow")[0]
            self.assertAlmostEqual(flow, 1 / (0.1 / 0.04 + 0.9 / 400), places=9)
        self.solve(mixed, ACROSS, Conductivity="400")

    def test_a_merged_board_and_a_merged_anisotropic_block_do_not_lock(self):
        board, block = Box(16, 16, 4), Box(16, 16, 6)
        board.points[:, 2] *= 1e-3
        for grid, settings in [(board.grid(k=1.0 + 99 * (board.indices[:, 2] % 2)), dict(SourceTerm="50.5")),
                               (block.grid(k=np.tile([1, 1, 1e6], (len(block.cells), 1))), dict(SourceTerm="1"))]:
            result = self.solve(pv.AgglomerateMesh(Input=source_of(grid)), RIM, Conductivity="k", **settings)
            self.assertAlmostEqual(point_array(result, "u").max() / PLATE_PEAK, 1, delta=0.05)

    def test_the_tutorial(self):
        rows = ["tag == 1", "Neumann", "25 / 0.0004", "", "tag == 2", "Robin", "25", "40"]
        merged = pv.AgglomerateMesh(Input=pv.VEMHeatSink())
        self.solve(merged, rows, "Elsewhere", Conductivity="200", Elsewhere="Boundary Value")
        result = self.solve(merged, rows, Conductivity="200", Order=2, Space="Serendipity")
        self.assertAlmostEqual(point_array(result, "u").max(), 72.8, delta=0.05)
        self.solve(merged, rows, time=10, Conductivity="200", Equation="Heat", Capacity="2700 * 900",
                   InitialValue="25", EndTime=300, TimeSteps=30)


harness.main()
