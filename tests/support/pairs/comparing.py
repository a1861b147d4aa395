"""How closely two answers must agree."""
import numpy as np

from pairs.expressions import is_nonlinear, varies

HEATS = ("BoundaryHeatFlow", "ContactHeatFlow", "TotalSource", "TotalReaction", "HeatStorageRate", "HeatImbalance")
TEMPERATURES = ("u", "uMean", "uMin", "uMax")
ESTIMATES = ("EstimatedError", "ErrorIndicator", "PeakError")
# Shares of `size_of`. A nonlinear iteration ends at a change of 1e-8 of the range of u. A linear one ends at a residual
# of 1e-10 of u, which is up to 100 times its range. Fluxes are differences, and lose two more digits.
OF_ITERATIONS = 1e-6
# The same for an error in u of 1e-13, which is rounding at a condition number of 1000.
OF_ROUNDING = 1e-9
# No quadrature is exact in curved cells, and its points move with the numbering.
OF_CURVES = 1e-4
HIGHEST_ORDER = 6
# The estimate of a body that is evenly warm is noise, below this.
NO_ERROR = 1e-5


class Mismatch(AssertionError):
    """Two answers differ in a way that quadrature may explain."""


def precision(settings):
    """Of two solves of the same discrete problem."""
    return OF_ITERATIONS if is_nonlinear(settings) or settings["LinearSolver"] == "Iterative" else OF_ROUNDING


def with_exact_quadrature(settings, answer):
    """Quadrature points move with the numbering and the pose. That shows where T() or radiation raise the degree of
    the data above that of the default rule: to 3k + 2 in cells, and to 5k + 1 on faces, whose rule has 2 more."""
    order = int(np.max(answer.get("CellOrder", settings["Order"])))
    return {**settings, "QuadratureDegree": max(3 * order + 2, 5 * order - 1)}


def has_an_exact_estimate(settings):
    """The estimate ignores QuadratureDegree, and its own low rule is exact for uniform data only."""
    return not (varies(settings) or is_nonlinear(settings) or settings.get("Axisymmetric") or settings.get("curved"))


def tolerance_for(name, settings):
    if splits_cells(settings) and name != "BoundaryArea":
        return max(settings["Tolerance"], precision(settings))
    if name in ESTIMATES and not has_an_exact_estimate(settings):
        # No bound is known. This is a twentieth of the factor of 2 that the manual promises.
        return 0.05
    return OF_CURVES if settings.get("curved") else precision(settings)


def size_of(name, answer):
    """What an error is measured against. Temperatures have no natural zero, and one heat flow may well be none."""
    if name in TEMPERATURES:
        return max(np.ptp(answer["u"]), np.abs(answer["u"]).max() / 100)
    if name == "PeakError":
        return max(answer[name][0], size_of("u", answer) / 10)
    if name in HEATS:
        return sum(np.abs(answer[other]).sum() for other in HEATS if other in answer)
    if name == "Flux":
        # A body that warms evenly has no flux but rounding. Models are about 1 across, and conduct 1 or more.
        return max(np.abs(answer[name]).max(), size_of("u", answer))
    return np.abs(answer[name]).max()


def splits_cells(settings):
    return settings.get("Tolerance") and settings["Order"] == HIGHEST_ORDER


def assert_same(got, expected, settings, names=None):
    assert names or got.keys() == expected.keys(), f"Only one has {got.keys() ^ expected.keys()}."
    faults = []
    for name in names or expected:
        # Ranks and ties between like cells decide where cells are split, so these answers agree to their error only.
        if splits_cells(settings) and name not in TEMPERATURES + HEATS + ("BoundaryArea",):
            continue
        if name in ESTIMATES and max(got["EstimatedError"][0], expected["EstimatedError"][0]) < NO_ERROR:
            continue
        assert np.shape(got[name]) == np.shape(expected[name]), f"{name} differs in its length."
        # A heater on a point leaves the peak's error infinite.
        if np.array_equal(got[name], expected[name]):
            continue
        error, size = np.abs(got[name] - expected[name]).max(), size_of(name, expected)
        if not error <= tolerance_for(name, settings) * size:
            faults.append(f"{name} by {error / size if size else error:.1e}")
    if faults:
        kind = Mismatch if "BoundaryArea" not in str(faults) else AssertionError
        raise kind(f"They differ: {', '.join(faults)}.")
