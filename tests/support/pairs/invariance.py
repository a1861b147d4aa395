"""Checks that pose a model in another way, and expect the same answer."""
from dataclasses import replace

import numpy as np

from box_meshes import as_blocks
from pairs.comparing import HEATS, assert_same
from pairs.expressions import LOADS, TENSOR, is_nonlinear, linear_twin, rewritten, substituted, times
from pairs.solving import solve

ZERO_CELSIUS = 273.15


def assert_same_when_placed(model, answer, turn=np.eye(3), shift=np.zeros(3), scale=1.0):
    """A point p goes to scale * turn p + shift. The data follows, such that temperatures and fluxes stay the same."""
    names = {}
    for axis, column in zip("xyz", turn.T.tolist()):
        names[axis] = " + ".join(times(f"{old} - ({offset!r})", weight / scale)
                                 for old, offset, weight in zip("xyz", shift.tolist(), column) if weight)
        names["n" + axis] = " + ".join(times("n" + old, weight) for old, weight in zip("xyz", column) if weight)
    area = scale ** (2 if model.settings.get("Axisymmetric") else model.dimension - 1)
    factors = dict(conductivity=scale, source=1 / scale, reaction=1 / scale, capacity=1 / scale, power=area)

    def rewrite(kind, text):
        return times(substituted(text, names), factors[kind]) if kind in factors else substituted(text, names)

    arrays = dict(model.mesh.cell_arrays)
    if TENSOR in arrays:
        arrays[TENSOR] = (scale * turn @ arrays[TENSOR].reshape(-1, 3, 3) @ turn.T).reshape(-1, 9)
    mesh = replace(model.mesh, points=scale * model.mesh.points @ turn.T + shift, cell_arrays=arrays)
    got = solve(mesh.grid(), rewritten(model.settings, rewrite))
    got["Flux"] = got["Flux"] @ turn
    for name in {"BoundaryArea", *HEATS} & got.keys():
        got[name] = got[name] / area
    assert_same(got, answer, model.settings)


def rotating_moving_and_scaling(model, answer):
    chance, is_section = model.chance("placing"), model.settings.get("Axisymmetric")
    turn = np.linalg.qr([[chance.gauss(0, 1) for _ in range(3)] for _ in range(3)])[0]
    # A section can only be turned upside down, and must keep its distance from the axis.
    turn = np.diag([1.0, -1.0, -1.0]) if is_section else turn * np.sign(np.linalg.det(turn))
    shift = np.array([chance.uniform(-50, 50) for _ in range(3)]) * [not is_section, 1, 1]
    scale = 10 ** chance.uniform(-6, 4)
    try:
        assert_same_when_placed(model, answer, turn, scale * shift, scale)
    except AssertionError:
        # The traceback then shows if one of them is enough.
        assert_same_when_placed(model, answer, turn=turn)
        assert_same_when_placed(model, answer, shift=shift)
        assert_same_when_placed(model, answer, scale=scale)
        raise


def renumbering(model, answer):
    chance, mesh = model.chance("renumbering"), model.mesh
    cells, points = (chance.sample(range(len(items)), len(items)) for items in (mesh.cells, mesh.points))
    assert_same(solve(mesh.taken(cells, points).grid(), model.settings), answer, model.settings)


def splitting_into_blocks(model, answer):
    chance, mesh = model.chance("splitting"), model.mesh
    owners = np.array([chance.randrange(3) for _ in mesh.cells])
    blocks = [mesh.taken(np.flatnonzero(owners == block)).grid() for block in np.unique(owners)]
    # ContactHeatFlow is defined by the pairs of blocks.
    assert_same(solve(as_blocks(*blocks), model.settings), answer, model.settings, answer.keys() - {"ContactHeatFlow"})


def celsius(model, answer):
    def rewrite(kind, text):
        text = substituted(text, {"T()": f"T() + {ZERO_CELSIUS}"})
        # The reaction draws u to 0 K.
        less = {"temperature": ZERO_CELSIUS, "source": times(model.settings["Reaction"], ZERO_CELSIUS)}
        return f"({text}) - {less[kind]}" if kind in less else text

    got = solve(model.mesh.grid(), {**rewritten(model.settings, rewrite), "TemperatureUnit": "Celsius"})
    moved = answer["TotalReaction"] - got["TotalReaction"]
    for name, change in dict(u=ZERO_CELSIUS, uMean=ZERO_CELSIUS, TotalReaction=moved, TotalSource=moved).items():
        got[name] = got[name] + change
    assert_same(got, answer, model.settings)


def superposing(model, answer):
    """Each load is shared out between two models. A Tolerance would give them unlike orders."""
    settings = {**linear_twin(model.settings), "Tolerance": 0, "EstimateError": 0}
    grid = model.mesh.grid()

    def share(sign):
        chance = model.chance("superposing")
        return solve(grid, rewritten(settings, lambda kind, text: (
            times(text, 0.5 + sign * chance.uniform(-1, 1)) if kind in LOADS else text)))

    if is_nonlinear(model.settings) or model.settings.get("Tolerance"):
        answer = solve(grid, settings)
    first, second = share(1), share(-1)
    # ContactHeatFlow has no sign.
    names = ["u", "uMean", "Flux", *(name for name in HEATS if name != "ContactHeatFlow")]
    assert_same({name: first[name] + second[name] for name in names}, answer, settings, names)
