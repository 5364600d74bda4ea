"""The Monte Carlo comparison of lesson 16: every method, on every simulated plant and fault type.

>>> trials = run(["water"], ["PCA"], types=["bias"], sizes=[20], runs=3)
>>> float(summarise(trials, "detection", by="method").loc["PCA", "mean"])
100.0
"""

from fdi_edu.comparison.contestants import METHODS
from fdi_edu.comparison.grounds import PLANTS
from fdi_edu.comparison.study import TYPES, run, summarise

__all__ = ["METHODS", "PLANTS", "TYPES", "run", "summarise"]
