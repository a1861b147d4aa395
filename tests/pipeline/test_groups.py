"""group("name") on named blocks, assemblies and the files of other codes."""
import json
import subprocess
import unittest
from pathlib import Path

import numpy as np
from paraview import simple as pv
from vtkmodules.vtkCommonDataModel import (VTK_HEXAHEDRON, VTK_QUAD, VTK_VERTEX, vtkDataAssembly,
                                           vtkPartitionedDataSetCollection)

import harness
import named_meshes
from box_meshes import Box, as_blocks
from harness import field, make_grid, messages, output, points_of, source_of
from named_meshes import AREAS, VOLUMES, area_of, multiblock, named_blocks, part
from ranks import clean_environment, mpiexec
from versions import READS_ENSIGHT_POINTS


def volume_of(mesh, text):
    return field(output(pv.VEMSolve(Input=mesh, SourceTerm=text)), "TotalSource")


def tick_all(reader, *lists):
    reader.UpdatePipelineInformation()
    for name in lists:
        setattr(reader, name, list(getattr(reader, name).Available))
    return reader


class Groups(harness.TestCase):
    def check(self, mesh, areas, volumes):
        """As read, and after each filter and a file."""
        with messages():
            merged = pv.AgglomerateMesh(Input=pv.VEMQuality(Input=mesh), TargetPercent=5)
            self.assertLess(field(output(merged), "CellCount"), field(output(merged), "InputCellCount") / 2)
            pv.SaveData(str(self.folder / "saved.vtu"), pv.VEMSolve(Input=merged))
            saved = pv.OpenDataFile(str(self.folder / "saved.vtu"))
            for step in (mesh, saved, pv.AgglomerateMesh(Input=saved, TargetPercent=50)):
                for name, area in areas.items():
                    self.assertAlmostEqual(area_of(step, f'group("{name}")'), area, 10, name)
                for name, volume in volumes.items():
                    self.assertAlmostEqual(volume_of(step, f'group("{name}")'), volume, 10, name)

    def test_blocks_and_their_parents(self):
        self.check(source_of(multiblock()), {**AREAS, "sheets": 3, "solids": 6, "*oo*": 2}, {"low": 0.5, "solids": 1})

    def test_both_exodus_readers(self):
        named_meshes.write_exodus(self.folder / "cube.exo")
        files = [str(self.folder / "cube.exo")]
        self.check(tick_all(pv.IOSSReader(FileName=files), "SideSets", "NodeSets"), AREAS, {"high": 0.5})
        legacy = pv.ExodusIIReader(FileName=files)
        tick_all(legacy, "ElementBlocks", "SideSetArrayStatus", "NodeSetArrayStatus")
        self.check(legacy, AREAS, {"high": 0.5})

    def test_exodus_sets_that_share_a_number(self):
        named_meshes.write_exodus(self.folder / "cube.exo", named=False)
        legacy = pv.ExodusIIReader(FileName=[str(self.folder / "cube.exo")])
        tick_all(legacy, "ElementBlocks", "SideSetArrayStatus", "NodeSetArrayStatus")
        self.check(legacy, {"Side Sets/Unnamed set ID: 1": 1, "Node Sets/Unnamed set ID: 1": 0.5}, {})

    def test_cgns_zones(self):
        zones = {name: part(VTK_HEXAHEDRON, cells) for name, cells in VOLUMES.items()}
        zones["roof"] = part(VTK_QUAD, named_meshes.SURFACES["roof"])
        pv.SaveData(str(self.folder / "cube.cgns"), source_of(named_blocks(zones)))
        reader = tick_all(pv.OpenDataFile(str(self.folder / "cube.cgns")), "Bases")
        self.check(reader, {"low": 3, "roof": 1}, {"high": 0.5})

    def test_ensight_parts(self):
        named_meshes.write_ensight(self.folder / "cube.case", READS_ENSIGHT_POINTS)
        areas = {name: area for name, area in AREAS.items() if READS_ENSIGHT_POINTS or name != "window"}
        self.check(pv.OpenDataFile(str(self.folder / "cube.case")), areas, {"high": 0.5})

    def test_openfoam_patches_whichever_are_ticked(self):
        named_meshes.write_openfoam(self.folder / "cube.foam")
        reader = tick_all(pv.OpenDataFile(str(self.folder / "cube.foam")), "MeshRegions")
        self.check(reader, {"floor": 1, "walls": 4}, {"internalMesh": 1})
        reader.MeshRegions = ["internalMesh", "patch/walls"]
        self.assertAlmostEqual(area_of(reader, 'group("walls")'), 4)
        self.assert_fails(pv.VEMSolve(Input=reader, BoundaryValue='group("floor")'), "unticked", '"walls"')

    def test_an_assembly_may_list_a_block_twice(self):
        collection, assembly = vtkPartitionedDataSetCollection(), vtkDataAssembly()
        for index, cells in enumerate(VOLUMES.values()):
            collection.SetPartition(index, 0, part(VTK_HEXAHEDRON, cells))
        assembly.AddDataSetIndex(assembly.AddNode("base", assembly.AddNode("product")), 0)
        steel = assembly.AddNode("steel")
        assembly.SetAttribute(steel, "label", "steel 1.4301")
        for index in (0, 1):
            assembly.AddDataSetIndex(steel, index)
        collection.SetDataAssembly(assembly)
        self.check(source_of(collection), {"base": 3}, {"product": 0.5, "steel 1.4301": 1})

    def test_names_are_text(self):
        names = ['say "t" & <go>', "Kühlkörper 散热器", "a*", "a\\", "a b", " x == 1, it's ", "two\nlines"]
        blocks = named_blocks({name: Box(3, 3, origin=(2 * i, 0, 0)).grid() for i, name in enumerate(names)})
        spelled = [name.replace("\\", "\\\\").replace('"', '\\"').replace("*", "\\*") for name in names]
        self.check(source_of(blocks), {}, {**dict.fromkeys(spelled, 1), "a*": 3})

    def test_grouped_results_keep_their_names(self):
        first, second = (pv.VEMQuality(Input=source_of(named_blocks({name: Box(4, 4, origin=(x, 0, 0)).grid()})))
                         for name, x in [("left", 0), ("right", 2)])
        both = pv.GroupDatasets(Input=[first, second], BlockNames=["one", "two"])
        self.check(both, {"left": 4}, {"right": 1, "two": 1})
        part_of_both = pv.Threshold(Input=pv.VEMQuality(Input=both), Scalars=["CELLS", "BlockId"])
        part_of_both.LowerThreshold = part_of_both.UpperThreshold = 1
        self.assertAlmostEqual(volume_of(part_of_both, 'group("*t")'), 1)

    def test_names_that_were_dropped_get_a_warning(self):
        grids = [output(pv.VEMQuality(Input=source_of(named_blocks({name: Box(2, 2, origin=(x, 0, 0)).grid()}))))
                 for name, x in [("left", 0), ("right", 2)]]
        grids[1].GetFieldData().RemoveArray("GroupNames")
        with messages() as found:
            self.assertAlmostEqual(volume_of(source_of(as_blocks(*grids)), 'group("*")'), 1)
        self.assertEqual(["lost the names" in text for text in found()], [True])

    def test_a_wall_is_set_up_by_name_alone(self):
        with messages():
            merged = source_of(output(pv.AgglomerateMesh(Input=source_of(multiblock()))))
        step = pv.VEMSolve(Input=merged, SourceTerm="0", Conductivity='group("low") ? 1 : 4', Elsewhere="Insulated",
                           BoundaryConditions=['group("sheets") && nz != 0 && z != 0.5', "Dirichlet",
                                               '10 * group("roof")', ""],
                           ExactSolution='group("low") ? 16 * z : 6 + 4 * z')
        with messages() as found:
            self.assertLess(field(output(step), "RelativeErrorL2"), 1e-12)
        self.assertEqual(found(), [])
        step = pv.VEMSolve(Input=merged, Equation="Heat", SourceTerm="0", Elsewhere="Insulated", EndTime=1e6,
                           Capacity='1 + 2 * group("high")', InitialValue='8 * group("high")')
        np.testing.assert_allclose(harness.point_array(output(step, time=1e6), "u"), 6, rtol=1e-6)

    def test_random_node_sets_keep_their_faces_through_a_merge(self):
        random = np.random.default_rng(4)
        box = Box(6, 6, 6)
        floor = np.array([ids[:4] for _, ids in box.cells])[box.indices[:, 2] == 0]
        sets = {f"set {i}": np.flatnonzero((box.points[:, 2] == 0) & (random.random(len(box.points)) < 0.85))
                for i in range(8)}
        blocks = {name: make_grid(box.points[ids], [(VTK_VERTEX, [i]) for i in range(len(ids))])
                  for name, ids in sets.items()}
        self.check(source_of(named_blocks({"body": box.grid(), **blocks})),
                   {name: np.isin(floor, ids).all(axis=1).sum() / 36 for name, ids in sets.items()}, {})

    def test_a_node_set_keeps_faces_that_a_finer_neighbour_hangs_nodes_on(self):
        coarse = Box(2, 2, 2).grid()
        floor = points_of(coarse)[points_of(coarse)[:, 2] == 0]
        blocks = {"coarse": coarse, "fine": Box(4, 4, 4, origin=(1, 0, 0)).grid(),
                  "floor": make_grid(floor, [(VTK_VERTEX, [i]) for i in range(len(floor))])}
        self.check(source_of(named_blocks(blocks)), {"floor": 1}, {})

    def test_mistakes_are_named(self):
        with messages():
            mesh = source_of(output(pv.AgglomerateMesh(Input=source_of(multiblock()))))
        self.assert_fails(pv.VEMSolve(Input=mesh, BoundaryConditions=['group("Rof")', "Dirichlet", "0", ""]),
                          "row 1", 'nearest is "roof"', '"floor", "high", "low", "middle"', "unticked")
        self.assert_fails(pv.VEMSolve(Input=mesh, SourceTerm='group("unread")'), "no such name")
        self.assert_fails(pv.VEMSolve(Input=pv.VEMTestMesh(), SourceTerm='group("a")'), "no named groups")
        with messages() as found:
            self.assertEqual(volume_of(mesh, 'group("roof")'), 0)
        self.assertEqual(["holds no cells" in text for text in found()], [True])

    @unittest.skipUnless(harness.HAS_PETSC, "built without PETSc")
    def test_three_ranks(self):
        named_meshes.write_exodus(self.folder / "cube.exo")
        with messages():
            pv.SaveData(str(self.folder / "cube.vtu"), pv.VEMQuality(Input=source_of(multiblock())))
        (self.folder / "cube.msh").write_bytes(named_meshes.gmsh_cube("4.1", "<"))
        script = Path(__file__).parent / "groups_on_ranks.py"
        command = mpiexec(3, "pvbatch", "--dr", "--symmetric", script, self.folder)
        done = subprocess.run(command, env=clean_environment(), timeout=400, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        for layout, areas in json.loads((self.folder / "areas.json").read_text()).items():
            np.testing.assert_allclose(areas, [*AREAS.values(), 3], rtol=1e-9, err_msg=layout)


harness.main()
