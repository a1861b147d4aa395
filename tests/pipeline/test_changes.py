"""A filter whose settings change gives what a new one gives, and repeats no more work than it must."""
import random

import numpy as np
from paraview import simple as pv

import harness
from box_meshes import Box
from harness import cell_array, field, messages, output, point_array, source_of


def rows(temperature="1", power="2", ambient="0", film="3", where="nz > 0.9", flux="0", last="Insulated"):
    return ["nx < -0.9", "Temperature", temperature, "", where, "Power", power, "",
            "nx > 0.9", "Convection", ambient, film, "ny > 0.9", "Heat Flux", flux, "",
            "part == 0", last, "300", "0.5"]


# The first value of each is where a walk starts.
CHOICES = {
    "BoundaryConditions": [rows(), rows(temperature="y + t"), rows(power="5 * (1 + t)"), rows(ambient="z"),
                           rows(film="1"), rows(where="nz < -0.9"), rows(flux="x"), rows(last="Contact"),
                           rows("4", last="Contact"), rows(flux="1 - T()")],
    "Materials": [["part == 1", "2", "", "", "1"], ["part == 1", "2", "", "x", "3"], ["part == 1", "5", "2", "", ""]],
    "SourceTerm": ["0", "y", "t"], "Conductivity": ["1", "1 + t"], "Reaction": ["0", "1"], "Capacity": ["1", "2"],
    "Elsewhere": ["Insulated", "Boundary Value"], "BoundaryValue": ["1", "z"], "InitialValue": ["0", "x"],
    "Equation": ["Steady", "Transient"], "EndTime": [1, 2], "TimeScheme": ["Backward Euler", "BDF2"], "Order": [2, 1],
    "Space": ["Serendipity", "Full"], "SampleField": [0, 1], "EstimateError": [0, 1], "ExactSolution": ["", "x"],
    "EstimateCondition": [0, 1], "PreviewOnly": [0, 1, 0],
}
WORK_DONE = ("AssemblySeconds", "SolveSeconds", "Iterations", "Residual", "Factorizations")
# Some of these models do not vary along y, so rounding picks one of several peaks.
AMBIGUOUS = ("uMaxAt",)


def assembly():
    box = Box(4, 3, 3)
    return pv.AgglomerateMesh(Input=source_of(box.grid(part=np.int32(box.centres[:, 0] > 0.5))), TargetPercent=50)


def results(step, time):
    found = {}
    for port in range(3):
        grid = output(step, port, time)
        for data in (grid.GetPointData(), grid.GetCellData(), grid.GetFieldData()):
            for array in filter(None, map(data.GetArray, range(data.GetNumberOfArrays()))):
                if array.GetName() not in WORK_DONE + AMBIGUOUS:
                    found[port, array.GetName()] = harness.vtk_to_numpy(array).copy()
    return found


class Changes(harness.TestCase):
    def test_any_walk_through_the_settings_ends_where_a_new_filter_does(self):
        mesh = assembly()
        for seed, solver in enumerate(["Direct", "Iterative"]):
            chance = random.Random(seed)
            settings = {name: values[0] for name, values in CHOICES.items()}
            step = pv.VEMSolve(Input=mesh, TimeSteps=3, LinearSolver=solver, **settings)
            for _ in range(60):
                name = chance.choice(list(CHOICES) + ["BoundaryConditions"] * 6)
                settings[name], time = chance.choice(CHOICES[name]), chance.choice([0.4, 1])
                setattr(step, name, settings[name])
                fresh = pv.VEMSolve(Input=mesh, TimeSteps=3, LinearSolver=solver, **settings)
                with messages():
                    got, expected = results(step, time), results(fresh, time)
                self.assertEqual(got.keys(), expected.keys())
                self.assertIn((2, "Row"), expected)
                for key, values in expected.items():
                    np.testing.assert_allclose(got[key], values, atol=1e-7, rtol=1e-6,
                                               err_msg=f"{key} {name} {settings}")
                pv.Delete(fresh)

    def test_outputs_are_added_without_solving(self):
        for settings in ({}, {"Equation": "Transient"}, {"Tolerance": 0.1}, {"Conductivity": "1 + T() / 9"}):
            step = pv.VEMSolve(Input=assembly(), Order=2, BoundaryConditions=rows(), Elsewhere="Insulated", **settings)
            with messages():
                seconds = field(output(step, 0, 1), "SolveSeconds")
                step.SampleField = step.EstimateError = 1
                self.assertGreater(output(step, 1, 1).GetNumberOfCells(), 0)
                self.assertGreater(cell_array(output(step, 0, 1), "ErrorIndicator").sum(), 0)
                for time in (0.3, 0.7, 1):
                    # A clock that ran again would not stop at the very same time.
                    self.assertEqual(field(output(step, 0, time), "SolveSeconds"), seconds)

    def test_warnings_come_again_with_each_answer_that_they_concern(self):
        step = pv.VEMSolve(Input=pv.VEMTestMesh(Resolution=5), Conductivity="x < 0.43 ? 1 : 50",
                           BoundaryConditions=["nx < -0.9", "Heat Flux", "1", "", "0", "Insulated", "", ""])
        for name, value, rest in [("Order", 1, 1), ("SampleField", 1, 1), ("BoundaryValue", "1", 0)]:
            setattr(step, name, value)
            with messages() as found:
                output(step)
            kinds = ("jumps inside", "matches no boundary", "held at BoundaryValue")
            self.assertEqual([sum(kind in message for message in found()) for kind in kinds], [1, 1, rest])

    def test_a_changed_input_is_read_again(self):
        grid = Box(3, 3).grid(level=np.ones(9))
        producer = source_of(grid)
        step = pv.VEMSolve(Input=producer, SourceTerm="0", BoundaryValue="level")
        output(step)
        cell_array(grid, "level")[:] = 2
        grid.GetCellData().GetArray("level").Modified()
        step.SampleField = 1
        np.testing.assert_allclose(point_array(output(step), "u"), 2)
        step.Input = source_of(Box(2, 2).grid(level=np.full(4, 3.0)))
        np.testing.assert_allclose(point_array(output(step), "u"), [3] * 9)


harness.main()
