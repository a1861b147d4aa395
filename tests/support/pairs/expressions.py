"""Rewrites the expressions in a model's settings by what they stand for."""
import re

KINDS = dict(SourceTerm="source", Conductivity="conductivity", Reaction="reaction", Capacity="capacity",
             BoundaryValue="temperature", InitialValue="temperature")
VALUES = {"Temperature": "temperature", "Convection": "temperature", "Radiation": "temperature", "Heat Flux": "flux",
          "Power": "power", "Contact": "gap", "Bonded": "gap", "Enclosure Radiation": "temperature", "Periodic": "jump",
          "Isothermal": "power"}
COEFFICIENTS = {"Radiation": "emissivity", "Enclosure Radiation": "emissivity"}
LOADS = ("source", "temperature", "flux", "power", "jump")
TENSOR = "tensor"


def rewritten(settings, rewrite):
    """`rewrite(kind, text)` gives the new text. The kinds are those above, "where", "coefficient" and "emissivity"."""
    def new(kind, text):
        if text.startswith("["):
            return "[" + ", ".join(str(rewrite(kind, entry)) for entry in text[1:-1].split(", ")) + "]"
        return text if text in ("", TENSOR) else rewrite(kind, text)

    return {**settings, **{name: new(kind, settings[name]) for name, kind in KINDS.items()},
            "Materials": [row._make(map(new, row._fields, row)) for row in settings["Materials"]],
            "BoundaryConditions": [
                row._replace(where=new("where", row.where), value=new(VALUES.get(row.type), row.value),
                             coefficient=new(COEFFICIENTS.get(row.type, "coefficient"), row.coefficient))
                for row in settings["BoundaryConditions"]]}


def substituted(text, names):
    return re.sub(r"T\(\)|\b[a-z]+\b", lambda word: f"({names[word[0]]})" if word[0] in names else word[0], text)


def times(text, factor):
    return f"({text}) * ({float(factor)!r})"


def varies(settings):
    """Whether any data depends on the position."""
    texts = []
    rewritten(settings, lambda kind, text: texts.append("" if kind == "where" else text))
    return re.search(r"\b[xyz]\b", " ".join(texts)) is not None


def is_nonlinear(settings):
    return "T()" in str(settings) or any("Radiation" in row.type for row in settings["BoundaryConditions"])


def linear_twin(settings):
    twin = rewritten(settings, lambda _, text: substituted(text, {"T()": "320"}))
    rows = [row for row in twin["BoundaryConditions"] if "Radiation" not in row.type]
    # Radiation may have been all that set the level of the temperature.
    return twin if rows == twin["BoundaryConditions"] else {**twin, "BoundaryConditions": rows, "Reaction": "0.5"}
