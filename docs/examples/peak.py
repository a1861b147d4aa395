"""A problem whose solution is known: a narrow peak in the unit square."""
R2 = "((x - 0.43)^2 + (y - 0.54)^2)"
SOLUTION = f"exp(-200 * {R2})"
PROBLEM = dict(SourceTerm=f"(800 - 160000 * {R2}) * {SOLUTION}", BoundaryValue=SOLUTION, ExactSolution=SOLUTION,
               Space="Serendipity")
