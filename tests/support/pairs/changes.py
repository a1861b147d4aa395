"""A filter whose settings change one by one gives what a new filter gives.

An entry of CHANGES takes the settings, and gives a list of edits of one setting each, or none if it does not apply."""
import functools
from dataclasses import replace

import numpy as np

from harness import field
from pairs.comparing import HEATS, OF_ITERATIONS, precision
from pairs.expressions import TENSOR
from pairs.mesh import Mesh
from pairs.model import Material, Row
from pairs.solving import apply, new_filter, numbers_in, outputs, producer

# What the filter has where a model does not say.
DEFAULTS = dict(LengthUnit="m",
                Axisymmetric=0, TemperatureUnit="Kelvin", TimeScheme="Backward Euler", Tolerance=0, QuadratureDegree=0,
                Stabilization="Automatic", ExactSolution="", ExactGradient=[["", "", ""]], EstimateCondition=0,
                SampleField=0, PreviewOnly=0, WeldPoints=1, Selections=[], Input="as built", Tables=[],
                TimeTolerance=1e-3, InputTime="First", SplitCells=1, Parameter1=0, Parameter2=0, Parameter3=0)
# These change what is shown or how it is found, but not the temperatures.
BESIDE_THE_ANSWER = {"EstimateError", "EstimateCondition", "SampleField", "PreviewOnly", "ExactSolution",
                     "ExactGradient", "LinearSolver", "InputTime"}
READ_ONLY = {"Summary", "TimestepValues"}
INPUTS = {
    "as built": lambda mesh: mesh,
    "stretched": lambda mesh: replace(mesh, points=mesh.points * [1, 1.1, 1]),
    "in pieces": lambda mesh: Mesh.beside(*(mesh.taken(np.flatnonzero(mesh.cell_arrays["part"] == part))
                                            for part in (0, 1))),
}


def other(name, first, second, applies=lambda settings: True):
    return lambda settings: [{name: second if settings[name] == first else first}] if applies(settings) else []


def grown(text, factor="1.1"):
    return "3" if text in ("", "0", TENSOR) or text.startswith("[") else f"({text}) * ({factor})"


def grow(name, factor="1.1"):
    return lambda settings: [{name: grown(settings[name], factor)}]


def in_table(table, entry, edit=grown, kind=None):
    """Edits the first row, or the first of that type."""
    def edits(settings):
        rows = settings[table]
        return [{table: [*rows[:index], row._replace(**{entry: edit(getattr(row, entry))}), *rows[index + 1:]]}
                for index, row in enumerate(rows) if kind is None or row.type == kind][:1]
    return edits


def in_row(kind, entry, edit=grown):
    return in_table("BoundaryConditions", entry, edit, kind)


def put_first(table, row):
    return lambda settings: [{table: [row, *settings[table]]}]


def then(first, **edit):
    """For a setting that matters only after another change."""
    return lambda settings: first(settings) and [*first(settings), edit]


def select_top(width):
    """A rectangle in the plane y = 1."""
    return [["picked", f"4 1  0 1 -1  {width} 1 -1  {width} 1 2  0 1 2  4 0 1 2 3"]]


def reselect(settings):
    row = Row('group("picked")', "Convection", "280", "3")
    return [{"Selections": select_top(0.75)}, *put_first("BoundaryConditions", row)(settings),
            {"Selections": select_top(2)}]


def retable(name):
    def edits(now):
        return [{"Tables": [*now["Tables"], ["ramp", "0, 1\n1, 2"]]}, *grow(name, 'table("ramp", y)')(now),
                {"Tables": [*now["Tables"], ["ramp", "0, 1\n1, 3"]]}]
    return edits


def is_held_all_round(settings):
    return settings["Elsewhere"] == "Boundary Value"


def is_consistent(settings):
    return settings["MassMatrix"] == "Consistent"


def is_steady(settings):
    return settings["Equation"] == "Poisson"


