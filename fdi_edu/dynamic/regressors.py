"""What a stable bilinear plant's output is made of: recent inputs, and products of them."""

from functools import reduce
from itertools import combinations

import numpy as np

from fdi_edu.core.filters import lagged
from fdi_edu.core.types import Matrix


def lag_sets(bilinear_lags: int) -> list[tuple[int, ...]]:
    """Return every choice of two or more lags from i₁ … 1, the oldest first in each."""
    lags = range(bilinear_lags, 0, -1)
    return [chosen for size in range(bilinear_lags, 1, -1) for chosen in combinations(lags, size)]


def kronecker(a: Matrix, b: Matrix) -> Matrix:
    """Return a ⊗ b for each row: every entry of `a` times every entry of `b`."""
    return (a[:, :, None] * b[:, None, :]).reshape(len(a), -1)


def regressors(u: Matrix, linear_lags: int, bilinear_lags: int) -> Matrix:
    """Return one row per sample: the inputs i … 0 samples ago, then their products. Eq. (16)."""
    past = np.hsplit(lagged(u, bilinear_lags), bilinear_lags + 1)[::-1]  # past[n] is u[k − n]
    products = [reduce(kronecker, [past[n] for n in chosen]) for chosen in lag_sets(bilinear_lags)]
    return np.hstack([lagged(u, linear_lags), *products])


def count_regressors(n_inputs: int, linear_lags: int, bilinear_lags: int) -> int:
    """Return the number of columns of `regressors`: the paper's m (i + 1) + M(i₁)."""
    products = (1 + n_inputs) ** bilinear_lags - 1 - n_inputs * bilinear_lags
    return n_inputs * (linear_lags + 1) + products
