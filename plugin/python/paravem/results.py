"""What a solve has found."""
import re
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy

from .running import Error, Proxy, fetched, updated


@dataclass(frozen=True)
class Line:
    """A line of the report. What cannot be known is NaN."""
    name: str
    kind: str
    """Model, Part, Material or Surface, or the type of a boundary condition."""
    measure: float
    """The volume in m³ or the area in m²."""
    minimum: float
    mean: float
    maximum: float
    heat_flow: float
    """The watts that a part makes, that enter through a surface, or that cross a contact."""
    hot_spot: tuple[float, float, float]
    """Where the maximum is, in the mesh's coordinates."""


class Result:
    """The answer of a VEM Solve filter. It follows changes to the filter's properties.

    Each method takes the time of a transient run in seconds, and gives the last time without one."""

    def __init__(self, proxy: Proxy) -> None:
        self.proxy = proxy
        """The filter, for Show, SaveData and other filters."""

    def summary(self, time: Optional[float] = None) -> str:
        """The text that the panel shows."""
        return str(updated(self.proxy, self._time(time)).Summary)

    def peak(self, time: Optional[float] = None) -> tuple[float, float]:
        """The highest temperature, and about how many degrees it may be off. That is NaN without EstimateError."""
        fields = updated(self.proxy, self._time(time)).GetDataInformation().GetFieldDataInformation()
        peak, error = (fields.GetArrayInformation(name) for name in ("uMax", "PeakError"))
        if peak is None:
            raise Error("Nothing has been solved. " + self.summary(time))
        return peak.GetComponentRange(0)[0], np.nan if error is None else error.GetComponentRange(0)[1]

    def lines(self, time: Optional[float] = None) -> list[Line]:
        """The whole model, and then each part, material, named surface and boundary condition."""
        table = fetched(self.proxy, 3, self._time(time))
        columns = [table.GetColumnByName(name)
                   for name in ("Name", "Kind", "Measure", "Minimum", "Mean", "Maximum", "HeatFlow")]
        found = []
        for row in range(table.GetNumberOfRows()):
            name, kind, measure, low, mean, high, heat = (column.GetValue(row) for column in columns)
            # The table keeps spreadsheets from running a name as a formula.
            found.append(Line(re.sub(r"^'(?= *[-+=@])", "", name), kind, measure, low, mean, high, heat,
                              table.GetColumnByName("HotSpot").GetTuple3(row)))
        return found

    def report(self, time: Optional[float] = None) -> dict[str, Line]:
        """The same by name. Conditions are "Row 1", "Row 2" and so on, in their order."""
        return {line.name: line for line in self.lines(time)}

    def hottest_part(self, time: Optional[float] = None) -> Line:
        """The part that has the peak, by its own name if it has one. The whole model if there are no parts."""
        lines = [line for line in self.lines(time) if not np.isnan(line.maximum)]
        if not lines:
            raise Error("Nothing has been solved. " + self.summary(time))
        parts = [line for line in lines if line.kind == "Part"] or lines[:1]
        # An assembly, a part in it and that part's number all have the same peak.
        near_peak = max(line.maximum for line in parts) - 1e-9 * (lines[0].maximum - lines[0].minimum)
        return min((line for line in parts if line.maximum >= near_peak),
                   key=lambda line: (line.measure, bool(re.fullmatch(r"(Solid|Volume) \d+", line.name))))

    def temperatures(self, time: Optional[float] = None) -> tuple[NDArray[Any], NDArray[Any]]:
        """The points of the mesh, and the temperature at each."""
        grid = fetched(self.proxy, 0, self._time(time))
        return np.array(vtk_to_numpy(grid.GetPoints().GetData())), np.array(vtk_to_numpy(
            grid.GetPointData().GetArray("u")))

    def _time(self, time: Optional[float]) -> Optional[float]:
        is_transient = self.proxy.SMProxy.GetProperty("Equation").GetElement(0) == 1
        return float(self.proxy.EndTime) if time is None and is_transient else time
