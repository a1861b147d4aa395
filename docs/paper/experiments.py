"""The experiments of Sorgente et al., run through the plugin. Each yields the rows of one table."""
import time
from dataclasses import dataclass
from typing import Any, Iterator

from paraview import simple as pv

Row = dict[str, Any]
FAMILIES = {"Tri": 2, "Quad": 2, "Tet": 3, "Hex": 3}
METHODS = ("METIS", "Quality")
BUBBLES = {
    2: dict(SourceTerm="32*(x*(1-x) + y*(1-y))", ExactSolution="16*x*y*(1-x)*(1-y)",
            ExactGradient=["16*(1-2*x)*y*(1-y)", "16*(1-2*y)*x*(1-x)", "0"]),
    3: dict(SourceTerm="-12.8*(y*(y-1)*z*(z-1) + x*(x-1)*z*(z-1) + x*(x-1)*y*(y-1))",
            ExactSolution="6.4*x*y*z*(x-1)*(y-1)*(z-1)",
            ExactGradient=["6.4*(2*x-1)*y*(y-1)*z*(z-1)", "6.4*(2*y-1)*x*(x-1)*z*(z-1)",
                           "6.4*(2*z-1)*x*(x-1)*y*(y-1)"]),
}


@dataclass(frozen=True)
class Sizes:
    resolutions: dict[str, list[int]]
    # Condition numbers take tens of solves, so only systems up to this size get one.
    most_dofs_for_condition: int
    is_full: bool


QUICK = Sizes({"Tri": [9, 17, 33, 65], "Quad": [8, 16, 32, 64], "Tet": [4, 6, 9, 12], "Hex": [5, 8, 12, 16]},
              20000, False)
FULL = Sizes({"Tri": [9, 17, 33, 65, 129], "Quad": [8, 16, 32, 64, 128], "Tet": [4, 6, 10, 15, 23],
              "Hex": [5, 8, 14, 24, 40]}, 300000, True)


@dataclass
class Mesh:
    step: Any
    dimension: int
    # The time that agglomeration took.
    seconds: float = 0.0

    def field(self, name: str, index: int = 0) -> float:
        return read_field(self.step, name, index)


def read_field(step: Any, name: str, index: int = 0) -> float:
    fields = step.GetClientSideObject().GetOutputDataObject(0).GetFieldData()
    if fields.HasArray("Error"):
        raise RuntimeError(fields.GetAbstractArray("Error").GetValue(0))
    return float(fields.GetArray(name).GetValue(index))


def original(family: str, resolution: int) -> Mesh:
    scored = pv.VEMQuality(Input=pv.VEMTestMesh(Type=family, Resolution=resolution))
    scored.UpdatePipeline()
    return Mesh(scored, FAMILIES[family])


def merged(mesh: Mesh, method: str, percent: float, **settings: Any) -> Mesh:
    step = pv.AgglomerateMesh(Input=mesh.step, Method=method, TargetPercent=percent, **settings)
    start = time.perf_counter()
    step.UpdatePipeline()
    return Mesh(step, mesh.dimension, mesh.seconds + time.perf_counter() - start)


def counts(mesh: Mesh) -> Row:
    return {"vertices": mesh.step.GetDataInformation().GetNumberOfPoints(), "cells": int(mesh.field("CellCount")),
            **{f"dofs_k{order}": int(mesh.field("InteriorDOFs", order - 1)) for order in (1, 2, 3)},
            "mesh_quality": mesh.field("MeshQuality"), "min_quality": mesh.field("MinQuality"),
            "not_star_shaped": int(mesh.field("NotStarShapedCells"))}


def solved(mesh: Mesh, order: int, most_dofs_for_condition: int = 0, **problem: Any) -> Row:
    wants_condition = mesh.field("InteriorDOFs", order - 1) <= most_dofs_for_condition
    step = pv.VEMSolve(Input=mesh.step, Order=order, Stabilization="Dofi-dofi", EstimateCondition=wants_condition,
                       QuadratureDegree=2 * order + 3, **(problem or BUBBLES[mesh.dimension]))
    step.UpdatePipeline(1)
    row = {"order": order, "cells": int(mesh.field("CellCount")), "dofs": int(read_field(step, "DOFs")),
           "l2": read_field(step, "RelativeErrorL2"), "h1": read_field(step, "RelativeErrorH1"),
           "seconds": mesh.seconds + read_field(step, "AssemblySeconds") + read_field(step, "SolveSeconds"),
           "condition": read_field(step, "ConditionNumber") if wants_condition else ""}
    pv.Delete(step)
    return row


def differences(reference: Row, row: Row) -> Row:
    """The paper's ΔDOFs, ΔL2, ΔH1 and ΔT: positive where the agglomerated mesh is the better."""
    return {f"delta_{name}": reference[name] - row[name] for name in ("dofs", "l2", "h1", "seconds")}


def families(sizes: Sizes) -> Iterator[Row]:
    for family, resolutions in sizes.resolutions.items():
        for resolution in resolutions:
            mesh = original(family, resolution)
            name = {"family": family, "resolution": resolution}
            yield {**name, "method": "Original", "percent": 100, **counts(mesh)}
            for method in METHODS:
                for percent in (40, 20):
                    yield {**name, "method": method, "percent": percent, **counts(merged(mesh, method, percent))}


