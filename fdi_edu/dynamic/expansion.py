"""Proposition 1: a bilinear plant's output in terms of an old state and the inputs since.

This needs the plant's matrices. It shows why the regressors are right; the monitor never uses it.
"""

from collections.abc import Collection
from functools import reduce
from itertools import combinations

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.dynamic.regressors import lag_sets


def carry(A: Matrix, G: Matrix, term: Matrix, steps: int, chosen: Collection[int]) -> Matrix:
    """Carry a term of the state `steps` samples on: through G at the `chosen` lags, else A."""
    identity = np.eye(G.shape[1] // len(A))
    for lag in range(steps, 0, -1):
        term = G @ np.kron(term, identity) if lag in chosen else A @ term
    return term


def input_coefficients(
    A: Matrix, B: Matrix, C: Matrix, D: Matrix, G: Matrix, linear_lags: int, bilinear_lags: int
) -> Matrix:
    """Return H, with one column for each column of `regressors`."""
    linear = [C @ carry(A, G, B, lag - 1, ()) for lag in range(linear_lags, 0, -1)]
    products = [C @ carry(A, G, B, oldest - 1, rest) for oldest, *rest in lag_sets(bilinear_lags)]
    return np.hstack([*linear, D, *products])


def state_terms(A: Matrix, C: Matrix, G: Matrix, state: Vector, inputs_since: Matrix) -> Vector:
    """Return the three terms of eq. (4) that hold the old `state`, and that the method neglects."""
    i = len(inputs_since)
    total = np.zeros(len(C))
    for size in range(i + 1):
        for chosen in combinations(range(i, 0, -1), size):
            product = reduce(np.kron, [np.ones(1), *(inputs_since[-lag] for lag in chosen)])
            total += C @ carry(A, G, state[:, None], i, chosen) @ product
    return total
