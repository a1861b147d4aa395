"""Draws the tables of experiments.py."""
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from experiments import FAMILIES, Row

LINE_STYLES = {"Original": ":", "METIS": "--", "Quality": "-"}


def distinct(rows: list[Row], column: str) -> list[Any]:
    return list(dict.fromkeys(row[column] for row in rows))


def where(rows: list[Row], **values: Any) -> list[Row]:
    return [row for row in rows if all(row[column] == value for column, value in values.items())]


def draw(axes: Any, rows: list[Row], x: str, y: str, **style: Any) -> None:
    rows = [row for row in rows if row[y] != ""]
    axes.plot([row[x] for row in rows], [row[y] for row in rows], marker="o", markersize=3, **style)
    axes.set(xlabel=x, ylabel=y)


def grid(rows: int, columns: int) -> tuple[Any, Any]:
    figure = Figure(figsize=(4 * columns, 3.3 * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False)


def by_family(rows: list[Row], path: Path, quantities: list[str], x: str = "dofs") -> None:
    """A column for each family, with reference slopes beside the errors."""
    figure, panels = grid(len(quantities), len(FAMILIES))
    for line, quantity in zip(panels, quantities):
        for axes, (family, dimension) in zip(line, FAMILIES.items()):
            for order in distinct(rows, "order"):
                for method, style in LINE_STYLES.items():
                    if method != "Original" or not quantity.startswith("delta"):
                        draw(axes, where(rows, family=family, order=order, method=method), x, quantity,
                             color=f"C{order}", linestyle=style, label=f"{method}, k = {order}")
                if quantity in ("l2", "h1"):
                    rate, last = order + (quantity == "l2"), where(rows, family=family, order=order)[-1]
                    ends = [last[quantity] / 3 * 4 ** (rate / dimension), last[quantity] / 3]
                    axes.plot([last[x] / 4, last[x]], ends, color="black", linewidth=0.8)
                    axes.annotate(f"$h^{rate}$", (last[x] / 4, ends[0]), ha="right", va="top")
            axes.set(title=family, xscale="log", yscale="linear" if quantity.startswith("delta") else "log")
    panels[0][0].legend(fontsize=7)
    figure.savefig(path, dpi=90)


def families(rows: list[Row], folder: Path) -> None:
    figure, panels = grid(1, len(FAMILIES))
    for axes, family in zip(panels[0], FAMILIES):
        for percent in distinct(rows, "percent"):
            for method in distinct(where(rows, percent=percent), "method"):
                draw(axes, where(rows, family=family, percent=percent, method=method), "resolution", "mesh_quality",
                     linestyle=LINE_STYLES[method], label=f"{method} {percent}%")
        axes.set(title=family, ylim=(0.4, 1))
    panels[0][0].legend(fontsize=7)
    figure.savefig(folder / "families.png", dpi=90)


def convergence(rows: list[Row], folder: Path) -> None:
    by_family(rows, folder / "convergence.png", ["l2", "h1"])
    by_family(rows, folder / "differences.png", ["delta_dofs", "delta_l2", "delta_h1", "delta_seconds"], "resolution")
    by_family(rows, folder / "condition.png", ["condition"], "resolution")


def by_order(rows: list[Row], path: Path) -> None:
    figure, panels = grid(2, 3)
    for line, quantity in zip(panels, ("l2", "h1")):
        for order, axes in enumerate(line, 1):
            for index, method in enumerate(distinct(rows, "method")):
                draw(axes, where(rows, order=order, method=method), "dofs", quantity, label=method,
                     color=f"C{(index - 1) % 7}" if index else "black",
                     linestyle=LINE_STYLES[method.replace(",", " ").split()[0]])
            axes.set(title=f"k = {order}", xscale="log", yscale="log")
    panels[0][0].legend(fontsize=6, ncols=2)
    figure.savefig(path, dpi=90)


def sweep(rows: list[Row], folder: Path) -> None:
    by_order(rows, folder / "sweep.png")


def weights(rows: list[Row], folder: Path) -> None:
    by_order(rows, folder / "weights.png")


def heat_sink(rows: list[Row], folder: Path) -> None:
    figure, panels = grid(1, 2)
    for axes, quantity in zip(panels[0], ("l2", "h1")):
        for method, style in LINE_STYLES.items():
            draw(axes, where(rows, method=method), "dofs", quantity, linestyle=style, label=method)
        axes.set(title="Heat sink, k = 1 to 4", yscale="log")
    panels[0][0].legend()
    figure.savefig(folder / "heat_sink.png", dpi=90)


def cutting(rows: list[Row], folder: Path) -> None:
    figure, [[axes]] = grid(1, 1)
    for method in distinct(rows, "method"):
        draw(axes, where(rows, method=method), "dofs", "error", label=method)
    axes.set(title="The heat sink's peak", xscale="log", yscale="log")
    axes.legend()
    figure.savefig(folder / "cutting.png", dpi=90)