def compare(meshes: dict[str, Mesh], name: Row, orders: range, **settings: Any) -> Iterator[Row]:
    """The first mesh is the one that the others are measured against."""
    for order in orders:
        reference: Row = {}
        for label, mesh in meshes.items():
            row = solved(mesh, order, **settings)
            reference = reference or row
            yield {**name, "method": label, **row, **differences(reference, row)}


def convergence(sizes: Sizes) -> Iterator[Row]:
    for family, resolutions in sizes.resolutions.items():
        for resolution in resolutions:
            mesh = original(family, resolution)
            meshes = {"Original": mesh, **{method: merged(mesh, method, 20) for method in METHODS}}
            yield from compare(meshes, {"family": family, "resolution": resolution}, range(1, 4),
                               most_dofs_for_condition=sizes.most_dofs_for_condition)


def sweep(sizes: Sizes) -> Iterator[Row]:
    for resolution in sizes.resolutions["Tet"][:None if sizes.is_full else -1]:
        meshes = {"Original": original("Tet", resolution)}
        for method in METHODS:
            for percent in (5, 10, 20, 30, 40, 50):
                meshes[f"{method} {percent}"] = merged(meshes["Original"], method, percent)
            meshes[f"{method} 40-25"] = merged(meshes[f"{method} 40"], method, 25)
        yield from compare(meshes, {"family": "Tet", "resolution": resolution}, range(1, 4))


def weights(sizes: Sizes) -> Iterator[Row]:
    for resolution in sizes.resolutions["Hex"]:
        mesh = original("Hex", resolution)
        meshes = {"METIS, constant weights": merged(mesh, "METIS", 20, QualityWeights=0),
                  **{method: merged(mesh, method, 20) for method in METHODS}}
        yield from compare(meshes, {"family": "Hex", "resolution": resolution}, range(1, 4))


def heat_sink(sizes: Sizes) -> Iterator[Row]:
    """Section 6.1: u is t times the bubble of the bounding box, and ten backward Euler steps lead to t = 1."""
    source = pv.VEMHeatSink()
    if not sizes.is_full:
        source = pv.Clip(Input=source, Crinkleclip=1, Invert=0)
        source.ClipType.Origin, source.ClipType.Normal = [0.017, 0, 0], [1, 0, 0]
    mesh = Mesh(pv.VEMQuality(Input=source), 3)
    mesh.step.UpdatePipeline()
    x, y, z = "(1 - (x/0.03)^2)", "(1 - (y/0.02)^2)", "(1 - ((z - 0.01325)/0.01475)^2)"
    bubble = f"{x}*{y}*{z}"
    curvature = f"2*({y}*{z}/0.03^2 + {x}*{z}/0.02^2 + {x}*{y}/0.01475^2)"
    gradient = [f"-2*t*x/0.03^2*{y}*{z}", f"-2*t*y/0.02^2*{x}*{z}", f"-2*t*(z - 0.01325)/0.01475^2*{x}*{y}"]
    # A conductivity of 1e-6 m² is the paper's 1 mm².
    yield from compare({"Original": mesh, **{method: merged(mesh, method, 20) for method in METHODS}},
                       {"family": "Heat sink"}, range(1, 5), Equation="Heat", Conductivity="1e-6",
                       SourceTerm=f"{bubble} + 1e-6*t*{curvature}", BoundaryValue=f"t*{bubble}",
                       ExactSolution=f"t*{bubble}", ExactGradient=gradient)


def cutting(_: Sizes) -> Iterator[Row]:
    """The paper's question, asked of our heat sink: how few unknowns give its peak?"""
    source = Mesh(pv.VEMHeatSink(), 3)
    source.step.UpdatePipeline()
    cut = merged(source, "Cut", 20)

    def cooled(mesh: Mesh, **accuracy: float) -> Row:
        step = pv.VEMSolve(Input=mesh.step, Space="Serendipity", SourceTerm="0", Conductivity="200",
                           BoundaryConditions=["tag == 1", "Power", "25", "", "tag == 2", "Convection", "0", "40"],
                           Elsewhere="Insulated", **accuracy)
        step.UpdatePipeline()
        row = {"dofs": int(read_field(step, "DOFs")), "peak": read_field(step, "uMax")}
        pv.Delete(step)
        return row

    limit = cooled(cut, Tolerance=0.02)["peak"]
    runs: list[tuple[str, Mesh, dict[str, float]]] = [
        (method, mesh, {"Order": order}) for order in (1, 2, 3)
        for method, mesh in [("Original", source), ("Quality", merged(source, "Quality", 20))]]
    runs += [("Cut", cut, {"Tolerance": tolerance}) for tolerance in (0.2, 0.1, 0.06, 0.04)]
    for method, mesh, accuracy in runs:
        row = cooled(mesh, **accuracy)
        yield {"method": method, **row, "error": abs(row["peak"] / limit - 1)}


def forget_meshes() -> None:
    pv.Disconnect()
    pv.Connect()
