"""Parity relations: residuals from a known linear model, free of its unknown state."""

import numpy as np
from scipy.linalg import null_space

from fdi_edu.core.errors import InputError
from fdi_edu.core.filters import lagged
from fdi_edu.core.types import Matrix, Vector


def stacked_model(A: Matrix, B: Matrix, C: Matrix, D: Matrix, lags: int) -> tuple[Matrix, Matrix]:
    """Return how `lags` + 1 stacked outputs follow from the first state, and from the inputs."""
    from_state = [C @ np.linalg.matrix_power(A, n) for n in range(lags + 1)]
    echo = [D] + [part @ B for part in from_state]  # of an input 0, 1, 2 … samples ago
    samples = range(lags + 1)
    from_inputs = [[echo[k - n] if n <= k else 0 * D for n in samples] for k in samples]
    return np.vstack(from_state), np.block(from_inputs)


def parity_vector(from_state: Matrix) -> Vector:
    """Return weights that cancel any state, pass a constant bias whole, and add the least noise."""
    blind = null_space(from_state.T)
    weights = blind @ blind.sum(axis=0)  # the projection of (1, 1, …, 1) on the blind space
    if weights.sum() < 1e-9:
        raise InputError(
            "Over so few samples, some state of the plant can mimic a bias. Use more lags; "
            "if the plant integrates, no number is enough."
        )
    return weights / weights.sum()


def parity_residuals(
    y: Matrix, u: Matrix, A: Matrix, B: Matrix, C: Matrix, D: Matrix, lags: int
) -> Matrix:
    """Return one residual per output, each from that output alone; NaN in the first `lags` rows."""
    y, residuals = np.asarray(y), []
    for j in range(len(C)):
        from_state, from_inputs = stacked_model(A, B, C[[j]], D[[j]], lags)
        unexplained = lagged(y[:, [j]], lags) - lagged(u, lags) @ from_inputs.T
        residuals.append(unexplained @ parity_vector(from_state))
    return np.column_stack(residuals)
