"""Runs VEM Solve, and reads answers that do not depend on how the mesh is numbered or shared out."""
import numpy as np
from paraview import servermanager

from harness import cell_array, field, messages, point_array, vtk_to_numpy
from pairs.mesh import point_ids

WORK_DONE = ("AssemblySeconds", "SolveSeconds", "Iterations", "Residual", "Factorizations", "NonlinearIterations")
# Where a whole wall is the hottest place, rounding picks the point.
AMBIGUOUS = ("uMaxAt",)
# It is there only if a unit was chosen.
OF_THE_UNIT = ("FileExtent",)
BY_CELL = ("uMean", "Flux", "ErrorIndicator", "CellOrder")


def apply(step, settings):
    for name, value in settings.items():
        if name not in ("time", "curved"):
            setattr(step, name, [text for row in value for text in row] if isinstance(value, list) else value)


def producer(data, kind="TrivialProducer"):
    source = getattr(servermanager.sources, kind)()
    source.GetClientSideObject().SetOutput(data)
    return source


def new_filter(source, settings):
    """Not by paraview.simple, which takes longer to make a filter than that takes to solve."""
    step = servermanager.filters.VEMSolve(Input=source)
    apply(step, settings)
    return step


def outputs(step, time):
    with messages():
        step.UpdatePipeline(time)
    grids = [step.GetClientSideObject().GetOutputDataObject(port) for port in range(3)]
    assert not grids[0].GetFieldData().HasArray("Error"), field(grids[0], "Error")
    check_report(step.GetClientSideObject().GetOutputDataObject(3), grids[0])
    return grids


def check_report(table, solution):
    """It adds up cell by cell what the solution has as a total. Only the first rank has its lines."""
    if table.GetNumberOfRows() == 0:
        return
    heats = vtk_to_numpy(table.GetColumnByName("HeatFlow"))
    np.testing.assert_allclose(heats[0], field(solution, "TotalSource"), atol=1e-9 * (1 + np.nansum(abs(heats))))
    means, highs = (vtk_to_numpy(table.GetColumnByName(name)) for name in ("Mean", "Maximum"))
    np.testing.assert_array_equal(np.isnan(means), np.isnan(highs), "A line of the report has a mean or a peak alone.")


def numbers_in(data):
    arrays = filter(None, map(data.GetArray, range(data.GetNumberOfArrays())))
    return {array.GetName(): vtk_to_numpy(array).copy() for array in arrays
            if array.GetName() not in WORK_DONE + AMBIGUOUS + OF_THE_UNIT}


def piece_of_answer(step, time):
    """This rank's totals, and its values by the labels of cells and corners. Boundary cells only repeat others."""
    grid = outputs(step, time)[0]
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
    return joined([piece_of_answer(new_filter(producer(data), settings), settings["time"])])
