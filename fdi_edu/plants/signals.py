"""Random signals that drive the simulated plants."""

import numpy as np
from scipy.signal import lfilter

from fdi_edu.core.types import Matrix


def wander(rng: np.random.Generator, n_samples: int, n_signals: int, memory: float) -> Matrix:
    """Return independent Gaussian signals with variance 1 and lag-one correlation `memory`."""
    shocks = rng.standard_normal((n_samples, n_signals))
    shocks[1:] *= np.sqrt(1 - memory**2)  # the first row keeps full size: no start-up transient
    return lfilter([1], [1, -memory], shocks, axis=0)
