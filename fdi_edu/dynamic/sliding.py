"""`projection.last_weights` for every window of a record, quickly.

Neighbouring windows share most of their rows. So a block of windows factors the Gram matrix of
their common core once, and each adds its few edge rows by Woodbury's identity. Nothing is ever
subtracted or carried to the next block, so no error can build up and a spike leaves no trace.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.linalg import lapack

from fdi_edu.core.types import Matrix
from fdi_edu.dynamic.projection import last_weights, span

BLOCK = 24  # windows that share a core
WORST_CONDITION = 1e6  # of a Gram matrix that is still solved directly
BLIND = 1e-8  # 1 − leverage below which the residual is zero whatever the outputs are

#: The row at which a block's first window ends, and its weights: windows × the rows they cover.
Block = tuple[int, Matrix]


def weight_blocks(regressors: Matrix, window: int, first: int) -> Iterator[Block]:
    """Yield the weights of the windows that end at row `first` and later.

    A row of zeros takes no part in any fit, and is how a caller leaves a sample out.
    """
    size = int(np.clip((window - regressors.shape[1]) // 3, 1, BLOCK))
    for end in range(first, len(regressors), size):
        rows = regressors[end + 1 - window : end + size]
        weights = _around_core(rows, window)
        if weights is None:  # dependent or nearly so, as with steps or very smooth inputs
            weights = _around_core(span(rows), window)
        yield end, _one_by_one(rows, window) if weights is None else weights


def apply_weights(blocks: Iterable[Block], y: Matrix) -> tuple[Matrix, np.ndarray]:
    """Return the residuals (NaN before the first block), and the rows in which they are blind."""
    residuals, blind = np.full(y.shape, np.nan), np.zeros(len(y), dtype=bool)
    for end, weights in blocks:
        n_windows, n_rows = weights.shape
        stop = end + n_windows
        residuals[end:stop] = weights @ y[stop - n_rows : stop]
        blind[end:stop] = weights.diagonal(n_rows - n_windows) < BLIND
    residuals[blind] = 0
    return residuals, blind


def _around_core(rows: Matrix, window: int) -> Matrix | None:
    """Return the weights, or None if the core alone does not fix the fit accurately."""
    n_windows = len(rows) - window + 1
    inside = slice(n_windows - 1, window - 1)
    core, edge = rows[inside], np.concatenate([rows[: inside.start], rows[inside.stop :]])
    gram = core.T @ core
    size = np.sqrt(gram.diagonal())
    if not size.size or not size.all():
        return None
    gram /= np.outer(size, size)
    factor, failed = lapack.dpotrf(gram)
    if failed or lapack.dpocon(factor, np.abs(gram).sum(axis=0).max())[0] < 1 / WORST_CONDITION:
        return None
    pull = lapack.dpotrs(factor, (edge / size).T)[0].T / size  # edge (coreᵀ core)⁻¹
    K = np.eye(len(edge)) + pull @ edge.T
    if K.diagonal().max() > WORST_CONDITION:
        return None

    # Window j holds edge rows j, j + 1 …; their weights are the last column of that part of K⁻¹.
    j = np.arange(n_windows)[:, None]
    parts = np.lib.stride_tricks.as_strided(K, (n_windows,) * 3, (sum(K.strides), *K.strides))
    on_edge = np.zeros((n_windows, len(edge)))
    on_edge[j, j + j.T] = np.linalg.solve(parts, np.eye(n_windows)[-1])
    on_core = -(on_edge @ pull) @ core.T
    return np.hstack([on_edge[:, : inside.start], on_core, on_edge[:, inside.start :]])


def _one_by_one(rows: Matrix, window: int) -> Matrix:
    weights = np.zeros((len(rows) - window + 1, len(rows)))
    for j, row in enumerate(weights):
        row[j : j + window] = last_weights(rows[j : j + window])
    return weights