CHANGES = {
    **{name: grow(name) for name in ("SourceTerm", "Conductivity", "Reaction", "Capacity", "BoundaryValue",
                                     "InitialValue")},
    "Equation": other("Equation", "Poisson", "Heat", is_steady),
    "Order": other("Order", 2, 1, is_consistent),
    "Space": other("Space", "Full", "Serendipity"),
    "Stabilization": other("Stabilization", "Automatic", "Dofi-dofi"),
    "QuadratureDegree": then(grow("Conductivity", "1.5 + sin(9 * x * y)"), QuadratureDegree=11),
    "LinearSolver": other("LinearSolver", "Direct", "Iterative"),
    "MassMatrix": other("MassMatrix", "Consistent", "Lumped", lambda now: now["Order"] == 1 and not now["Tolerance"]),
    "Tolerance": lambda now: [{"Tolerance": now["Tolerance"] * 0.7}] if now["Tolerance"] else [],
    "no Tolerance": lambda now: [{"Tolerance": 0}] if now["Tolerance"] else [],
    "Input": other("Input", "as built", "stretched"),
    "SplitCells": lambda now: [{"Tolerance": now["Tolerance"] / 4}, {"SplitCells": 1 - now["SplitCells"]}]
    if now["Tolerance"] else [],
    # A loose part needs something to hold it.
    "WeldPoints": then(other("Input", "as built", "in pieces", is_held_all_round), WeldPoints=0),
    "Selections": reselect,
    "Elsewhere": other("Elsewhere", "Boundary Value", "Insulated"),
    "Axisymmetric": other("Axisymmetric", 0, 1, lambda now: now["Axisymmetric"]),
    "LengthUnit": other("LengthUnit", "m", "ft"),
    "TemperatureUnit": other("TemperatureUnit", "Kelvin", "Celsius"),
    "EndTime": other("EndTime", 0.3, 0.33),
    "TimeSteps": other("TimeSteps", 3, 2),
    "TimeScheme": other("TimeScheme", "Backward Euler", "BDF2"),
    "Adaptive": lambda now: [] if is_steady(now) else [
        {"TimeTolerance": 0.2}, {"TimeScheme": "Adaptive"}, {"TimeTolerance": 0.03}],
    "InputTime": other("InputTime", "First", "Last"),
    **{f"Parameter{number}": then(grow(name, f"1 + ${number}"), **{f"Parameter{number}": 0.4})
       for number, name in enumerate(("SourceTerm", "Conductivity", "BoundaryValue"), 1)},
    "a table in a source": retable("SourceTerm"),
    "a table in the matrix": retable("Conductivity"),
    "time": other("time", 0.3, 0.1),
    "time, in the matrix": then(grow("Conductivity", "1 + t"), time=0.2),
    "time, in a source": then(grow("SourceTerm", "1 + t"), time=0.2),
    "time, in a value": then(grow("BoundaryValue", "1 + t"), time=0.2),
    "T() in a source": grow("SourceTerm", "2 - T() / 300"),
    "T() in a value": in_row("Heat Flux", "value", lambda text: grown(text, "2 - T() / 300")),
    **{f"{entry} of a material": in_table("Materials", entry) for entry in Material._fields[1:]},
    "where of a material": in_table("Materials", "where", lambda text: text.replace("==", "!=")),
    "a new material": put_first("Materials", Material("part == 1", "", "", "5", "")),
    **{f"value of {kind}": in_row(kind, "value")
       for kind in ("Temperature", "Heat Flux", "Convection", "Power", "Radiation")},
    **{f"coefficient of {kind}": in_row(kind, "coefficient") for kind in ("Convection", "Radiation", "Contact")},
    "where of a row": in_row("Heat Flux", "where", lambda text: f"({text}) && x + y > 9"),
    "type of a row": in_row("Power", "type", lambda _: "Heat Flux"),
    "a new row": put_first("BoundaryConditions", Row("nx < -0.9 && y < 0.5", "Convection", "280", "3")),
    **{name: other(name, 0, 1) for name in ("EstimateError", "EstimateCondition", "SampleField", "PreviewOnly")},
    "ExactSolution": other("ExactSolution", "", "300 + x"),
    "ExactGradient": then(other("ExactSolution", "", "300 + x"), ExactGradient=[["2", "0", "0"]]),
}


def everything(step, time):
    return {(port, name): values for port, grid in enumerate(outputs(step, time))
            for data in (grid.GetPointData(), grid.GetCellData(), grid.GetFieldData())
            for name, values in numbers_in(data).items()}


def has_iterated(step, time):
    return field(outputs(step, time)[0], "Iterations") > 0


def differences(got, expected, tolerance):
    heat = sum(np.abs(expected.get((0, name), 0)).sum() for name in HEATS)

    def agree(key):
        ours, theirs = got[key], expected[key]
        if ours.shape != theirs.shape or ours.tobytes() == theirs.tobytes():
            return ours.shape == theirs.shape
        size = heat if key[1] in HEATS else np.nanmax(np.abs(theirs))
        return np.allclose(ours, theirs, rtol=0, atol=tolerance * size, equal_nan=True)

    return [key for key in sorted({*got, *expected}) if key not in got or key not in expected or not agree(key)]


def walk(model, names):
    """Makes each change and undoes it, all in one filter. Gives those whose last edit moved the temperatures, since
    only they would show a filter that missed it."""
    start, felt = {**DEFAULTS, **model.settings}, set()
    source = functools.cache(lambda name: producer(INPUTS[name](model.mesh).grid()))

    def with_source(settings):
        return {name: source(value) if name == "Input" else value for name, value in settings.items()}

    def arrive(settings, edit, expected):
        apply(step, with_source(edit))
        tolerance = max(precision(own) for own, _ in states)
        wrong = differences(everything(step, settings["time"]), expected, tolerance)
        assert not wrong, f"In the change of {name}, after {edit}, a new filter differs in {wrong}."

    step = new_filter(source(start["Input"]), with_source(start))
    first = everything(step, start["time"])
    for name in names:
        states, edits = [(start, first)], CHANGES[name](start)
        for edit in edits:
            settings = {**states[-1][0], **edit}
            fresh = new_filter(source(settings["Input"]), with_source(settings))
            states.append((settings, everything(fresh, settings["time"])))
            arrive(settings, edit, states[-1][1])
            if "LinearSolver" in edit:
                assert has_iterated(step, settings["time"]) == has_iterated(fresh, settings["time"]), edit
        if edits and (0, "uMean") in differences(states[-1][1], states[-2][1], 10 * OF_ITERATIONS):
            felt.add(name)
        for edit, (settings, expected) in reversed(list(zip(edits, states))):
            arrive(settings, {key: settings[key] for key in edit}, expected)
    return felt


def changing_a_setting(model, _):
    names = [name for name, edits in CHANGES.items() if edits({**DEFAULTS, **model.settings})]
    walk(model, [model.chance("changing").choice(names)])
