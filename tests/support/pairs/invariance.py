"""Checks that pose a model in another way, and expect the same answer.

A pose takes a model. It gives the new mesh and settings, and a function that turns their answer back in place."""
from dataclasses import replace

import numpy as np

from box_meshes import as_blocks
from pairs.balance import integral
from pairs.comparing import HEATS, TEMPERATURES, assert_same
from pairs.expressions import LOADS, TENSOR, is_nonlinear, linear_twin, rewritten, substituted, times
from pairs.solving import apply, joined, new_filter, outputs, piece_of_answer, producer, solve

ZERO_CELSIUS = 273.15


def placed(model, turn=np.eye(3), shift=np.zeros(3), scale=1.0):
    """A point p goes to scale * turn p + shift. The data follows, such that temperatures and fluxes stay the same."""
    names = {}
    for axis, column in zip("xyz", turn.T.tolist()):
        names[axis] = " + ".join(times(f"{old} - ({offset!r})", weight / scale)
                                 for old, offset, weight in zip("xyz", shift.tolist(), column) if weight)
        names["n" + axis] = " + ".join(times("n" + old, weight) for old, weight in zip("xyz", column) if weight)
    area = scale ** (2 if model.settings.get("Axisymmetric") else model.dimension - 1)
    factors = dict(conductivity=scale, source=1 / scale, reaction=1 / scale, capacity=1 / scale, power=area,
                   gap=scale)

    def rewrite(kind, text):
        return times(substituted(text, names), factors[kind]) if kind in factors else substituted(text, names)

    def turn_back(got):
        got["Flux"] = got["Flux"] @ turn
        got.update({name: got[name] / area for name in {"BoundaryArea", *HEATS} & got.keys()})

    arrays = dict(model.mesh.cell_arrays)
    if TENSOR in arrays:
        arrays[TENSOR] = (scale * turn @ arrays[TENSOR].reshape(-1, 3, 3) @ turn.T).reshape(-1, 9)
    mesh = replace(model.mesh, points=scale * model.mesh.points @ turn.T + shift, cell_arrays=arrays)
    settings = rewritten(model.settings, rewrite)
    settings["Materials"] = [row._replace(conductivity=turned(row.conductivity, turn)) for row in settings["Materials"]]
    return mesh, settings, turn_back


def turned(conductivity, turn):
    if not conductivity.startswith("[") or np.array_equal(turn, np.eye(3)):
        return conductivity
    places = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)]

    def entry(i, j):
        return " + ".join(times(text, turn[i, a] * turn[j, b] + (a != b) * turn[i, b] * turn[j, a])
                          for (a, b), text in zip(places, conductivity[1:-1].split(", ")))

    return "[" + ", ".join(entry(*place) for place in places) + "]"


def rotated(model):
    # The axes say which periodic side is the first.
    if model.periodic_places:
        return placed(model)
    chance = model.chance("rotating")
    turn = np.linalg.qr([[chance.gauss(0, 1) for _ in range(3)] for _ in range(3)])[0]
    # A section can only be turned upside down.
    is_section = model.settings.get("Axisymmetric")
    return placed(model, turn=np.diag([1.0, -1.0, -1.0]) if is_section else turn * np.sign(np.linalg.det(turn)))


def moved(model):
    chance = model.chance("moving")
    shift = np.array([chance.uniform(-50, 50) for _ in range(3)])
    return placed(model, shift=shift * [not model.settings.get("Axisymmetric"), 1, 1])


def scaled(model):
    return placed(model, scale=10 ** model.chance("scaling").uniform(-6, 4))


def in_another_unit(model):
    """Just the coordinates change."""
    unit, metres = model.chance("unit").choice([("mm", 1e-3), ("um", 1e-6), ("in", 0.0254)])
    names = {axis: times(axis, metres) for axis in "xyz"}
    settings = rewritten(model.settings, lambda kind, text: substituted(text, names))
    return replace(model.mesh, points=model.mesh.points / metres), {**settings, "LengthUnit": unit}, lambda got: None


def renumbered(model):
    chance, mesh = model.chance("renumbering"), model.mesh
    cells, points = (chance.sample(range(len(items)), len(items)) for items in (mesh.cells, mesh.points))
    return mesh.taken(cells, points), model.settings, lambda got: None


