"""Control limits: values that a healthy statistic exceeds with probability `alpha`."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special, stats

from fdi_edu.core.types import Matrix, Vector

N_FOLDS = 5


@lru_cache(maxsize=1024)  # an adaptive monitor asks at every sample
def t2_limit(n_components: int, n_samples: int, alpha: float) -> float:
    """Return the limit of T² for a new sample, when the model was learned from `n_samples`."""
    ell, N = n_components, n_samples
    return float(ell * (N**2 - 1) / (N * (N - ell)) * stats.f.ppf(1 - alpha, ell, N - ell))


def box_limit(variances: Vector, alpha: float) -> float:
    """Return Box's limit for a sum of squared Gaussian scores with these variances.

    The sum is treated as g·χ²(h), with g and h chosen to match its mean and variance.
    """
    theta1, theta2 = np.sum(variances), np.sum(variances**2)
    g, h = theta2 / theta1, theta1**2 / theta2
    return float(g * stats.chi2.ppf(1 - alpha, h))


def three_moment_limit(variances: Vector, alpha: float) -> float:
    """Return the limit from a shifted, scaled χ² that matches mean, variance and skewness."""
    theta1, theta2, theta3 = (np.sum(variances**power) for power in (1, 2, 3))
    d = theta2**3 / theta3**2
    return float(theta1 + theta3 / theta2 * (stats.chi2.ppf(1 - alpha, d) - d))


def spe_limit(variances: Vector, alpha: float) -> float:
    """Return Jackson and Mudholkar's limit for SPE, given the residual eigenvalues.

    They treat (SPE/θ₁)^h₀ as Gaussian. That collapses for h₀ ≤ 0, which happens when one large
    eigenvalue stands among many small ones; the three-moment fit takes over there.
    """
    theta1 = np.sum(variances)
    shares = variances / theta1  # so that the units of the data cannot overflow a power
    theta2, theta3 = np.sum(shares**2), np.sum(shares**3)
    h0 = 1 - 2 * theta3 / (3 * theta2**2)
    if h0 < 1e-6:
        return float(theta1 * three_moment_limit(shares, alpha))
    c = special.ndtri(1 - alpha)  # the normal quantile
    return float(theta1 * (1 + c * h0 * np.sqrt(2 * theta2) + theta2 * h0 * (h0 - 1)) ** (1 / h0))


def empirical_limits(statistics: Matrix, alpha: float) -> Vector:
    """Return, for each column of healthy statistics, the value that a share `alpha` exceeds."""
    return np.quantile(statistics, 1 - alpha, axis=0)


def bank_limits(statistics: Matrix, alpha: float) -> Vector:
    """Return limits such that a share `alpha` of healthy rows exceeds *any* of them.

    Each test gets its own quantile; then one common factor raises them all.
    """
    own = empirical_limits(statistics, alpha)
    closest_call = np.max(statistics / own, axis=1)
    return own * np.quantile(closest_call, 1 - alpha)


def held_out_scores(data: Matrix, score: Callable[[Matrix, Matrix], Matrix]) -> Matrix:
    """Score each of five blocks with `score(other_rows, block)`, and stack the results.

    The blocks are contiguous. Neighbouring samples resemble each other, so a shuffled split
    would test each model on near copies of its own training rows.
    """
    blocks = np.array_split(np.arange(len(data)), N_FOLDS)
    return np.concatenate([score(np.delete(data, rows, axis=0), data[rows]) for rows in blocks])
