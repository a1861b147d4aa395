"""Runs FEniCSx and MFEM from conda-forge, each with the preconditioner that suits the problem best."""
import os
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
PACKAGES = {"FEniCSx": ["fenics-dolfinx=0.11", "petsc4py", "c-compiler"], "MFEM": ["mfem=4.8", "cxx-compiler"]}
# Above order 1.
METHODS = {"FEniCSx": ["sor", "chebyshev", "boomeramg"], "MFEM": ["levels", "boomeramg", "lor"]}
ANY_USER = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "LD_PRELOAD": ""}


class Peer:
    """It is installed under `folder` when it is first needed."""

    def __init__(self, name, folder):
        self.name, prefix = name, folder / name
        self.inside = ["micromamba", "run", "--prefix", prefix]
        self.program = ["python", HERE / "fenicsx.py"] if name == "FEniCSx" else [prefix / "bin/paravem_peer"]
        environment = {**os.environ, **ANY_USER}
        if not prefix.exists():
            subprocess.run(["micromamba", "create", "--yes", "--quiet", "--prefix", prefix, "--override-channels",
                            "--channel", "conda-forge", *PACKAGES[name]], check=True, env=environment)
        if name == "MFEM":
            subprocess.run([*self.inside, "mpicxx", "-O3", "-march=native", "-std=c++17", HERE / "mfem.cpp",
                            f"-I{prefix}/include", f"-L{prefix}/lib", "-lmfem", "-lHYPRE", "-o", *self.program],
                           check=True, env=environment)

    def methods(self, order):
        return ["boomeramg"] if order == 1 else METHODS[self.name]

    def command(self, cells, task, order, method, ranks=1):
        mesh = cells if self.name == "FEniCSx" else cells.with_suffix(".mesh")
        return [*self.inside, *["mpiexec", "-n", ranks] * (ranks > 1), *self.program, mesh, task, order, method]
