"""What models are made of. To add a value or a feature, add an entry to FEATURES.

An entry is a function that edits a Model. They are called from the top down, so one may build on those above it. What
needs the mesh goes through `later`. Data is polynomial, so that quadrature is exact and answers agree to many digits.
"""
import numpy as np

from harness import HAS_PETSC
from pairs import meshing, shapes
from pairs.comparing import HIGHEST_ORDER, NO_ERROR
from pairs.covering import all_pairs
from pairs.expressions import TENSOR, rewritten, substituted
from pairs.mesh import SPOT
from pairs.model import Model, Row
from pairs.solving import solve


def nothing(model):
    pass


def sets(**settings):
    return lambda model: model.settings.update(settings)


def later(step):
    return lambda model: model.steps.append(step)


def filled_with(fill):
    return lambda model: setattr(model, "fill", fill)


def row(*entries):
    return {"no": nothing, "yes": lambda model: model.add_row(*entries)}


def revolved(inner_radius):
    def edit(model):
        model.lay_out(2, inner_radius)
        model.settings["Axisymmetric"] = 1
    return edit


def meshed_apart(model):
    across, along, layers = model.parts[1].counts
    model.parts[1] = model.parts[1]._replace(counts=(across, along - 1, layers))
    # Hanging nodes are mended within a rank only.
    model.uncut.append(model.places["joint"].box)


def across_a_gap(model):
    across, along, layers = model.parts[1].counts
    model.parts[1] = model.parts[1]._replace(counts=(across, along - 1, layers))
    model.open_gap(0.001)


def curved(model):
    model.bulge, model.settings["curved"] = 0.04, True
    model.steps.append(meshing.bend)


def joining(kind, coefficient=""):
    return lambda model: model.add_row(kind, "0.003" if model.gap else "", coefficient, ["joint"])


def tagged(model):
    model.has_tags = True
    model.steps.append(meshing.add_boundary_cells)


def radiating(kind):
    def edit(model):
        # It goes on top of any other rows there.
        walls = [name for name in model.places if name not in ["joint", *model.periodic_places]]
        model.add_row(kind, "280 + 10 * x", "0.7", model.chance("radiation").sample(walls, 2))
    return edit


def periodic(model):
    model.periodic_places = ["bottom left", "top left"]
    model.free_places = [name for name in model.free_places if name not in model.periodic_places]
    model.add_row("Periodic", "3 + x", places=model.periodic_places)


def at_a_point(kind, value):
    def edit(model):
        model.settings["BoundaryConditions"].append(Row(f'group("{SPOT}")', kind, value, ""))
        model.row_places.append([])
        model.steps.append(meshing.mark_a_corner)
    return edit


def two_materials(model):
    model.add_material(0, "9 + y", "5", "", "25")
    model.add_material(1, "", "", "70 * x", "")


def tensor_material(model):
    def add_array(model):
        tensor = np.array([[5, 1, 0.5], [1, 3, -1], [0.5, -1, 8]])
        model.mesh.cell_arrays[TENSOR] = np.tile(tensor.ravel(), (len(model.mesh.cells), 1))

    model.add_material(1, TENSOR, "2", "", "15")
    model.steps.append(add_array)


def multiplied(factor, *kinds):
    return lambda model: model.settings.update(rewritten(
        model.settings, lambda kind, text: f"({text}) * ({factor})" if kind in kinds else text))


def tabled(model):
    model.settings["Tables"] = [["load", "t;factor\n0;1\n0,2;2\n0,2;0,5\n0,4;1,5\n"]]
    multiplied('table("load", t)', "source", "flux", "power")(model)


def uniform(model):
    """Such data takes short cuts past the quadrature."""
    model.settings.update(rewritten(
        model.settings, lambda kind, text: text if kind == "where" else substituted(text, dict(x=0.5, y=0.25))))


