"""Runs VEM Solve, and reads answers that do not depend on how the mesh is numbered or shared out."""
import contextlib

import numpy as np
from paraview import simple as pv

from harness import cell_array, field, messages, output, point_array, source_of, vtk_to_numpy
from pairs.mesh import point_ids

WORK_DONE = ("AssemblySeconds", "SolveSeconds", "Iterations", "Residual", "Factorizations", "NonlinearIterations")
BY_CELL = ("uMean", "Flux", "ErrorIndicator", "CellOrder")


def apply(step, settings):
    for name, value in settings.items():
        if name != "time":
            setattr(step, name, [text for row in value for text in row] if isinstance(value, list) else value)


@contextlib.contextmanager
def new_filter(data, settings, make_source=source_of):
    source = make_source(data)
    step = pv.VEMSolve(Input=source)
    try:
        apply(step, settings)
        yield step
    finally:
        pv.Delete(step)
        pv.Delete(source)


def numbers_in(data):
    arrays = filter(None, map(data.GetArray, range(data.GetNumberOfArrays())))
    return {array.GetName(): vtk_to_numpy(array).copy() for array in arrays if array.GetName() not in WORK_DONE}


def piece_of_answer(step, time):
    """This rank's totals, and its values by the labels of cells and corners. Boundary cells only repeat others."""
    with messages():
        grid = output(step, 0, time)
    field(grid, "DOFs")
    labels, corners, u = cell_array(grid, "cell"), point_array(grid, "corner"), point_array(grid, "u")
    arrays, values = numbers_in(grid.GetCellData()), {}
    for cell in np.flatnonzero(arrays.get("tag", 0 * labels) == 0):
        for name in set(BY_CELL) & set(arrays):
            values.setdefault(name, {})[labels[cell]] = arrays[name][cell]
        for point in point_ids(grid.GetCell(cell)):
            if corners[point] >= 0:
                values.setdefault("u", {})[labels[cell], corners[point]] = u[point]
    return numbers_in(grid.GetFieldData()), values


def joined(pieces):
    answer = dict(pieces[0][0])
    for totals, _ in pieces:
        np.testing.assert_equal(totals, answer, "The ranks differ in their totals.")
    for name in pieces[0][1]:
        values = [item for _, own in pieces for item in own[name].items()]
        answer[name] = np.array([value for _, value in sorted(values, key=lambda item: item[0])])
    return answer


def solve(data, settings):
    with new_filter(data, settings) as step:
        return joined([piece_of_answer(step, settings["time"])])
