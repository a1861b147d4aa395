"""Runs a filter, and turns its failure into an exception."""
from typing import Any, Optional

from paraview import servermanager

Proxy = Any
"""An ordinary ParaView source or filter, which Show, SaveData and all filters take."""


class Error(RuntimeError):
    """A filter has failed. The text is its message."""


def updated(step: Proxy, time: Optional[float] = None) -> Proxy:
    step.UpdatePipeline(time)
    data = step.GetDataInformation()
    failure = data.GetFieldDataInformation().GetArrayInformation("Error")
    if failure is not None and data.GetNumberOfCells() == 0:
        raise Error(failure.GetStringValue(0))
    return step


def fetched(step: Proxy, port: int, time: Optional[float]) -> Any:
    """A copy of an output in this process."""
    updated(step, time)[port].UpdatePipeline(time)
    data = servermanager.Fetch(step, idx=port)
    copy = data.NewInstance()
    copy.DeepCopy(data)
    return copy
