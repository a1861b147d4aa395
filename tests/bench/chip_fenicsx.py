"""Solves the worked example of docs/materials.md with FEniCSx's Lagrange elements, and prints its peak rise.

FEniCSx has no contact, so each side is a mesh of its own, and the contact's mass matrix joins them in one system.

Usage: /usr/bin/python3 chip_fenicsx.py [ORDER]
"""
import sys
from pathlib import Path

import numpy as np
import ufl
from dolfinx import fem, mesh as meshes
from mpi4py import MPI
from scipy import sparse, spatial
from scipy.sparse.linalg import splu

MESH = Path(__file__).resolve().parents[2] / "docs/examples/chip.msh"
CHIP_TOP, LAYER_TOP = 0.0007, 0.0008
POWER, CONDUCTANCE, CONVECTION, EMISSIVITY, AMBIENT = 10, 20000, 12, 0.85, 25


def read_tetrahedra():
    """Of an ASCII file in format 4.1."""
    lines = iter(MESH.read_text().splitlines())

    def blocks(section):
        next(line for line in lines if line == section)
        for _ in range(int(next(lines).split()[0])):
            yield [int(word) for word in next(lines).split()[2:]]

    def rows(size):
        return [next(lines).split() for _ in range(size)]

    places = {}
    for _, size in blocks("$Nodes"):
        places.update(zip([int(row[0]) for row in rows(size)], np.array(rows(size), dtype=float)))
    cells = [row[1:] for kind, size in blocks("$Elements") for row in rows(size) if kind == 4]
    return np.array([places.get(tag, np.zeros(3)) for tag in range(max(places) + 1)]), np.array(cells, dtype=np.int64)


def to_scipy(form):
    matrix = fem.petsc.assemble_matrix(fem.form(form))
    matrix.assemble()
    return sparse.csr_matrix(matrix.getValuesCSR()[::-1], shape=matrix.getSize())


class Part:
    def __init__(self, points, cells, order):
        used, cells = np.unique(cells, return_inverse=True)
        self.mesh = meshes.create_mesh(MPI.COMM_SELF, cells.reshape(-1, 4).astype(np.int64), points[used],
                                       ufl.Mesh(ufl.VectorElement("Lagrange", "tetrahedron", 1)))
        space = fem.FunctionSpace(self.mesh, ("Lagrange", order))
        self.u, self.v, self.now = ufl.TrialFunction(space), ufl.TestFunction(space), fem.Function(space)
        self.places = space.tabulate_dof_coordinates()
        self.on_contact = np.flatnonzero(abs(self.places[:, 2] - CHIP_TOP) < 1e-9)
        self.height = ufl.SpatialCoordinate(self.mesh)[2]
        is_contact = ufl.conditional(abs(self.height - CHIP_TOP) < 1e-9, 1, 0)
        self.contact = to_scipy(CONDUCTANCE * is_contact * self.u * self.v * ufl.ds)

    def conduction(self, conductivity):
        return to_scipy(conductivity * ufl.dot(ufl.grad(self.u), ufl.grad(self.v)) * ufl.dx)


def main():
    order = int(sys.argv[1]) if len(sys.argv) > 1 else 2
    points, cells = read_tetrahedra()
    is_chip = points[cells, 2].mean(axis=1) < CHIP_TOP
    chip, rest = Part(points, cells[is_chip], order), Part(points, cells[~is_chip], order)
    twins = rest.on_contact[spatial.cKDTree(rest.places[rest.on_contact]).query(chip.places[chip.on_contact])[1]]
    across = chip.contact @ sparse.csr_matrix((np.ones(len(twins)), (chip.on_contact, twins)),
                                              shape=(len(chip.places), len(rest.places)))
    in_chip = chip.conduction(130) + chip.contact
    in_rest = rest.conduction(ufl.conditional(rest.height < LAYER_TOP, 4, 200)) + rest.contact
    source = fem.petsc.assemble_vector(fem.form(chip.v * ufl.dx)).array.copy()

    kelvin = rest.now + 273.15
    radiated = EMISSIVITY * 5.670374419e-8 * (kelvin ** 4 - (AMBIENT + 273.15) ** 4)
    in_air = ufl.conditional(rest.height > LAYER_TOP - 1e-12, 1, 0)
    loss = in_air * (CONVECTION * (rest.now - AMBIENT) + radiated) * rest.v * ufl.ds(degree=5 * order)
    u, step = np.full(len(chip.places) + len(rest.places), float(AMBIENT)), np.ones(1)
    linear = sparse.bmat([[in_chip, -across], [-across.T, in_rest]])
    while abs(step).max() > 1e-8:
        rest.now.x.array[:] = u[len(chip.places):]
        losses = fem.petsc.assemble_vector(fem.form(loss)).array.copy()
        tangent = sparse.block_diag([0 * in_chip, to_scipy(ufl.derivative(loss, rest.now, rest.u))])
        step = splu((linear + tangent).tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}).solve(
            np.hstack([POWER * source / source.sum(), -losses]) - linear @ u)
        u += step
    print(f"Order {order}, {len(u)} DOFs: peak rise {u.max() - AMBIENT:.5f} K")


main()
