"""Solves bench.py's problems with the Lagrange elements of FEniCSx 0.11. Prints one line of JSON on each rank.

Usage: python fenicsx.py MESH.npz cool|bubble ORDER boomeramg|sor|chebyshev
The last two are the smoothers of two-level multigrid, with BoomerAMG on the vertices.
"""
import json
import os
import resource
import sys
import time

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, graph, io, mesh as meshes
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

RANKS = MPI.COMM_WORLD
JIT = {"cffi_extra_compile_args": ["-O3", "-march=native", "-ffast-math"]}
BOOMERAMG = {"pc_type": "hypre", "pc_hypre_boomeramg_coarsen_type": "HMIS", "pc_hypre_boomeramg_interp_type": "ext+i",
             "pc_hypre_boomeramg_strong_threshold": 0.5, "pc_hypre_boomeramg_P_max": 4}
SMOOTHERS = {"sor": {"ksp_type": "richardson", "ksp_max_it": 1, "pc_type": "sor"},
             "chebyshev": {"ksp_type": "chebyshev", "ksp_max_it": 2, "pc_type": "jacobi"}}


def make_mesh(points, cells):
    if RANKS.rank > 0:
        points, cells = points[:0], cells[:0]
    element = basix.ufl.element("Lagrange", "tetrahedron", 1, shape=(3,))
    return meshes.create_mesh(RANKS, cells, ufl.Mesh(element), points)


def cooled(mesh, space, data):
    own = slice(None if RANKS.rank == 0 else 0)
    faces, tags = io.distribute_entity_data(mesh, 2, data["triangles"][own], data["tags"][own])
    mesh.topology.create_connectivity(2, 0)
    marks = meshes.meshtags_from_entities(mesh, 2, graph.adjacencylist(faces), np.int32(tags))
    ds, u, v = ufl.Measure("ds", domain=mesh, subdomain_data=marks), ufl.TrialFunction(space), ufl.TestFunction(space)
    return (200 * ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx + 40 * u * v * ds(2),
            25 / 0.0004 * v * ds(1) + 40 * 25 * v * ds(2), [])


def bubble(mesh, space, _data):
    mesh.topology.create_connectivity(2, 3)
    walls = fem.locate_dofs_topological(space, 2, meshes.exterior_facet_indices(mesh.topology))
    x, y, z = (c * (c - 1) for c in ufl.SpatialCoordinate(mesh))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    return (ufl.dot(ufl.grad(u), ufl.grad(v)) * ufl.dx, -12.8 * (y * z + x * z + x * y) * v * ufl.dx,
            [fem.dirichletbc(0.0, walls, space)])


def prolongation(space):
    """From the vertices, without the zeros that are stored."""
    vertices = fem.functionspace(space.mesh, ("Lagrange", 1))
    matrix = petsc.interpolation_matrix(vertices, space)
    matrix.assemble()
    starts, columns, values = matrix.getValuesCSR()
    kept = abs(values) > 1e-12
    starts = np.concatenate([[0], np.cumsum(kept)])[starts].astype(starts.dtype)
    return PETSc.Mat().createAIJ(matrix.getSizes(), csr=(starts, columns[kept], values[kept]), comm=RANKS)


def make_solver(matrix, space, method):
    options = PETSc.Options()
    solver = PETSc.KSP().create(RANKS)
    solver.setOperators(matrix)
    solver.setType("cg")
    solver.setNormType(PETSc.KSP.NormType.NATURAL)
    solver.setTolerances(rtol=1e-10, max_it=5000)
    settings = BOOMERAMG
    if method in SMOOTHERS:
        levels = solver.getPC()
        levels.setType("mg")
        levels.setMGLevels(2)
        levels.setMGInterpolation(1, prolongation(space))
        settings = {"pc_mg_galerkin": "both", "mg_coarse_ksp_type": "preonly",
                    **{f"mg_coarse_{name}": value for name, value in BOOMERAMG.items()},
                    **{f"mg_levels_{name}": value for name, value in SMOOTHERS[method].items()}}
    for name, value in settings.items():
        options[name] = value
    solver.setFromOptions()
    return solver


def solve(data, problem, order, method):
    start = time.perf_counter()
    mesh = make_mesh(data["points"], data["cells"])
    space = fem.functionspace(mesh, ("Lagrange", order))
    left, right, held = problem(mesh, space, data)
    left, right = fem.form(left, jit_options=JIT), fem.form(right, jit_options=JIT)
    matrix = petsc.assemble_matrix(left, held)
    matrix.assemble()
    load = petsc.assemble_vector(right)
    load.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
    petsc.set_bc(load, held)
    solver, u = make_solver(matrix, space, method), fem.Function(space)
    solver.solve(load, u.x.petsc_vec)
    u.x.scatter_forward()
    seconds = time.perf_counter() - start
    fixed = RANKS.allreduce(sum(condition.dof_indices()[1] for condition in held))
    return {"seconds": seconds if solver.getConvergedReason() > 0 else float("inf"),
            "iterations": solver.getIterationNumber(), "dofs": space.dofmap.index_map.size_global - fixed,
            "work": load.dot(u.x.petsc_vec)}


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    data = dict(np.load(sys.argv[1]))
    problem, order = {"cool": cooled, "bubble": bubble}[sys.argv[2]], int(sys.argv[3])
    # A few cells compile and load the forms. ParMETIS fails unless they are neighbours.
    distances = np.linalg.norm(data["points"][data["cells"]].mean(axis=1) - data["points"][0], axis=1)
    corners, few = np.unique(data["cells"][np.argsort(distances)[:64]], return_inverse=True)
    tiny = {"points": data["points"][corners], "cells": few.reshape(-1, 4).astype(np.int64),
            "tags": np.full(64, 2, np.int32)}
    solve({**tiny, "triangles": tiny["cells"][:, :3].copy()}, problem, order, sys.argv[4])
    idle = megabytes()
    result = solve(data, problem, order, sys.argv[4])
    result.update(megabytes=megabytes(), added_megabytes=megabytes() - idle)
    os.write(1, f"{json.dumps(result)}\n".encode())


main()
