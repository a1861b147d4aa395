"""Solves bench.py's problems with FEniCSx's Lagrange elements. Prints one line of JSON on each rank.

Usage: python3 fenicsx.py MESH.npz cool|bubble ORDER [errors]
"""
import json
import logging
import os
import resource
import sys
import time

import numpy as np
import ufl
from dolfinx import cpp, fem, io, mesh as meshes
from mpi4py import MPI
from petsc4py import PETSc

RANKS = MPI.COMM_WORLD
logging.disable(logging.INFO)


def make_mesh(points, cells):
    if RANKS.rank > 0:
        points, cells = points[:0], cells[:0]
    return meshes.create_mesh(RANKS, cells, points, ufl.Mesh(ufl.VectorElement("Lagrange", "tetrahedron", 1)))


def cooled(mesh, space, data):
    own = slice(None if RANKS.rank == 0 else 0)
    faces, tags = io.utils.distribute_entity_data(mesh, 2, data["triangles"][own], data["tags"][own])
    mesh.topology.create_connectivity(2, 0)
    marks = meshes.meshtags_from_entities(mesh, 2, cpp.graph.AdjacencyList_int32(faces), np.int32(tags))
    ds, u, v = ufl.Measure("ds", domain=mesh, subdomain_data=marks), ufl.TrialFunction(space), ufl.TestFunction(space)
    return (200 * ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx + 40 * u * v * ds(2),
            25 / 0.0004 * v * ds(1) + 40 * 25 * v * ds(2), [])


def bubble_of(mesh):
    x, y, z = ufl.SpatialCoordinate(mesh)
    return 6.4 * x * y * z * (x - 1) * (y - 1) * (z - 1)


def bubble(mesh, space, _data):
    mesh.topology.create_connectivity(2, 3)
    walls = fem.locate_dofs_topological(space, 2, meshes.exterior_facet_indices(mesh.topology))
    x, y, z = (c * (c - 1) for c in ufl.SpatialCoordinate(mesh))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    return (ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx, -12.8 * (y * z + x * z + x * y) * v * ufl.dx,
            [fem.dirichletbc(0.0, walls, space)])


def make_solver(matrix):
    options = PETSc.Options()
    options["pc_hypre_boomeramg_coarsen_type"], options["pc_hypre_boomeramg_interp_type"] = "HMIS", "ext+i"
    options["pc_hypre_boomeramg_strong_threshold"], options["pc_hypre_boomeramg_P_max"] = 0.5, 4
    solver = PETSc.KSP().create(RANKS)
    solver.setOperators(matrix)
    solver.setType("cg")
    solver.setTolerances(rtol=1e-10, max_it=5000)
    solver.getPC().setType("hypre")
    solver.setFromOptions()
    return solver


def solve(data, problem, order):
    start = time.perf_counter()
    mesh = make_mesh(data["points"], data["cells"])
    meshed = time.perf_counter()
    space = fem.FunctionSpace(mesh, ("Lagrange", order))
    left, right, held = problem(mesh, space, data)
    left, right = fem.form(left), fem.form(right)
    matrix = fem.petsc.assemble_matrix(left, held)
    matrix.assemble()
    load = fem.petsc.assemble_vector(right)
    load.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    fem.set_bc(load, held)
    solver, u = make_solver(matrix), fem.Function(space)
    solver.solve(load, u.vector)
    u.x.scatter_forward()
    seconds = time.perf_counter() - start
    if solver.getConvergedReason() <= 0:
        sys.exit("FEniCSx did not converge.")
    fixed = RANKS.allreduce(sum(condition.dof_indices()[1] for condition in held))
    return u, {"seconds": seconds, "mesh_seconds": meshed - start, "iterations": solver.getIterationNumber(),
               "dofs": space.dofmap.index_map.size_global - fixed}


def relative_error(u):
    exact, dx = bubble_of(u.function_space.mesh), ufl.dx(degree=12)
    error, size = (RANKS.allreduce(fem.assemble_scalar(fem.form(f ** 2 * dx))) for f in (u - exact, exact))
    return (error / size) ** 0.5


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    data = dict(np.load(sys.argv[1]))
    problem, order = {"cool": cooled, "bubble": bubble}[sys.argv[2]], int(sys.argv[3])
    # A few cells compile and load the forms.
    corners, few = np.unique(data["cells"][:8], return_inverse=True)
    tiny = {"points": data["points"][corners], "cells": few.reshape(-1, 4).astype(np.int64),
            "tags": np.full(8, 2, np.int32)}
    solve({**tiny, "triangles": tiny["cells"][:, :3].copy()}, problem, order)
    idle = megabytes()
    u, result = solve(data, problem, order)
    result.update(megabytes=megabytes(), added_megabytes=megabytes() - idle)
    if "errors" in sys.argv:
        result["error"] = relative_error(u)
    os.write(1, f"{json.dumps(result)}\n".encode())


main()
