"""STEP, IGES and BREP files, and the unit of length."""
import os
import re
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np
from paraview import simple as pv

import harness
from foreign_files import gmsh
from harness import field, messages, output
from solving_case import SolvingCase

# In millimetres: a wire of radius 2 in a sheath of radius 5, both 10 long. The bore is cut with a tool of its own,
# since Gmsh 4.11 writes solids that share a face as one product.
CABLE = """Cylinder(1) = {0, 0, 0, 0, 0, 10, 2}; Cylinder(2) = {0, 0, 0, 0, 0, 10, 5};
Cylinder(4) = {0, 0, -1, 0, 0, 12, 2}; BooleanDifference(3) = {Volume{2}; Delete;}{Volume{4}; Delete;};"""
PEAK = 20 + 3 / (2 * np.pi * 0.01) * (1 / (0.005 * 500) + np.log(2.5) / 4 + 1 / (2 * 10))
COOLED = [("abs(nz) < 0.5", "Convection", "20", "500")]


def heated(wire):
    return dict(Materials=[f'group("{wire}")', "10", "", "", "3"], Conductivity="4", Order=2)


class CadCase(SolvingCase):
    def drawn(self, drawing, name="part.step"):
        gmsh(self.folder, f'{drawing} Save "{name}";')
        return self.folder / name

    def named(self, path, *names):
        text = path.read_text()
        for number, name in enumerate(names, 1):
            text = re.sub(rf"'Open CASCADE STEP translator [\d.]+ 1\.{number}'", f"'{name}'", text)
        path.write_text(text)
        return path

    def volume(self, mesh, where="1"):
        with messages():
            return field(output(pv.VEMSolve(Input=mesh, SourceTerm=where, LengthUnit="m")), "TotalSource")


class Meshing(CadCase):
    def test_solids_are_joined_and_keep_their_names_and_their_unit(self):
        mesh = pv.OpenDataFile(str(self.named(self.drawn(CABLE), "wire", "100% sheath")))
        self.assertAlmostEqual(self.volume(mesh, 'group("100% sheath")') / (210 * np.pi), 1, 3)
        for name, own in self.coarsened(mesh):
            with self.subTest(name), messages():
                step = self.step(own, COOLED, **{**heated("wire"), "Order": 3})
                self.assertAlmostEqual(field(output(step), "uMax"), PEAK, delta=0.05)
                self.assertIn("10 mm across", step.Summary)

    def test_each_face_is_a_group(self):
        mesh = pv.OpenDataFile(str(self.drawn("Box(1) = {0, 0, 0, 10, 20, 30};")))
        table = [(f'group("Face {face}")', "Temperature", "0") for face in range(1, 7)]
        areas = field(self.solved(mesh, table), "BoundaryArea")
        np.testing.assert_allclose(sorted(areas), 1e-6 * np.array([0, 200, 200, 300, 300, 600, 600]), 1e-12)

    def test_brep_has_no_unit(self):
        mesh = pv.OpenDataFile(str(self.drawn(CABLE, "part.brep")))
        self.assertFalse(output(mesh).GetFieldData().HasArray("LengthUnit"))
        grid = self.solved(mesh, COOLED, LengthUnit="mm", **heated("Solid 1"))
        self.assertAlmostEqual(field(grid, "uMax"), PEAK, delta=0.05)

    def test_a_file_keeps_its_own_unit(self):
        path = self.drawn("Box(1) = {0, 0, 0, 0.1, 0.2, 0.3};")
        path.write_text(path.read_text().replace("SI_UNIT(.MILLI.,.METRE.)", "SI_UNIT($,.METRE.)"))
        grid = output(pv.OpenDataFile(str(path)))
        self.assertEqual(field(grid, "LengthUnit"), "m")
        np.testing.assert_allclose(grid.GetBounds(), [0, 0.1, 0, 0.2, 0, 0.3], atol=1e-14)

    def test_faces_that_close_are_a_solid(self):
        (self.folder / "cube.igs").write_text(iges_cube(2))
        mesh = pv.OpenDataFile(str(self.folder / "cube.igs"))
        self.assertEqual(field(output(mesh), "LengthUnit"), "in")
        self.assertAlmostEqual(self.volume(mesh), 8, 9)

    def test_a_flat_face_is_a_section(self):
        with messages() as found:
            mesh = pv.OpenDataFile(str(self.drawn("Disk(1) = {0, 0, 0, 3};")))
            output(mesh)
        self.assertRegex("".join(found()), "no solid")
        self.assertAlmostEqual(self.volume(mesh) / (9 * np.pi), 1, 5)

    def test_the_smaller_of_two_solids_keeps_their_overlap(self):
        for start, left in [(8, 992), (3, 984)]:
            with messages() as found:
                drawing = f"Box(1) = {{0, 0, 0, 10, 10, 10}}; Box(2) = {{{start}, 4, 4, 4, 2, 2}};"
                mesh = pv.OpenDataFile(str(self.named(self.drawn(drawing), "block", "pin")))
                output(mesh)
            self.assertRegex("".join(found()), r"overlap.*\(block\)")
            self.assertAlmostEqual(self.volume(mesh, 'group("block")'), left, 9)
            self.assertAlmostEqual(self.volume(mesh, 'group("pin")'), 16, 9)

    def test_size_and_curvature_can_be_chosen(self):
        path = str(self.drawn("Box(1) = {0, 0, 0, 10, 10, 10};"))
        coarse, fine = (output(pv.VEMCADReader(FileName=path, MeshSize=size, Curved=0)) for size in (4, 1))
        self.assertGreater(fine.GetNumberOfCells(), 8 * coarse.GetNumberOfCells())
        self.assertEqual(fine.GetMaxCellSize(), 4)
        self.assert_fails(pv.VEMCADReader(FileName=path, MeshSize=0.002), "file's unit", "17.32 across")
        self.assert_fails(pv.VEMCADReader(FileName=path, MeshSize=-1), "MeshSize")