def in_celsius(model):
    # The reaction draws u to 0 K, which takes a source once that is no longer 0.
    drawn = times(model.settings["Reaction"], ZERO_CELSIUS)
    heat = sum(integral(model, part.box, drawn) for part in model.parts)

    def rewrite(kind, text):
        text = substituted(text, {"T()": f"T() + {ZERO_CELSIUS}"})
        less = {"temperature": ZERO_CELSIUS, "source": drawn}
        return f"({text}) - {less[kind]}" if kind in less else text

    def turn_back(got):
        got.update({name: got[name] + ZERO_CELSIUS for name in TEMPERATURES})
        got.update({name: got[name] + heat for name in ("TotalReaction", "TotalSource")})

    return model.mesh, {**rewritten(model.settings, rewrite), "TemperatureUnit": "Celsius"}, turn_back


# Those that need the model's boxes come before those that move it.
POSES = [in_celsius, rotated, moved, scaled, in_another_unit, renumbered]


def assert_same_in(poses, model, answer):
    posed, ways_back = model, []
    for pose in poses:
        mesh, settings, turn_back = pose(posed)
        posed = posed.having(mesh=mesh, settings=settings)
        ways_back.insert(0, turn_back)
    got = solve(posed.mesh.grid(), posed.settings)
    for turn_back in ways_back:
        turn_back(got)
    assert_same(got, answer, model.settings)


def posing_anew(model, answer):
    """All poses share one solve. After a failure each gets its own, to find the cause."""
    try:
        assert_same_in(POSES, model, answer)
    except AssertionError as error:
        faults = [f"In all poses at once: {error}"]
        for pose in POSES:
            try:
                assert_same_in([pose], model, answer)
            except AssertionError as alone:
                faults.append(f"Just {pose.__name__}: {alone}")
        raise type(error)("\n".join(faults)) from None


def splitting_into_blocks(model, answer):
    chance, mesh = model.chance("splitting"), model.mesh
    owners = np.array([chance.randrange(3) for _ in mesh.cells])
    blocks = [mesh.taken(np.flatnonzero(owners == block)).grid() for block in np.unique(owners)]
    # ContactHeatFlow is defined by the pairs of blocks.
    assert_same(solve(as_blocks(*blocks), model.settings), answer, model.settings, answer.keys() - {"ContactHeatFlow"})


def continuing(model, answer):
    """A heat run that starts from the solution has it at time 0, at any order and across contacts."""
    first = new_filter(producer(model.mesh.grid()), model.settings)
    if model.settings["Equation"] == "Poisson":
        # A steady filter would follow the time of the second.
        first = producer(outputs(first, model.settings["time"])[0])
    order = int(np.max(answer.get("CellOrder", model.settings["Order"])))
    second = new_filter(first, {**model.settings, "Equation": "Heat", "InitialValue": "u", "InputTime": "Last",
                                "Order": order, "Tolerance": 0})
    # A cell of mixed orders has other means than one of a single order.
    names = ["u"] if model.settings.get("Tolerance") else ["u", "uMean"]
    assert_same(joined([piece_of_answer(second, 0)]), answer, model.settings, names)


def superposing(model, answer):
    """Each load is shared out between two models. One filter solves both, so the second has the matrix of the first.
    A Tolerance would give them unlike orders, and adaptive steps unlike lengths."""
    settings = {**linear_twin(model.settings), "Tolerance": 0, "EstimateError": 0}
    if settings.get("TimeScheme") == "Adaptive":
        settings["TimeScheme"] = "BDF2"
    grid = model.mesh.grid()
    step = new_filter(producer(grid), {})

    def share(sign):
        chance = model.chance("superposing")
        apply(step, rewritten(settings, lambda kind, text: (
            times(text, 0.5 + sign * chance.uniform(-1, 1)) if kind in LOADS else text)))
        return joined([piece_of_answer(step, settings["time"])])

    if is_nonlinear(model.settings) or model.settings.get("Tolerance") or "TimeTolerance" in settings:
        answer = solve(grid, settings)
    first, second = share(1), share(-1)
    # ContactHeatFlow has no sign.
    names = ["u", "uMean", "Flux", *(name for name in HEATS if name != "ContactHeatFlow")]
    assert_same({name: first[name] + second[name] for name in names}, answer, settings, names)
