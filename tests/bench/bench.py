"""Measures ParaVEM against baselines from the same run, and prints Markdown tables."""
import argparse
import functools
import itertools
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "support"))
from gmsh_parts import PARTS  # noqa: E402
from peers import ANY_USER, PACKAGES, Peer  # noqa: E402
from ranks import clean_environment, mpiexec  # noqa: E402

CORES = len(os.sched_getaffinity(0))
HEAT_SINK = HERE.parents[1] / "docs/examples/heat_sink.vtu"
# Each mesh is the shared folder's if it is there, and else one of about that size from VEMTestMesh.
MESHES = {"tet_10k": ("Tet", 12), "tet_80k": ("Tet", 23), "hex_16": ("Hex", 16), "voro_2000": ("Voronoi", 13),
          "tet_100k": ("Tet", 25), "tet_1M": ("Tet", 53), "hex_34": ("Hex", 34), "voro_20k": ("Voronoi", 27)}


def run(command, **environment):
    """The last line of JSON from each rank, with the peak memory if the program does not give it."""
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True,
                          env={**clean_environment(), **environment}) as process:
        lines = [line for line in process.stdout if line.startswith("{")]
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0 or not lines:
        sys.exit(f"This failed: {shlex.join(map(str, command))}")
    results = [{"megabytes": usage.ru_maxrss / 1024, **json.loads(line)} for line in lines]
    return {key: max(result[key] or 0 for result in results) for key in results[0]}


def threads(number):
    return dict.fromkeys(["VTK_SMP_MAX_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"], str(number))


def row(*cells):
    print("| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) and cell < 1000 else
                            f"{cell:,.0f}" if isinstance(cell, (int, float)) else cell for cell in cells) + " |",
          flush=True)


