"""One model in the format of each other program gives one answer."""
import unittest

import numpy as np
from paraview import simple as pv

import harness
from foreign_files import MED_WRITER, fluent_bytes, gmsh, write_med
from harness import cell_array, field, messages, output
from solving_case import SolvingCase

# A quarter of a tube in two layers, with radii of 1, 1.5 and 2.
QUARTER = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1.5, 0, 0}; Point(4) = {2, 0, 0};
Point(5) = {0, 1, 0}; Point(6) = {0, 1.5, 0}; Point(7) = {0, 2, 0};
Circle(1) = {2, 1, 5}; Circle(2) = {3, 1, 6}; Circle(3) = {4, 1, 7};
Line(4) = {2, 3}; Line(5) = {3, 4}; Line(6) = {5, 6}; Line(7) = {6, 7};
Curve Loop(1) = {4, 2, -6, -1}; Plane Surface(1) = {1}; Curve Loop(2) = {5, 3, -7, -2}; Plane Surface(2) = {2};
Mesh.MeshSizeMax = 0.4; Mesh.SecondOrderIncomplete = 1; Mesh.SaveElementTagType = 2; Mesh.SaveGroupsOfNodes = 1;
"""
SOLID_GROUPS = """Physical Volume(A) = {1}; Physical Volume(B) = {2};
Physical Surface(C) = Surface In BoundingBox{-1, -1, -1, 1.2, 1.2, 2};
Physical Surface(D) = {Surface In BoundingBox{-1, -1, 0.4, 3, 3, 2}};"""
SHAPES = {
    "tetrahedra": "Extrude {0, 0, 0.5} {Surface{1, 2};}" + SOLID_GROUPS,
    "hexahedra and wedges": "Transfinite Curve{1, 2} = 5; Transfinite Curve{4, 6} = 3; Transfinite Surface{1};"
                            "Recombine Surface{1}; Extrude {0, 0, 0.5} {Surface{1, 2}; Layers{2}; Recombine;}"
                            + SOLID_GROUPS,
    "section": "Physical Surface(A) = {1}; Physical Surface(B) = {2}; "
               "Physical Curve(C) = {1}; Physical Curve(D) = {3};"}
WORDS = {1: "steel", 2: "Lagging", 3: "hot_bore", 4: "air"}
WRITTEN = {"inp": "", "unv": "", "mesh": "", "bdf": "Mesh.BdfFieldFormat = 0;", "nas": "Mesh.BdfFieldFormat = 1;",
           "BDF": "Mesh.BdfFieldFormat = 2;"}


def written(shape):
    """Gmsh 4.8 leaves wedges out of a Medit file, and 4.15 crashes on them."""
    return {extension: options for extension, options in WRITTEN.items()
            if extension != "mesh" or "wedges" not in shape}


class Formats(SolvingCase):
    def write(self, shape, order, has_words=False):
        script = SHAPES[shape]
        for letter, number in zip("ABCD", WORDS):
            script = script.replace(f"({letter})", f'("{WORDS[number]}", {number})' if has_words else f"({number})")
        script += f'Mesh.ElementOrder = {order}; Mesh 3; Save "model.msh";'
        for extension, options in written(shape).items():
            script += f'{options} Save "{extension}.{"bdf" if options else extension}";'
        gmsh(self.folder, QUARTER + script)
        for extension, options in written(shape).items():
            (self.folder / f"{extension}.{'bdf' if options else extension}").rename(self.folder / f"model.{extension}")
        whole, side = ("Surface", "Curve") if shape == "section" else ("Volume", "Surface")
        return WORDS if has_words else {number: f"{whole if number < 3 else side} {number}" for number in WORDS}

    def answer(self, name, groups):
        mesh = pv.OpenDataFile(str(self.folder / name))
        a, b, c, d = (f'group("{group}")' for group in groups.values())
        grid = self.solved(mesh, [(c, "Temperature", "100"), (d, "Convection", "20", "3")], Order=2,
                           Materials=[a, "5", "", "", "7", b, "0.5", "", "", ""])
        return [field(grid, "DOFs"), field(grid, "uMin"), *field(grid, "BoundaryHeatFlow")[:2],
                *field(grid, "BoundaryArea")]

    def test_what_gmsh_writes(self):
        for shape in SHAPES:
            for order, has_words in [(1, False), (2, False), (2, True)]:
                groups = self.write(shape, order, has_words)
                expected = self.answer("model.msh", groups)
                for extension in ["inp", "unv"] if has_words else written(shape):
                    with self.subTest(shape=shape, order=order, extension=extension):
                        # Eight columns hold about six digits.
                        digits = 2e-5 if extension in ("bdf", "nas") else 1e-8
                        np.testing.assert_allclose(self.nodes(f"model.{extension}"), self.nodes("model.msh"), 0, digits)
                        # Rounding picks the diagonal along which a curved rectangle is cut.
                        if order == 1 or "wedges" not in shape:
                            np.testing.assert_allclose(self.answer(f"model.{extension}", groups), expected, digits)

    def nodes(self, name):
        """Those of each cell in their order, with the cells in that of their centres."""
        grid = output(pv.OpenDataFile(str(self.folder / name)))
        cells = [harness.points_of(grid.GetCell(i)).copy() for i in range(grid.GetNumberOfCells())]
        # Nastran's bars have just their ends.
        cells = [nodes[:2] if grid.GetCell(i).GetCellDimension() == 1 else nodes for i, nodes in enumerate(cells)]
        return np.concatenate(sorted(cells, key=lambda nodes: nodes.mean(axis=0) @ [1, np.e, np.pi]))

    def test_the_section_has_the_closed_form(self):
        resistance = (np.log(1.5) / 5 + np.log(2 / 1.5) / 0.5 + 1 / (3 * 2)) / (np.pi / 2)
        self.write("section", 2, True)
        grid = self.solved(pv.OpenDataFile(str(self.folder / "model.inp")),
                           [('group("hot_bore")', "Temperature", "100"), ('group("air")', "Convection", "20", "3")],
                           Order=3, Conductivity='group("steel") ? 5 : 0.5')
        self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0] * resistance / 80, 1, 3)

    def test_fluent(self):
        for shape in SHAPES:
            groups = self.write(shape, 1, True)
            grid = output(pv.OpenDataFile(str(self.folder / "model.msh")))
            for is_binary in (False, True):
                (self.folder / "fluent.msh").write_bytes(
                    fluent_bytes(grid, cell_array(grid, "gmsh:physical").tolist(), groups, is_binary))
                np.testing.assert_allclose(self.answer("fluent.msh", groups), self.answer("model.msh", groups), 1e-9)

    def test_fluent_polyhedra(self):
        grid = output(pv.VEMTestMesh(Type="Voronoi", Resolution=4))
        data = fluent_bytes(grid, [26] * grid.GetNumberOfCells(), {26: "foam"})
        (self.folder / "foam.msh").write_bytes(data)
        mesh = pv.OpenDataFile(str(self.folder / "foam.msh"))
        self.assertLess(harness.patch_error(mesh, Order=2), 1e-10)
        self.assertAlmostEqual(field(output(pv.VEMSolve(Input=mesh, SourceTerm='group("foam")')), "TotalSource"), 1, 12)
        (self.folder / "cut.msh").write_bytes(data[:len(data) // 2])
        self.assert_fails(pv.OpenDataFile(str(self.folder / "cut.msh")), "line", "cut short")

    @unittest.skipUnless(MED_WRITER.exists(), "built without the MED library")
    def test_med(self):
        for shape, order in [("tetrahedra", 1), ("tetrahedra", 2), ("hexahedra and wedges", 2)]:
            groups = self.write(shape, order, True)
            path = self.folder / f"{len(shape)}_{order}.med"
            write_med(path, output(pv.OpenDataFile(str(self.folder / "model.msh"))), groups)
            np.testing.assert_allclose(self.answer(path.name, groups), self.answer("model.msh", groups), 1e-9)
        whole, chance = path.read_bytes(), np.random.default_rng(1)
        path.write_bytes(whole[:len(whole) // 2])
        self.assert_fails(pv.OpenDataFile(str(path)), "Cannot read")
        for trial in range(10):
            damaged = np.frombuffer(whole, np.uint8).copy()
            damaged[chance.integers(8, 4000, 30)] = 255
            path.write_bytes(damaged.tobytes())
            with messages() as found:
                cells = output(pv.OpenDataFile(str(path))).GetNumberOfCells()
            self.assertEqual(sum(text.startswith("ERROR") for text in found()), cells == 0, trial)

    def test_avs_files_are_left_to_paraview(self):
        (self.folder / "avs.inp").write_text("# AVS\n3 1 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n1 1 tri 1 2 3\n")
        self.assertIn("AVS", pv.OpenDataFile(str(self.folder / "avs.inp")).GetXMLName())


harness.main()
