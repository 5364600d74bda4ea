"""The indices D_i: Harkat, Mourot and Ragot, "An improved PCA scheme for sensor FDI"."""

import numpy as np

from fdi_edu.core.limits import spe_limit
from fdi_edu.core.types import Matrix, Vector


def indices(scores: Matrix) -> Matrix:
    """Return D_1, D_2 …: the sum of the last squared score, of the last two, and so on.

    Eq. (18). `scores` are residual scores, one row per sample, so the final column is SPE.
    """
    return np.cumsum(scores[:, ::-1] ** 2, axis=1)


def index_limits(covariance: Matrix, alpha: float) -> Vector:
    """Return each index's limit, given the scores' covariance. D_i is an SPE, by eq. (19)."""
    spectra = (np.linalg.eigvalsh(covariance[-i:, -i:]) for i in range(1, len(covariance) + 1))
    return np.array([spe_limit(np.maximum(spectrum, 1e-300), alpha) for spectrum in spectra])


def isolation_indices(scores: Matrix, signature: Vector, limits: Matrix) -> Matrix:
    """Return A: each D_i over its limit, after one sensor is reconstructed. Eq. (24).

    `signature` is that sensor's row of P̃. Reconstruction removes the scores' part along it.
    """
    size = scores @ signature / (signature @ signature)
    return indices(scores - np.outer(size, signature)) / limits


def sensitivity(residual_loadings: Matrix, limits: Vector) -> Matrix:
    """Return how many times smaller a fault each D_i detects than SPE, per sensor. Eq. (25)."""
    reach = np.sqrt(indices(residual_loadings) / limits)  # a unit fault, in units of the limit
    return reach / np.maximum(reach[:, -1:], 1e-300)
