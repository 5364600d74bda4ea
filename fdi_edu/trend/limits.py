"""Limits of LST², for a fit to N samples with n basis functions and m sensors.

N, m and the leverage h may also be arrays, with one entry per tested row.
"""

from typing import Any

from scipy.special import fdtri


def f_quantile(alpha: float, numerator: Any, denominator: Any) -> Any:
    """Return `scipy.stats.f.ppf(1 - alpha, …)`, without the overhead that a stream would feel."""
    return fdtri(numerator, denominator, 1 - alpha)


def exact_limit(N: int, n: int, m: int, h: Any, alpha: float) -> Any:
    """Return the limit that allows for the error of the trend, at leverage `h`."""
    freedom = N - n - m + 1
    return (1 + h) * N * m / freedom * f_quantile(alpha, m, freedom)


def printed_limit(N: int, m: int, alpha: float) -> float:
    """Return eq. (28), which takes the estimated trend for the true one."""
    return m * (N - 1) / (N - m) * f_quantile(alpha, m, N - m)


def inflated_limit(N: int, m: int, alpha: float, inflation: float) -> float:
    """Return eq. (29): nearly the same, times a factor that the user must guess."""
    k = N + 1
    return inflation * m * (k - 1) * (k + 1) / (k * (k - m)) * f_quantile(alpha, m, k - m)
