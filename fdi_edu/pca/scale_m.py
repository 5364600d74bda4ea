"""The two steps of robust PCA: Tharrault, Mourot and Ragot, section II.B."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from fdi_edu.core.errors import InputError
from fdi_edu.core.types import Matrix, Vector
from fdi_edu.pca.fit import NEGLIGIBLE
from fdi_edu.pca.model import principal_axes

BLOCK = 128  # rows of the N × N weights held at once


def whitening(covariance: Matrix) -> Matrix:
    """Return a matrix that turns Mahalanobis distance into ordinary distance."""
    variances, axes = np.linalg.eigh(covariance)
    return axes / np.sqrt(np.maximum(variances, NEGLIGIBLE * variances[-1]))


def local_covariance(z: Matrix, beta: float = 2.0) -> Matrix:
    """Return a covariance built from pairs of rows, in which close pairs count most.

    Eqs. (8) and (9). The sum over pairs equals Zᵀ (diag(W 1) − W) Z, which needs no loop on them.
    """
    z = z - z.mean(axis=0)
    white = z @ whitening(np.cov(z, rowvar=False))
    squares = np.vecdot(white, white)
    scatter, total = np.zeros((z.shape[1], z.shape[1])), 0.0
    for first in range(0, len(z), BLOCK):
        rows = slice(first, first + BLOCK)
        squared_distances = squares[rows, None] + squares - 2 * white[rows] @ white.T
        W = np.exp(-beta / 2 * squared_distances)  # eq. (9)
        np.fill_diagonal(W[:, rows], 0)  # no row is paired with itself
        scatter += z[rows].T @ (W.sum(axis=1)[:, None] * z[rows] - W @ z)
        total += W.sum() / 2
    if total == 0:
        raise InputError(f"With beta={beta} no two rows count as close. Use a smaller beta.")
    return scatter / total


def bisquare(ratio: Vector) -> Vector:
    """Return the loss of a squared distance: it rises from 0 and levels off at 1. Eq. (14)."""
    rest = 1 - np.minimum(ratio, 1)
    return 1 - rest * rest * rest


def bisquare_weight(ratio: Vector) -> Vector:
    """Return the slope of `bisquare`, scaled to start at 1. Eq. (11)."""
    return (1 - np.minimum(ratio, 1)) ** 2


def m_scale(distances: Vector, mean_loss: float) -> float:
    """Return the σ at which the mean of `bisquare(distances / σ)` is `mean_loss`. Eq. (13)."""
    # At σ = `low`, more than the share `mean_loss` of the rows has a loss of 1.
    low = float(np.quantile(distances, 1 - mean_loss, method="lower")) / 2
    if low <= 0:
        return 0.0

    def excess(log_ratio: float) -> float:
        return float(bisquare(distances / (low * np.exp(log_ratio))).mean()) - mean_loss

    return low * np.exp(brentq(excess, 0, np.log(3 * distances.max() / mean_loss / low)))


@dataclass(frozen=True, eq=False)
class Step:
    """One pass of the iteration: a subspace, and how well it fits."""

    centre: Vector  # (m,)
    residual_loadings: Matrix  # (m, m − ℓ)
    sigma: float  # the robust scale of the rows' squared distances

    def distances(self, z: Matrix) -> Vector:
        """Return each row's squared distance from the subspace. Eq. (6)."""
        return np.sum(((z - self.centre) @ self.residual_loadings) ** 2, axis=1)

    def weights(self, z: Matrix) -> Vector:
        """Return how much each row counts in the next pass."""
        return bisquare_weight(self.distances(z) / self.sigma)


def scale_m(
    z: Matrix, start: Matrix, n_components: int, tolerance: float = 1e-5, most: int = 300
) -> tuple[list[Step], bool]:
    """Refit PCA with less and less weight on far rows, from the covariance `start`.

    Return every pass, and whether the scale settled within `most` of them.
    """
    N, m = z.shape
    mean_loss = (N - m + n_components - 1) / (2 * N)  # eq. (15)
    P = principal_axes(start)[1][:, n_components:]
    centre = P @ np.median(z @ P, axis=0)
    steps: list[Step] = []
    while len(steps) < most:
        scores = (z - centre) @ P
        distances = np.vecdot(scores, scores)
        sigma = m_scale(distances, mean_loss)
        steps.append(Step(centre, P, sigma))
        if sigma == 0 or (len(steps) > 1 and abs(1 - sigma / steps[-2].sigma) <= tolerance):
            return steps, True
        w = bisquare_weight(distances / sigma)
        centre = w @ z / w.sum()  # eq. (11)
        weighted = np.sqrt(w)[:, None] * (z - centre)
        P = principal_axes(weighted.T @ weighted)[1][:, n_components:]  # eq. (12)
    return steps, False