def high_order(model):
    # Solids are slow above order 3, and get there by a Tolerance. One layer of them takes half the time.
    model.settings["Order"] = 3 if model.dimension == 3 else model.chance("order").randint(3, 6)
    model.parts = [part._replace(counts=(*part.counts[:2], 1)) for part in model.parts]


def lower_the_error(model):
    """Any one number would be met at once by some models, and take long in others."""
    first = solve(model.mesh.grid(), model.settings)
    model.settings["Tolerance"] = float(f"{max(0.8 * first['EstimatedError'][0], NO_ERROR):.3g}")


def raise_orders(model):
    """Where cells are split depends on their numbers, and on the ranks."""
    model.settings["SplitCells"] = 0
    model.steps.append(lower_the_error)


def split_cells(model):
    """No order is left to raise."""
    model.settings["Order"] = HIGHEST_ORDER
    model.steps.append(lower_the_error)


FEATURES = {
    "geometry": {"2D": lambda model: model.lay_out(2), "3D": lambda model: model.lay_out(3),
                 "axisymmetric": revolved(0), "ring": revolved(0.25)},
    "cell": {name: filled_with(fill) for name, fill in {**shapes.FLAT, **shapes.SOLID}.items()},
    "joint": {"matching": nothing, "meshed apart": meshed_apart, "a gap": across_a_gap},
    "places": {"by position": nothing, "by tag": tagged},
    "shape": {"straight": nothing, "curved": curved},
    "merged": {"no": nothing, "yes": later(meshing.merge), "cut": later(meshing.cut)},
    "space": {name: sets(Space=name) for name in ("Full", "Serendipity")},
    "order": {"1": sets(Order=1), "2": sets(Order=2), "high": high_order},
    "Periodic": {"no": nothing, "yes": periodic},
    "point": {"no": nothing, "Power": at_a_point("Power", "4"), "Temperature": at_a_point("Temperature", "330")},
    "Temperature": row("Temperature", "350 + 20 * x - 10 * y"),
    "Heat Flux": row("Heat Flux", "60 + 40 * x + 20 * y"),
    "Convection": row("Convection", "290 + 10 * y", "6"),
    "Insulated": row("Insulated"),
    "Power": {**row("Power", "35"), "Isothermal": lambda model: model.add_row("Isothermal", "35")},
    "Radiation": {"no": nothing, "yes": radiating("Radiation"), "enclosure": radiating("Enclosure Radiation")},
    "Contact": {"no": nothing, "yes": joining("Contact", "8"), "Bonded": joining("Bonded")},
    "elsewhere": {name: sets(Elsewhere=name) for name in ("Insulated", "Boundary Value", "Automatic")},
    "reaction": {"no": nothing, "yes": sets(Reaction="0.5")},
    "materials": {"none": nothing, "two": two_materials, "tensor": tensor_material,
                  "typed": lambda model: model.add_material(1, "[5 + x, 3, 8, 1, -1, 0.5 * y]", "2", "", "15")},
    "data": {"varying": nothing, "uniform": uniform},
    "T()": {"no": nothing, "in coefficients": multiplied("0.5 + T() / 600", "conductivity", "capacity", "coefficient"),
            "in loads": multiplied("2 - T() / 300", "source", "flux")},
    "t": {"no": nothing, "yes": multiplied("1 + t", "source", "flux", "power", "conductivity"),
          "switched": multiplied("1 + (t > 0.13)", "source", "flux", "power", "conductivity"), "by a table": tabled},
    "time": {"steady": sets(Equation="Poisson"),
             **{name: sets(Equation="Heat", TimeScheme=name) for name in ("Backward Euler", "BDF2")},
             "Adaptive": sets(Equation="Heat", TimeScheme="Adaptive", TimeTolerance=0.1)},
    "mass": {name: sets(MassMatrix=name) for name in ("Consistent", "Lumped")},
    "solver": {name: sets(LinearSolver=name) for name in ["Direct", "Automatic", "Iterative"]},
    "tolerance": {"no": nothing, "yes": raise_orders, "by splitting": split_cells},
    "ranks": {name: nothing for name in ["1"] + ["2"] * HAS_PETSC},
}