def table(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


class Bench:
    def __init__(self, options, folder):
        self.options, self.folder = options, folder

    def filter(self, task, path, ranks=0, **settings):
        words = ["--dr", HERE / "measure.py", task, path, *(f"{key}={value}" for key, value in settings.items())]
        if not ranks:
            return run(["pvpython", *words])
        return run(mpiexec(ranks, "pvbatch", "--symmetric", *words), **threads(1))

    def core(self, *words):
        return run([self.options.build / "tests/bench_core", *words])

    def best(self, measure, *words, **settings):
        """Short runs are repeated, since anything else on the machine can only slow them down."""
        runs = [measure(*words, **settings)]
        while len(runs) < 3 and runs[0]["seconds"] < 6:
            runs.append(measure(*words, **settings))
        return min(runs, key=lambda result: result["seconds"])

    def mesh(self, name):
        for path in (self.options.shared / f"meshes/cube/{name}.vtu", self.folder / f"{name}.vtu"):
            if path.exists():
                return path
        self.filter("generate", path, Type=MESHES[name][0], Resolution=MESHES[name][1])
        return path

    def merged(self, source):
        """The agglomerated mesh, and the time that it took."""
        path = self.folder / f"{source.stem}_20.vtu"
        return path, self.filter("agglomerate", source, to=path)["seconds"]

    def quality(self):
        table("VEMQuality", "Mesh", "Seconds", "Peak MB", "Mesh Quality filter, s", "Ratio")
        for name in ("tet_80k", "tet_1M"):
            result = self.filter("quality", self.mesh(name))
            row(name, result["seconds"], result["megabytes"], result["baseline_seconds"],
                result["seconds"] / result["baseline_seconds"])

    def agglomerate(self):
        table("AgglomerateMesh", "Work", "Seconds", "Peak MB", "Longest silence, s", "Baseline", "Its seconds", "Ratio")

        def report(work, result, baseline_name, baseline):
            row(work, result["seconds"], result["megabytes"], result["silence"], baseline_name, baseline["seconds"],
                result["seconds"] / baseline["seconds"])

        report("Quality, tet_80k", self.best(self.filter, "agglomerate", self.mesh("tet_80k")), "one METIS k-way call",
               self.core("metis", self.mesh("tet_80k")))
        for name, mesh in [("tet_80k", self.mesh("tet_80k")), ("heat sink", HEAT_SINK)]:
            strong, usual = (self.best(self.filter, "agglomerate", mesh, TargetPercent=percent) for percent in (5, 20))
            report(f"Quality to 5%, {name}", strong, "itself to 20%", usual)
        for method in ("Quality", "METIS"):
            small, large = (self.best(self.filter, "agglomerate", self.mesh(name), Method=method)
                            for name in ("tet_100k", "tet_1M"))
            report(f"{method}, tet_1M", large, "itself on tet_100k", small)

    def baselines(self, name, order):
        is_slow = (order == 3 or name == "voro_2000") and not self.options.slow
        if not self.options.peer:
            return [None if is_slow else self.core("ldlt", self.mesh(name), order)]
        mesh = self.folder / f"{name}.ovm"
        self.filter("convert", self.mesh(name), to=mesh)
        command = [*shlex.split(self.options.peer), mesh, order]
        return [None if is_slow else run([*command, "stock"]), run([*command, "cholmod"])]

    def solve(self):
        names = ["peer as shipped", "peer with CHOLMOD"] if self.options.peer else ["SimplicialLDLT"]
        table("Assembly and solve", "Mesh", "Order", "DOFs", "Assembly, s", "Whole, s", "Peak MB", "Faster assembly",
              *(f"Faster than {name}" for name in names), "Share of its memory")
        for name in ("tet_10k", "hex_16", "voro_2000"):
            for order in (2, 3):
                ours = self.best(self.core, "solve", self.mesh(name), order)
                others = self.baselines(name, order)
                last = others[-1]
                row(name, order, ours["dofs"], ours["assembly_seconds"], ours["seconds"], ours["megabytes"],
                    last["assembly_seconds"] / ours["assembly_seconds"] if self.options.peer else "",
                    *(other["seconds"] / ours["seconds"] if other else "" for other in others),
                    ours["megabytes"] / last["megabytes"] if last else "")
        for name in ("tet_100k", "hex_34", "voro_20k"):
            ours = self.core("solve", self.mesh(name), 2)
            row(name, 2, ours["dofs"], ours["assembly_seconds"], ours["seconds"], ours["megabytes"],
                *[""] * (len(names) + 2))

    def on_cores(self, cores, task, path, **settings):
        words = [f"{key}={value}" for key, value in {"Space": "Serendipity", **settings}.items()]
        return run(["pvpython", "--dr", HERE / "measure.py", task, path, *words], **threads(cores))

    @functools.cache
    def peer(self, name):
        return Peer(name, self.options.build / "peers")

    def on_peer(self, name, cells, task, order, method, ranks=1):
        return run(self.peer(name).command(cells, task, order, method, ranks), **threads(1), **ANY_USER)

    def exported(self, source):
        cells = self.folder / f"{source.stem}.npz"
        self.filter("export", source, to=cells)
        return cells

    def peers(self):
        table("Beside FEniCSx and MFEM", "Mesh", "Order", "DOFs", "Cores", "FEniCSx, s", "MFEM, s", "Ours, s",
              "Faster by", "FEniCSx, MB", "MFEM, MB", "Ours, MB", "Their methods")
        for name, source, task in [("Heat sink", HEAT_SINK, "cool"), ("tet_80k", self.mesh("tet_80k"), "bubble")]:
            cells, methods = self.exported(source), {}
            for order, cores in itertools.product((1, 2, 3), sorted({1, CORES})):
                # What is best at order 2 wins by more at order 3, where the others take minutes.
                for peer in PACKAGES if cores == 1 and (order < 3 or self.options.slow) else []:
                    choices = self.peer(peer).methods(order)
                    methods[peer] = choices[0] if len(choices) == 1 else min(
                        choices, key=lambda method: self.on_peer(peer, cells, task, order, method)["seconds"])
                others = [self.best(self.on_peer, peer, cells, task, order, methods[peer], cores) for peer in PACKAGES]
                # They integrate the source with different rules.
                if abs(others[0]["work"] / others[1]["work"] - 1) > 1e-4:
                    sys.exit(f"The peers have solved different problems: {others}")
                ours = self.best(self.on_cores, cores, task, source, Order=order)
                row(name, order, ours["dofs"], cores, *(each["seconds"] for each in [*others, ours]),
                    min(each["seconds"] for each in others) / ours["seconds"],
                    *(cores * each["added_megabytes"] for each in others), ours["added_megabytes"],
                    ", ".join(methods.values()))

    def cores(self):
        table(f"One thread and {CORES}", "Mesh", "Order", "One, s", "All, s", "Faster by", "Serial share",
              "Projected on 16", "On 64")
        for name, source, task, order in [("Heat sink", HEAT_SINK, "cool", order) for order in (1, 2, 3)] + [
                ("tet_80k", self.mesh("tet_80k"), "bubble", 3), ("tet_1M", self.mesh("tet_1M"), "bubble", 2)]:
            one, many = (self.best(self.on_cores, cores, task, source, Order=order)["seconds"] for cores in (1, CORES))
            serial = (CORES * many / one - 1) / max(CORES - 1, 1)
            row(name, order, one, many, one / many, serial, *(1 / (serial + (1 - serial) / n) for n in (16, 64)))
        table("The iteration on the heat sink's cells at order 3", "Cores", "GB/s", "STREAM triad, GB/s", "Share")
        for cores in sorted({1, CORES}):
            found = run([self.options.build / "tests/bench_core", "stream", HEAT_SINK, 3], **threads(cores))
            row(cores, found["ours"] / 1e9, found["triad"] / 1e9, found["ours"] / found["triad"])

    def estimate(self):
        table("The heat sink on one core", "Work", "DOFs", "Seconds", "Baseline", "Its seconds", "Ratio")
        for order in (1, 2, 3):
            plain, estimated = (self.best(self.on_cores, 1, "cool", HEAT_SINK, Order=order, EstimateError=on)
                                for on in (0, 1))
            row(f"EstimateError, order {order}", plain["dofs"], estimated["seconds"], "without", plain["seconds"],
                estimated["seconds"] / plain["seconds"])
        peer = self.best(self.on_peer, "FEniCSx", self.exported(HEAT_SINK), "cool", 2, "sor")
        adapted = self.best(self.on_cores, 1, "cool", HEAT_SINK, Tolerance=0.08)
        row("Tolerance 0.08", adapted["dofs"], adapted["seconds"], "FEniCSx, order 2", peer["seconds"],
            adapted["seconds"] / peer["seconds"])

    def weights(self):
        print("\n### The weights of the error estimate\n", flush=True)
        subprocess.run([self.options.build / "tests/fit_weights"], check=True)

    def changes(self):
        table("Changes to the heat sink at order 2", "Settings", "First solve, s", "Another flux, share",
              "Another shape of it, share", "Another conductivity, share")
        panel = dict(Space="Serendipity", EstimateError=1, SampleField=1)
        for name, settings in [("A script's defaults", {}), ("The panel's", panel)]:
            result = self.best(self.filter, "changes", HEAT_SINK, Order=2, **settings)
            first = result["seconds"]
            row(name, first, *(result[f"{kind}_seconds"] / first for kind in ("flux", "shape", "conductivity")))
        table("Thirty time steps of it", "Play, s", "Plot Data Over Time after it, s")
        result = self.filter("replay", HEAT_SINK, Order=2, **panel)
        row(result["seconds"], result["plot_seconds"])

    def scaling(self):
        table("VEMSolve on ten times the cells", "Work", "DOFs", "Seconds", "Peak MB", "A tenth: DOFs", "Seconds",
              "Time for each DOF, ratio")

        def report(work, small, large):
            row(work, large["dofs"], large["seconds"], large["megabytes"], small["dofs"], small["seconds"],
                large["seconds"] / large["dofs"] / (small["seconds"] / small["dofs"]))

        for order in (1, 2):
            report(f"tet_1M, order {order}", *(self.best(self.on_cores, CORES, "bubble", self.mesh(name), Order=order)
                                               for name in ("tet_100k", "tet_1M")))
        small, middle, large = (self.best(run, ["pvpython", "--dr", HERE / "contact.py", n]) for n in (30, 95, 300))
        report("Contact, 95 × 95 × 2", small, middle)
        report("Contact, 300 × 300 × 2", middle, large)

    def step(self):
        table("One heat step", "Mesh", "Order", "Milliseconds", "Peak MB", "One substitution, ms", "Ratio")
        for name, order in [("tet_10k", 2), ("tet_80k", 1), ("tet_100k", 2)]:
            result = self.core("step", self.mesh(name), order)
            row(name, order, 1000 * result["seconds"], result["megabytes"], 1000 * result["substitution_seconds"],
                result["seconds"] / result["substitution_seconds"])

    def stepping(self):
        table("Adaptive steps beside BDF2, at an error of 0.001", "Run", "Steps", "Error", "Seconds", "Fixed steps",
              "Their error", "Their seconds", "Faster by")
        for name in ("quench", "cycle"):
            result = run(["pvpython", "--dr", HERE / "stepping.py", name], **threads(1))
            row(name, *(result[kind + key] for kind in ("", "fixed_") for key in ("steps", "error", "seconds")),
                result["fixed_seconds"] / result["seconds"])

    def cutting(self):
        def measured(*words):
            return run(["pvpython", "--dr", HERE / "cutting.py", *words], **threads(1))

        table("The cut heat sink on one core", "Run", "DOFs", "Error of the peak", "Seconds", "Baseline", "Its DOFs",
              "Its error", "Its seconds", "Faster by")
        peer = self.best(self.on_peer, "FEniCSx", self.exported(HEAT_SINK), "cool", 2, "sor")
        for name, baseline in [("steady", "FEniCSx, order 2"), ("heat", "Ours on the tetrahedra, order 2")]:
            ours = measured(name)
            seconds = peer["seconds"] if name == "steady" else ours["quadratic_seconds"]
            row(name, ours["dofs"], ours["peak"] - ours["limit"], ours["seconds"], baseline, ours["quadratic_dofs"],
                ours["quadratic_peak"] - ours["limit"], seconds, seconds / ours["seconds"])

    def parts(self):
        table("Parts to 0.05% of the peak rise", "Part", "Tolerance", "DOFs", "Error, %", "Seconds",
              "Quadratic: DOFs", "Error, %", "Seconds", "Fewer DOFs by")
        for name in PARTS:
            found = run(["pvpython", "--dr", HERE / "cutting.py", "part", name, self.folder], **threads(1))
            row(name, found["tolerance"], *(scale * found[kind + key] for kind in ("", "quadratic_")
                                            for key, scale in [("dofs", 1), ("error", 100), ("seconds", 1)]),
                found["quadratic_dofs"] / found["dofs"])

    def curved(self):
        def measured(task):
            return run(["pvpython", "--dr", HERE / "curved.py", task, self.folder], **threads(1))

        table("Order 2 beside FEniCSx's isoparametric elements: the greatest difference, in % of the rise", "Part",
              "Cells", "Serendipity", "Full")
        for name in ("Pipe", "Sphere"):
            cells = measured(name.lower())["cells"]
            found = run(["/usr/bin/python3", HERE / "curved_fenicsx.py", self.folder / f"{name}.npz"])
            row(name, cells, 100 * found["Serendipity"], 100 * found["Full"])
        found = measured("cost")
        table(f"Pin fins of {found['cells']:,} cells, {found['bent']:.0%} of them curved", "Run",
              "Curved over straight")
        for name in (name for name in found if "order" in name):
            row(name, found[name])
        found = measured("cut")
        table("A part that is curved all over, to 0.05% of the peak rise", "Mesh", "DOFs", "Error, %", "Seconds")
        for name, kind in [("Cut", ""), ("Its tetrahedra, order 2", "same_"), ("The coarsest that do", "quadratic_")]:
            row(name, found[kind + "dofs"], 100 * found[kind + "error"], found[kind + "seconds"])

    def radiation(self):
        subprocess.run(["pvpython", "--dr", HERE / "radiation.py"], env={**os.environ, **threads(1)}, check=True)

    def payoff(self):
        table("One solve, with and without agglomeration", "Mesh", "Order", "Original, s", "Agglomerating, s",
              "Agglomerated, s", "ΔT, s")
        for name, source, task in [("tet_80k", self.mesh("tet_80k"), "solve"), ("hex_34", self.mesh("hex_34"), "solve"),
                                   ("heat sink", HEAT_SINK, "cool")]:
            merged, merging = self.merged(source)
            for order in (1, 2, 3):
                before, after = (self.filter(task, mesh, Order=order, Space="Serendipity")["seconds"]
                                 for mesh in (source, merged))
                row(name, order, before, merging, after, before - merging - after)
        table("Time steps on the heat sink", "Order", "First step, s", "Agglomerating and first step, s",
              "Further step, s", "Agglomerated, s", "Agglomeration pays from step")
        for order in (1, 2, 3):
            before, after = (self.filter("heat", mesh, Order=order, Space="Serendipity")
                             for mesh in (HEAT_SINK, merged))
            deficit = after["seconds"] + merging - before["seconds"]
            gain = before["step_seconds"] - after["step_seconds"]
            row(order, before["seconds"], after["seconds"] + merging, before["step_seconds"], after["step_seconds"],
                1 if deficit <= 0 else 2 + int(deficit / gain) if gain > 0 else "never")

    def ranks(self):
        table("Single-threaded ranks on tet_1M", "Work", "1 rank, s", "2 ranks, s", "Faster", "1 rank, MB",
              "2 ranks, MB each", "Share")
        pieces = self.folder / "pieces.pvtu"
        self.filter("split", self.mesh("tet_1M"), ranks=2, to=pieces)
        for work, task, order in [("VEMSolve, order 1", "solve", 1), ("All three filters, order 2", "pipeline", 2)]:
            one, two = (self.filter(task, self.mesh("tet_1M") if ranks == 1 else pieces, ranks, Order=order,
                                    Space="Serendipity") for ranks in (1, 2))
            row(work, one["seconds"], two["seconds"], one["seconds"] / two["seconds"], one["megabytes"],
                two["megabytes"], two["megabytes"] / one["megabytes"])

    def iterations(self):
        table("Iterations on tet_80k", "Ranks", "Order 1", "Order 2, agglomerated")
        for ranks in (1, 2, 4, 8):
            pieces = self.folder / f"pieces_{ranks}.pvtu"
            self.filter("split", self.mesh("tet_80k"), ranks, to=pieces)
            row(ranks, *(self.filter(task, pieces, ranks, Order=order, LinearSolver="Iterative",
                                     Space="Serendipity")["iterations"]
                         for task, order in [("solve", 1), ("pipeline", 2)]))


def main():
    parts = ["quality", "agglomerate", "peers", "cores", "estimate", "weights", "changes", "solve",
             "scaling", "step", "stepping", "cutting", "parts", "curved", "radiation", "payoff", "ranks", "iterations"]
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--shared", type=Path, default=HERE.parents[2] / "shared", help="the folder of outside meshes")
    parser.add_argument("--meshes", type=Path, help="keep the generated meshes in this folder")
    parser.add_argument("--peer", help="a command that takes MESH.ovm ORDER stock|cholmod, solves Poisson's equation "
                        'on the unit cube, and prints {"assembly_seconds": ..., "seconds": ...}')
    parser.add_argument("--slow", action="store_true", help="run the baselines also where they take minutes")
    options = parser.parse_args()
    if set(options.parts) - set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, options.meshes or Path(folder))
        bench.folder.mkdir(exist_ok=True)
        for part in options.parts or parts:
            getattr(bench, part)()


main()
