"""Models with materials, contact and radiation, whose cells on_ranks.py deals out in several ways."""
import numpy as np
from vtkmodules.vtkCommonDataModel import VTK_QUAD

from box_meshes import Box

ENDS = ["nx < -0.9", "Temperature", "400", "", "nx > 0.9", "Convection", "300", "2"]


def three_parts(*counts):
    """Two of the parts are joined, and both touch the third."""
    box = Box(*counts)
    x, y, _ = box.centres.T
    settings = dict(Materials=["part == 0", "1 + T() / 400", "2", "", "50", "part == 1", "5", "", "y", ""],
                    BoundaryConditions=ENDS + ["part == 0", "Contact", "", "3 + y + T() / 300",
                                               "ny > 0.9", "Radiation", "280", "0.7",
                                               "ny < -0.9", "Power", "20", ""])
    return box.grid(part=np.int32(np.where(x < 0.5, 0, 1 + (y > 0.5)))), box.centres, settings


def cracked():
    """A tagged crack that ends inside. Its boundary cells go with the cells on its right."""
    box = Box(4, 4, 3)
    faces = [[ids[i] for i in (0, 3, 7, 4)] for (_, ids), (i, j, _) in zip(box.cells, box.indices) if i == 2 and j < 3]
    tags = np.int32([1] * len(box.cells) + [5] * len(faces))
    box.cells += [(VTK_QUAD, ids) for ids in faces]
    centres = np.vstack([box.centres, box.points[faces].mean(axis=1) + [0.01, 0, 0]])
    return box.grid(tag=tags), centres, dict(BoundaryConditions=ENDS + ["tag == 5", "Contact", "", "y < 0.5 ? 0 : tag"])


def assemblies():
    section, centres, settings = three_parts(6, 4)
    return {"parts": three_parts(4, 4, 2), "revolved": (section, centres, {**settings, "Axisymmetric": 1}),
            "cracked": cracked()}
