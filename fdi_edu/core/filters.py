"""Smoothing, which trades a later alarm for a smaller detectable fault."""

from numbers import Real

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import lfilter

from fdi_edu.core.errors import InputError
from fdi_edu.core.types import Matrix


def ewma(signal: ArrayLike, smoothing: float) -> Matrix:
    """Return the exponentially weighted moving average down the rows, starting from zero.

    average[k] = (1 − γ) · average[k − 1] + γ · signal[k], with γ = `smoothing`.
    A row with a missing value comes back missing, and the average resumes after it.
    """
    check_smoothing(smoothing)
    signal = np.asarray(signal, dtype=float)
    present = ~np.isnan(signal).any(axis=tuple(range(1, signal.ndim)))
    average = np.full(signal.shape, np.nan)
    average[present] = lfilter([smoothing], [1, smoothing - 1], signal[present], axis=0)
    return average


def ewma_variance_ratio(smoothing: float) -> float:
    """Return γ / (2 − γ), the share of its variance that *white* noise keeps after `ewma`."""
    return smoothing / (2 - smoothing)


def check_smoothing(smoothing: object) -> None:
    """Insist on a weight in (0, 1]."""
    if not isinstance(smoothing, Real) or not 0 < float(smoothing) <= 1:
        raise InputError(
            f"smoothing is the weight of the newest sample: above 0 and at most 1, not "
            f"{smoothing!r}. Use 1 for no smoothing."
        )
