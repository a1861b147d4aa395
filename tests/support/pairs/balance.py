"""The heat balance, and the totals that are known without solving."""
import numpy as np

from pairs.comparing import precision, size_of


def names_in(model):
    """What the expressions know besides the position."""
    return dict(t=model.settings["time"], table=lambda _, x: np.interp(x, [0, 0.2, 0.2, 0.4], [1, 2, 0.5, 1.5]))


def integral(model, box, text="1"):
    """Over a volume or a face. Exact for polynomials."""
    nodes, weights = np.polynomial.legendre.leggauss(10)
    lengths = box.high - box.low
    x, y, z = np.meshgrid(*(low + length * (nodes + 1) / 2 for low, length in zip(box.low, lengths)), indexing="ij")
    shares = np.einsum("i,j,k", *[weights / 2] * 3) * np.prod(lengths[lengths > 0])
    shift, along, across = model.shift(x, y)
    x, shares = x + shift, shares * (1 + along if lengths[0] > 0 else np.hypot(1, across))
    if model.settings.get("Axisymmetric"):
        shares = shares * 2 * np.pi * x
    return np.sum(shares * eval(text, dict(x=x, y=y, z=z, **names_in(model))))


def total(model, power):
    return eval(power or "0", names_in(model))


def known_areas(model):
    def area(names):
        return sum(integral(model, model.places[name].box) for name in names)

    sides = sum(integral(model, part.box.side(axis, end))
                for part in model.parts for axis in range(model.dimension) for end in (0, 1))
    taken = {name for names in model.row_places for name in names} - {"joint"}
    joint = area(["joint"]) + integral(model, model.parts[1].box.side(0, 0))
    # A periodic row has the area of one side.
    return [*(area(names) / (2 if names and names == model.periodic_places else 1) for names in model.row_places),
            sides - joint - area(taken)]


def known_heats(model):
    """As (field array, index, value)."""
    settings = model.settings
    for index, (row, places) in enumerate(zip(settings["BoundaryConditions"], model.row_places)):
        if row.type in ("Power", "Insulated", "Contact", "Bonded", "Periodic"):
            yield "BoundaryHeatFlow", index, total(model, row.value) if row.type == "Power" else 0
        elif row.type == "Heat Flux" and "T()" not in row.value:
            yield "BoundaryHeatFlow", index, sum(integral(model, model.places[name].box, row.value) for name in places)
    if settings["Elsewhere"] == "Insulated" or (settings["Elsewhere"] == "Automatic" and model.row_places):
        yield "BoundaryHeatFlow", -1, 0
    own = {part: row.source for part, row in zip(model.material_parts, settings["Materials"])}
    sources = [own.get(index) or settings["SourceTerm"] for index in range(len(model.parts))]
    if "T()" not in str(sources):
        yield "TotalSource", 0, (sum(integral(model, part.box, text) for part, text in zip(model.parts, sources))
                                 + sum(total(model, row.power) for row in settings["Materials"]))


def heat_balances(model, answer):
    slack = precision(model.settings) * size_of("HeatImbalance", answer)
    left = (answer["BoundaryHeatFlow"].sum() + answer["TotalSource"] - answer["TotalReaction"]
            - answer["HeatStorageRate"])
    np.testing.assert_allclose([left, answer["HeatImbalance"]], 0, atol=slack, err_msg="The heat does not balance.")
    # Round an axis the two sides of a gap differ in area, and curved sides do not quite cover one another.
    slack = 1e-10 + 1e-6 * model.bulge + 10 * model.gap * bool(model.bulge or model.settings.get("Axisymmetric"))
    np.testing.assert_allclose(answer["BoundaryArea"], known_areas(model), atol=slack, rtol=0, err_msg="BoundaryArea")
    # A row that goes by the normal takes the slivers that are left uncovered there.
    share = 1e-5 if model.gap and model.bulge else 1e-10
    for name, index, value in known_heats(model):
        np.testing.assert_allclose(answer[name][index], value, rtol=share, atol=1e-10, err_msg=f"{name}[{index}]")
