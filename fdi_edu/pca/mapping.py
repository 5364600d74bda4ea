"""Mapping vectors: the direction in which each fault moves the residual scores.

"PCA of fault isolation based on fault mapping vector and structured residual", section 3.
A sensor's is its row of P̃. A process fault's is learned from rows `z` that hold that fault alone,
standardised with the *healthy* mean and scale. Each function returns one unit column per dimension.
"""

import numpy as np

from fdi_edu.core.types import Matrix


def mapping_from_residuals(
    z: Matrix,
    residual_loadings: Matrix,
    dimensions: int = 1,
) -> Matrix:
    """Algorithm 1: the main direction of the fault data's residual scores."""
    scores = z @ residual_loadings  # not centred again: a step fault lives in their mean
    _, _, Vt = np.linalg.svd(scores, full_matrices=False)
    return Vt[:dimensions].T


def mapping_from_data(z: Matrix, residual_loadings: Matrix, dimensions: int = 1) -> Matrix:
    """Algorithm 2: the fault data spans the model plus the fault; see what sticks out."""
    m, n_relations = residual_loadings.shape
    _, _, Vt = np.linalg.svd(z, full_matrices=False)
    shadows = Vt[: m - n_relations + dimensions] @ residual_loadings
    if dimensions > 1:
        return np.linalg.svd(shadows)[2][:dimensions].T
    longest = shadows[np.linalg.norm(shadows, axis=1).argmax()]  # all are parallel: Theorem 1
    return (longest / np.linalg.norm(longest))[:, None]
