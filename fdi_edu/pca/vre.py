"""How many components? As many as let the sensors predict each other best.

VRE is the variance of the reconstruction error: Harkat, Mourot and Ragot, eqs. (8) and (9).
"""

import numpy as np

from fdi_edu.core.types import Mask, Matrix, Vector
from fdi_edu.pca.model import PCAModel


def reconstruction_error(covariance: Matrix, residual_projector: Matrix) -> Vector:
    """Return the variance of each sensor's reconstruction error, over its own.

    Eqs. (8) and (9). Above 1, the sensor's mean would have been a better guess.
    """
    C = residual_projector  # column j is the part of sensor j that the residual can see
    rho = np.diag(C @ covariance @ C) / np.diag(C) ** 2
    return rho / np.diag(covariance)


def reconstruction_errors(eigenvalues: Vector, loadings: Matrix) -> Matrix:
    """Return `reconstruction_error` for all ℓ at once: row ℓ − 1 is for ℓ = 1 … m − 1."""

    def tail_sums(terms: Matrix) -> Matrix:
        return np.cumsum(terms[::-1], axis=0)[::-1]

    squares = loadings.T**2  # (component, sensor)
    spread, seen = tail_sums(eigenvalues[:, None] * squares), tail_sums(squares)
    rho = np.divide(spread, seen**2, out=np.full_like(seen, np.inf), where=seen > 1e-14)
    return rho[1:] / spread[0]


def vre(eigenvalues: Vector, loadings: Matrix) -> Vector:
    """Return eq. (9) for ℓ = 1 … m − 1."""
    return reconstruction_errors(eigenvalues, loadings).sum(axis=1)


def best_n_components(eigenvalues: Vector, loadings: Matrix) -> int:
    """Return the ℓ with the least VRE, counting no sensor's error as more than 1.

    One sensor unrelated to the rest would otherwise decide alone. The paper discards such a
    sensor; we keep it, and charge it the error of guessing its mean.
    """
    errors = np.minimum(reconstruction_errors(eigenvalues, loadings), 1)
    return int(errors.sum(axis=1).argmin()) + 1


def reconstructible(model: PCAModel) -> Mask:
    """Return True for each sensor that the others predict better than its own mean does."""
    return reconstruction_errors(model.eigenvalues, model.loadings)[model.n_components - 1] < 1