def iges_cube(side):
    """Six bilinear patches, in inches."""
    entries, parameters = [], []
    for axis in range(3):
        for level in (0, side):
            corners = np.roll([[level, u, v] for v in (0, side) for u in (0, side)], axis, 1).ravel()
            lines = ["128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,",
                     ",".join(f"{x}." for x in corners) + ",0.,1.,0.,1.;"]
            entries += ["".join(f"{v:8}" for v in (128, len(parameters) + 1, 0, 0, 0, 0, 0, 0)) + "00000000",
                        "".join(f"{v:8}" for v in (128, 0, 0, 2, 0))]
            parameters += [f"{line:64}{len(entries) - 1:8}" for line in lines]
    sections = {"S": [""], "G": ["1H,,1H;,3Ha,b,1Hc,1Hd,1He,32,38,6,308,15,1Hf,1.,1,4HINCH,1,1.,",
                                 "15H20260101.000000,1.E-6,10.,1Hg,1Hh,11,0;"], "D": entries, "P": parameters}
    sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
    return "".join(f"{line:72}{letter}{number:7}\n" for letter, lines in sections.items()
                   for number, line in enumerate(lines, 1))


class Safety(CadCase):
    def setUp(self):
        super().setUp()
        self.part = self.drawn("Box(1) = {0, 0, 0, 10, 10, 10};")
        self.scratch = Path(tempfile.mkdtemp(dir=self.folder))
        changed = mock.patch.dict(os.environ, TMPDIR=str(self.scratch), HOME=str(self.folder))
        changed.start()
        self.addCleanup(changed.stop)

    def tearDown(self):
        self.assertEqual(list(self.scratch.iterdir()), [])
        self.assertFalse((self.folder / "ran").exists())

    def test_nothing_in_or_beside_the_file_is_run(self):
        script = f'Printf("ran") > "{self.folder}/ran";\n'
        for name in ("part.step.opt", "part.opt", ".gmshrc", ".gmsh-options"):
            (self.folder / name).write_text(script)
        odd = self.part.rename(self.folder / 'a"; Exit; $(b).step')
        (self.folder / f"{odd.name}.opt").write_text(script)
        self.assertAlmostEqual(self.volume(pv.OpenDataFile(str(odd))), 1000, 9)
        for name, start in [("a.step", "// ISO-10303-21; END-ISO-10303-21;"), ("a.brep", "// CASCADE Topology"),
                            ("a.igs", f"{'//':72}S")]:
            (self.folder / name).write_text(f"{start}\n{script}")
            self.assert_fails(pv.OpenDataFile(str(self.folder / name)), name)

    def test_a_file_that_is_cut_short(self):
        self.part.write_text(self.part.read_text()[:3000])
        self.assert_fails(pv.OpenDataFile(str(self.part)), "cut short")

    def with_gmsh(self, commands):
        (self.folder / "gmsh").write_text(f"#!/bin/sh\n{commands}\n")
        (self.folder / "gmsh").chmod(0o755)
        os.environ["PATH"] = f"{self.folder}:{os.environ['PATH']}"

    def test_a_missing_or_crashing_gmsh(self):
        self.with_gmsh("kill -SEGV $$")
        self.assert_fails(pv.OpenDataFile(str(self.part)), "crashed")
        os.environ["PATH"] = str(self.scratch)
        self.assert_fails(pv.OpenDataFile(str(self.part)), "gmsh", "PATH")

    def test_an_abort_leaves_no_process(self):
        note = self.folder / "child"
        self.with_gmsh(f"sleep 600 &\necho $! > {note}.new\nmv {note}.new {note}\nwait")
        mesh = pv.VEMCADReader(FileName=str(self.part))
        reader = mesh.GetClientSideObject()
        reader.AddObserver("ProgressEvent", lambda *_: reader.SetAbortExecute(note.exists()))
        with messages() as found:
            output(mesh)
        self.assertIn("Aborted", found()[0])
        # Where nothing reaps orphans it stays as a zombie, which has no program.
        program = Path(f"/proc/{note.read_text().strip()}/exe")
        # A process that is killed ends only when it next gets a core.
        deadline = time.monotonic() + 30
        while program.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertFalse(program.exists())


