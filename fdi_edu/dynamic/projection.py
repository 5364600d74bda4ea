"""The residual of one window: what is left of the outputs once the inputs explain all they can."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector

#: A direction weaker than this share of the strongest is rounding error.
RANK_TOLERANCE = 1e-13


def printed_residual(Y: Matrix, U: Matrix) -> Vector:
    """Return ε = Y Π Z, eq. (12), as printed: each *column* of Y and U is one sample."""
    L = U.shape[1]
    Pi = np.eye(L) - U.T @ np.linalg.inv(U @ U.T) @ U  # (L, L), such that U Π = 0
    return (Y @ Pi)[:, -1]  # Z picks the last column: the present sample


def span(regressors: Matrix) -> Matrix:
    """Return orthonormal columns with the span of the regressors, even if those are dependent."""
    size = np.linalg.norm(regressors, axis=0)
    basis, strengths, _ = np.linalg.svd(regressors / np.where(size, size, 1), full_matrices=False)
    return basis[:, strengths > RANK_TOLERANCE * strengths[0]]


def last_weights(regressors: Matrix) -> Vector:
    """Return Π Z: the weights that turn a window of outputs into its last residual.

    The last weight is 1 − h, where h is the leverage of the present sample.
    """
    basis = span(regressors)
    weights = -basis @ basis[-1]
    weights[-1] += 1
    return weights
