"""A test case that solves models from tuples of rows, and expects just the warnings that it is told of."""
from paraview import simple as pv

import harness
from harness import messages, output, rows


class SolvingCase(harness.TestCase):
    def step(self, mesh, table, **settings):
        return pv.VEMSolve(Input=mesh, BoundaryConditions=rows(*table),
                           **{"SourceTerm": "0", "Elsewhere": "Insulated", **settings})

    def solved(self, mesh, table, expected=(), time=None, port=0, **settings):
        """`expected` has a pattern for each warning."""
        with messages() as found:
            grid = output(self.step(mesh, table, **settings), port, time)
        self.assertEqual(len(found()), len(expected), found())
        for text, pattern in zip(found(), expected):
            self.assertRegex(text, pattern)
        return grid

    def coarsened(self, mesh):
        """The mesh itself, merged and cut."""
        for name in ("original", "Quality", "Cut"):
            with messages():
                own = mesh if name == "original" else pv.AgglomerateMesh(Input=mesh, Method=name)
                output(own)
            yield name, own
