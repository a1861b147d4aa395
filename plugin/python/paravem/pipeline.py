"""Makes the reader and the filters."""
import os
import shlex
from typing import Any, Mapping, Optional, Sequence, Union

from paraview import simple

from .results import Result
from .rows import Condition, Material, Value, value_text
from .running import Error, Proxy, fetched, updated

# Those of a filter made in the GUI, but for Field, which fills itself once something reads it.
DEFAULTS = dict(Order=2, Space="Serendipity", SourceTerm="0", Elsewhere="Insulated", TemperatureUnit="Celsius",
                TimeScheme="Adaptive", EstimateError=1)


def configured(step: Proxy, properties: Mapping[str, Any]) -> Proxy:
    for name, value in properties.items():
        if step.GetProperty(name) is None:
            raise Error(f"{step.GetXMLLabel()} has no property {name}.")
        setattr(step, name, value)
    return step


def read(path: Union[str, "os.PathLike[str]"], **properties: Any) -> Proxy:
    """Opens a CAD file or a mesh. The properties are the reader's, such as MeshSize=2."""
    if not os.path.isfile(path):
        raise Error(f"There is no file {os.fspath(path)}.")
    reader = simple.OpenDataFile(os.fspath(path))
    if reader is None:
        raise Error(f"No reader takes {os.fspath(path)}.")
    return updated(configured(reader, properties))


def names(mesh: Proxy) -> list[str]:
    """The names of a model's parts and faces."""
    active = simple.GetActiveSource()
    # It lists the names of any reader's blocks.
    scored = simple.VEMQuality(Input=mesh)
    try:
        table = fetched(scored, 0, None).GetFieldData().GetAbstractArray("GroupNames")
        lines = [table.GetValue(i) for i in range(table.GetNumberOfValues())] if table else []
    finally:
        simple.Delete(scored)
        simple.SetActiveSource(active)
    return sorted({name for line in lines for name in shlex.split(line)[1:]})


def merge(mesh: Proxy, method: str = "Cut", **properties: Any) -> Proxy:
    """Replaces a mesh by one with far fewer cells. The properties are those of Agglomerate Mesh."""
    return updated(configured(simple.AgglomerateMesh(Input=mesh), {"Method": method, **properties}))


def solve(mesh: Proxy, conditions: Sequence[Condition], materials: Sequence[Material] = (), *,
          conductivity: Union[None, Value, Sequence[Value]] = None, capacity: Optional[Value] = None,
          length_unit: str = "Automatic", end_time: Optional[float] = None, initial_temperature: Value = 20,
          **properties: Any) -> Result:
    """Finds the steady temperature, or with an end_time in seconds the transient one.

    Faces that no condition takes are insulated. The conductivity and the capacity are for the cells that no material
    gives them for; such cells are refused otherwise. The length_unit is "m", "cm", "mm", "um", "in" or "ft", and is
    needed if the file has none. The properties are those of VEM Solve, such as Tolerance=0.02."""
    # Where it applies, the filter refuses a coefficient of 0.
    settings: dict[str, Any] = {
        **DEFAULTS, "LengthUnit": length_unit, "Conductivity": value_text(conductivity) or "0",
        "Materials": [text for material in materials for text in material.texts()],
        "BoundaryConditions": [text for condition in conditions for text in condition.texts()]}
    if end_time is not None:
        settings.update(Equation="Transient", EndTime=end_time, InitialValue=value_text(initial_temperature),
                        Capacity=value_text(capacity) or "0")
    return Result(updated(configured(simple.VEMSolve(Input=mesh), {**settings, **properties}), end_time))
