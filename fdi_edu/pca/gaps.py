"""Missing values at diagnosis: fill them from the other sensors, and adjust the model to match.

Filling is linear, z ↦ K z, so filled healthy data has covariance K Σ Kᵀ. Limits computed from
that covariance keep the promised false-alarm rate.
"""

from dataclasses import replace

import numpy as np

from fdi_edu.core.types import Matrix, Positions
from fdi_edu.pca.fit import NEGLIGIBLE
from fdi_edu.pca.model import PCAModel


def filling_matrix(model: PCAModel, missing: Positions) -> Matrix:
    """Return K, which ignores the `missing` sensors and fills them in.

    This is `reconstruction_matrix`, but for what fails the VRE test: a combination of missing
    sensors that the others predict worse than its mean does is left at its mean. Solving for it
    would use up a relation among the remaining sensors, and could hide a fault there.
    """
    K = np.eye(len(model.mean))
    if len(missing):
        U, s, Vt = np.linalg.svd(model.residual_loadings[missing].T, full_matrices=False)
        own_variance = np.sum((Vt @ model.loadings[missing]) ** 2 * model.eigenvalues, axis=1)
        noise_variance = model.residual_variances @ U**2
        useful = (s > 1e-7) & (noise_variance < s**2 * own_variance)
        K[missing] -= (Vt[useful].T / s[useful]) @ (model.residual_loadings @ U[:, useful]).T
        K[:, missing] = 0
    return K


def filled_model(model: PCAModel, K: Matrix) -> PCAModel:
    """Return the model that describes filled rows: the same two subspaces, with new variances."""
    spread = (K @ model.loadings) * np.sqrt(model.eigenvalues)  # spread spreadᵀ = K Σ Kᵀ

    def axes_within(subspace: Matrix) -> tuple[Matrix, Matrix]:
        rotation, deviations, _ = np.linalg.svd(subspace.T @ spread, full_matrices=False)
        variances = deviations**2
        return variances * (variances > NEGLIGIBLE * model.eigenvalues[0]), subspace @ rotation

    principal_variances, principal = axes_within(model.principal_loadings)
    residual_variances, residual = axes_within(model.residual_loadings)
    ell = np.count_nonzero(principal_variances)
    return replace(
        model,
        eigenvalues=np.concatenate([principal_variances[:ell], residual_variances]),
        loadings=np.hstack([principal[:, :ell], residual]),
        n_components=int(ell),
    )


def regression_filling(model: PCAModel, missing: Positions) -> Matrix:
    """Return a K that fills the `missing` sensors by regression on the others.

    Unlike reconstruction, this raises the variance of no score: it spares the last components.
    """
    Sigma, K = model.covariance, np.eye(len(model.mean))
    known = np.delete(np.arange(len(K)), missing)
    K[:, missing] = 0
    slopes = np.linalg.solve(Sigma[np.ix_(known, known)], Sigma[np.ix_(known, missing)])
    K[np.ix_(missing, known)] = slopes.T
    return K
