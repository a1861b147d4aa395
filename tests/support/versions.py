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
OCCTReader = getattr(pv, "OCCTReader", None)

READS_NEW_POLYHEDRA = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) >= (9, 4)

# VTK 9.6 aborts on a part of points in an ASCII EnSight file, with or without our plugin.
READS_ENSIGHT_POINTS = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) != (9, 6)

# Cell Size is wrong there on any hexahedron of 20 or 27 points.
SIZES_QUADRATIC_HEXAHEDRA = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) != (9, 6)

# From ParaView 6, the progress bar of any filter runs queued calls.
PROGRESS_RUNS_QUEUED_CALLS = pv.servermanager.vtkSMProxyManager.GetVersionMajor() >= 6


def without_compatibility_notes(messages):
    """ParaView warns about any Python state of an earlier version, and from 6.1 about the legends in old states."""
    notes = ("Executing with backwards compatibility mode enabled", "is a printf format")
    return [text for text in messages if not any(note in text for note in notes)]