def pairs(feature, names, other, other_names):
    found = {frozenset([(feature, a), (other, b)]) for a in names for b in other_names}
    assert found <= all_pairs({name: FEATURES[name] for name in (feature, other)}), f"No such values: {found}"
    return found


def all_but(feature, name):
    return [other for other in FEATURES[feature] if other != name]


# Splitting is brought about by the highest Order, so it goes with no other, nor with what needs the lowest.
IMPOSSIBLE = (pairs("geometry", ["3D"], "cell", shapes.FLAT)
              | pairs("geometry", all_but("geometry", "3D"), "cell", shapes.SOLID)
              | pairs("tolerance", ["by splitting"], "order", all_but("order", "1"))
              | pairs("tolerance", ["by splitting"], "mass", ["Lumped"])
              | pairs("shape", ["curved"], "cell", [name for name in FEATURES["cell"] if "quadratic" not in name])
              # Only a row joins these.
              | pairs("joint", ["a gap"], "Contact", ["no"]) | pairs("joint", ["meshed apart"], "shape", ["curved"]))

# What the product cannot do, and the phrases that both its error and its row in docs/solve.md must have.
REFUSED = {pair: phrases for found, phrases in [
    (pairs("mass", ["Lumped"], "order", all_but("order", "1")), ["Lumped", "Order"]),
    (pairs("mass", ["Lumped"], "tolerance", ["yes"]), ["Lumped", "Tolerance"]),
    (pairs("Periodic", ["yes"], "Radiation", ["enclosure"]), ["Periodic", "Enclosure Radiation"]),
] for pair in found}

# Solids of the highest order take a minute here, so test_splitting.py has these.
TESTED_APART = (pairs("tolerance", ["by splitting"], "geometry", ["3D"])
                | pairs("tolerance", ["by splitting"], "cell", shapes.SOLID)
                # The diagonals of curved faces change with the pose. test_round_parts.py has these.
                | pairs("shape", ["curved"], "cell", ["quadratic hex"]))

BARRED = IMPOSSIBLE | TESTED_APART | set(REFUSED)


def has_an_answer(choice):
    """Each row needs a place, and something must set the level of a steady temperature."""
    rows = sum(choice.get(name, "no") != "no" for name in ("Temperature", "Heat Flux", "Convection", "Insulated",
                                                           "Power"))
    if choice.get("Periodic") == "yes" and rows > 3:
        return False
    anchors = ("Temperature", "Convection", "Radiation", "reaction")
    return choice.get("time") != "steady" or any(choice.get(name, "yes") == "yes" for name in anchors)


# How many times each doubles the time of a model, roughly.
SLOW = {("geometry", "3D"): 2, ("order", "high"): 2, ("tolerance", "yes"): 2, ("time", "Adaptive"): 2,
        ("T()", "in coefficients"): 1, ("T()", "in loads"): 1, ("Radiation", "yes"): 1, ("solver", "Iterative"): 1,
        ("ranks", "2"): 1, ("Radiation", "enclosure"): 2,
        ("tolerance", "by splitting"): 2}


def is_quick(choice):
    """Any two of SLOW may meet, so every pair still has a model. A choice of solid cells means 3D."""
    chosen = choice.items() | ({("geometry", "3D")} if choice.get("cell") in shapes.SOLID else set())
    return sum(SLOW.get(item, 0) for item in chosen) <= 4


def build(seed, choice):
    """A feature that the choice leaves out has its first value."""
    assert choice.keys() <= FEATURES.keys(), choice
    model = Model(seed, {feature: choice.get(feature, next(iter(values))) for feature, values in FEATURES.items()})
    for feature, name in model.choice.items():
        FEATURES[feature][name](model)
    model.mesh = meshing.meshed(model.parts, model.fill, seed)
    for step in model.steps:
        meshing.label(model.mesh)
        step(model)
    meshing.label(model.mesh)
    return model
