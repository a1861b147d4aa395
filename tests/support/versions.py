"""What differs between versions of ParaView's Python interface."""
from paraview import simple as pv
from vtkmodules.vtkCommonCore import vtkVersion


def renamed(new, old):
    return getattr(pv, new if hasattr(pv, new) else old)


# Renamed in 5.13.
GhostCells = renamed("GhostCells", "GhostCellsGenerator")
GlobalIds = renamed("GlobalPointAndCellIds", "GenerateGlobalIds")

# ParaView's own, from 5.13.
OFFReader = getattr(pv, "ObjectFileFormatOFFReader", None)

READS_NEW_POLYHEDRA = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) >= (9, 4)


def without_compatibility_notes(messages):
    """ParaView warns whenever it runs a Python state of an earlier version."""
    return [text for text in messages if "Executing with backwards compatibility mode enabled" not in text]
