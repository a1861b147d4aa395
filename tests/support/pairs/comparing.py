"""How closely two answers must agree."""
import numpy as np

from pairs.expressions import is_nonlinear

HEATS = ("BoundaryHeatFlow", "ContactHeatFlow", "TotalSource", "TotalReaction", "HeatStorageRate", "HeatImbalance")
ESTIMATES = ("EstimatedError", "ErrorIndicator")


def precision(settings):
    """Of two solves of the same discrete problem."""
    # A nonlinear iteration ends at a change of 1e-8 of the range of u, and a linear one at a residual of up to 1e-10
    # with u ten times its range. Gradients lose another digit or two.
    return 1e-6 if is_nonlinear(settings) or settings["LinearSolver"] == "Iterative" else 1e-9


def tolerance_for(name, settings):
    """Quadrature points move with the numbering and the pose, which shows where the rule is not exact."""
    if name in ESTIMATES:
        # It divides by the conductivity, and keeps its coarse rule for radiation and T() too.
        return 1e-2 if is_nonlinear(settings) else 1e-4
    # Radiation and T() raise the degree of the data above that of the rule.
    return 1e-5 if is_nonlinear(settings) else precision(settings)


def size_of(name, answer):
    """What an error is measured against. Temperatures have no natural zero, and one heat flow may well be none."""
    if name in ("u", "uMean"):
        return np.ptp(answer["u"])
    if name in HEATS:
        return sum(np.abs(answer[other]).sum() for other in HEATS if other in answer)
    return np.abs(answer[name]).max()


def assert_same(got, expected, settings, names=None):
    assert names or got.keys() == expected.keys(), f"Only one has {got.keys() ^ expected.keys()}."
    faults = []
    for name in names or expected:
        assert np.shape(got[name]) == np.shape(expected[name]), f"{name} differs in its length."
        error, size = np.abs(got[name] - expected[name]).max(), size_of(name, expected)
        if not error <= tolerance_for(name, settings) * size:
            faults.append(f"{name} by {error / size if size else error:.1e}")
    assert not faults, f"They differ: {', '.join(faults)}."