class Units(CadCase):
    ROWS = [("nx < -0.9", "Temperature", "100"), ("nx > 0.9", "Convection", "0", "2000")]

    def plate(self):
        plate = pv.Transform(Input=pv.VEMTestMesh(Type="Hex", Resolution=3))
        plate.Transform.Scale = [100, 50, 2]
        return plate

    def test_results_are_si_and_places_are_the_mesh_s(self):
        step = self.step(self.plate(), self.ROWS, Conductivity="200", LengthUnit="mm", SampleField=1,
                         ExactSolution="100 - x / 2", ExactGradient=["-0.5", "0", "0"])
        grid, detail, faces = (output(step, port) for port in range(3))
        np.testing.assert_allclose(field(grid, "BoundaryHeatFlow"), [10, -10, 0], atol=1e-9)
        np.testing.assert_allclose(field(grid, "BoundaryArea")[:2], 1e-4)
        np.testing.assert_allclose(harness.cell_array(grid, "Flux")[:, 0], 1e5)
        np.testing.assert_allclose(harness.point_array(detail, "Flux")[:, 0], 1e5)
        self.assertAlmostEqual(harness.cell_array(faces, "HeatFlux").max() / 1e5, 1)
        self.assertLess(field(grid, "RelativeErrorH1"), 1e-9)
        for own in (grid, detail, faces):
            np.testing.assert_allclose(own.GetBounds(), [0, 100, 0, 50, 0, 2])
        self.assertAlmostEqual(field(self.solved(step, self.ROWS, Conductivity="200"), "BoundaryHeatFlow")[0], 10)

    def test_a_large_model_without_a_unit_gets_a_hint(self):
        for mesh, unit, hints in [(self.plate(), "Automatic", True), (self.plate(), "m", False),
                                  (pv.VEMTestMesh(), "Automatic", False)]:
            self.assertEqual("millimetres" in field(self.solved(mesh, self.ROWS, LengthUnit=unit), "Summary"), hints)

    def test_the_file_s_unit_passes_through_blocks_and_is_doubted_after_scaling(self):
        mesh = pv.OpenDataFile(str(self.drawn("Box(1) = {0, 0, 0, 100, 50, 2};")))
        grid = self.solved(pv.GroupDatasets(Input=[mesh]), self.ROWS, Conductivity="200")
        self.assertAlmostEqual(field(grid, "BoundaryHeatFlow")[0], 10)
        scaled = pv.Transform(Input=mesh)
        scaled.Transform.Scale = [0.001] * 3
        self.solved(scaled, self.ROWS, ["0.001 times the size"])
        other = pv.VEMSolve(Input=pv.VEMTestMesh(Type="Hex", Resolution=2), LengthUnit="in")
        self.assert_fails(self.step(pv.GroupDatasets(Input=[mesh, other]), self.ROWS), "different units")


harness.main()
