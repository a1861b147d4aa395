"""Starts ParaView's programs on several ranks of this machine."""
import os

ONE_THREAD = {"VTK_SMP_MAX_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


def mpiexec(ranks, *command):
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpiexec", *as_root, "--oversubscribe", "-n", str(ranks), *map(str, command)]


def clean_environment():
    """Without what MPI has set for this process, which would make a child take itself for one of our ranks."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("OMPI_", "PMIX_", "ORTE_"))}
    return {**kept, "OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1", "OMPI_MCA_mpi_yield_when_idle": "1"}
