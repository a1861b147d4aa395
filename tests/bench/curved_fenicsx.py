"""Compares our answers on a round part with FEniCSx's isoparametric elements. Prints one line of JSON.

Usage: python3 curved_fenicsx.py MESH.npz. The part has a source of 1e6 W/m³, and loses heat everywhere.
"""
import json
import logging
import sys

import numpy as np
import ufl
from dolfinx import fem, mesh as meshes
from dolfinx.cpp.io import perm_vtk
from mpi4py import MPI

logging.disable(logging.INFO)
data = np.load(sys.argv[1])
cells = data["cells"][:, perm_vtk(meshes.CellType.tetrahedron, 10)]
mesh = meshes.create_mesh(MPI.COMM_SELF, cells, data["points"],
                          ufl.Mesh(ufl.VectorElement("Lagrange", "tetrahedron", 2)))
space = fem.FunctionSpace(mesh, ("Lagrange", 2))
u, v, dx, ds = ufl.TrialFunction(space), ufl.TestFunction(space), ufl.dx(degree=8), ufl.ds(degree=8)
solution = fem.petsc.LinearProblem(2 * ufl.dot(ufl.grad(u), ufl.grad(v)) * dx + 2000 * u * v * ds, 1e6 * v * dx,
                                   petsc_options=dict(ksp_type="preonly", pc_type="lu")).solve()


def in_order(points):
    return np.argsort(points @ [1, np.pi, np.e**2])


used = np.unique(cells)
theirs = solution.x.array[in_order(space.tabulate_dof_coordinates())]
print(json.dumps({name: np.abs(data[name][used][in_order(data["points"][used])] - theirs).max() / theirs.max()
                  for name in ("Serendipity", "Full")}))
