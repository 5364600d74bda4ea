"""The PCA model: directions in which a healthy plant moves, and directions in which it does not."""

from dataclasses import dataclass

import numpy as np

from fdi_edu.core.types import Matrix, Vector


def principal_axes(covariance: Matrix) -> tuple[Vector, Matrix]:
    """Return the eigenvalues, largest first, and the loadings, one per column: Σ = P Λ Pᵀ."""
    eigenvalues, loadings = np.linalg.eigh(covariance)
    eigenvalues, loadings = eigenvalues[::-1], loadings[:, ::-1]
    # An eigenvector's sign is arbitrary. Make its largest entry positive, so that runs agree.
    largest = loadings[np.abs(loadings).argmax(axis=0), np.arange(len(loadings))]
    return np.maximum(eigenvalues, 0), loadings * np.sign(largest)


@dataclass(frozen=True, eq=False)
class PCAModel:
    """What PCA learned about m sensors. The first ℓ = `n_components` loadings are the model."""

    mean: Vector  # (m,)
    scale: Vector  # (m,) standard deviations, or ones for unscaled data
    eigenvalues: Vector  # (m,) descending
    loadings: Matrix  # (m, m) one per column
    n_components: int
    n_samples: int

    def standardise(self, x: Matrix) -> Matrix:
        """Return z: readings in the model's coordinates."""
        return (np.asarray(x) - self.mean) / self.scale

    def to_units(self, z: Matrix) -> Matrix:
        """Undo `standardise`."""
        return z * self.scale + self.mean

    @property
    def principal_loadings(self) -> Matrix:
        """P̂, (m, ℓ)."""
        return self.loadings[:, : self.n_components]

    @property
    def residual_loadings(self) -> Matrix:
        """P̃, (m, m − ℓ)."""
        return self.loadings[:, self.n_components :]

    @property
    def principal_variances(self) -> Vector:
        """λ₁ … λ_ℓ."""
        return self.eigenvalues[: self.n_components]

    @property
    def residual_variances(self) -> Vector:
        """The other eigenvalues."""
        return self.eigenvalues[self.n_components :]

    @property
    def residual_projector(self) -> Matrix:
        """C̃ = P̃ P̃ᵀ, which keeps the part of a sample that the model cannot explain."""
        return self.residual_loadings @ self.residual_loadings.T

    @property
    def covariance(self) -> Matrix:
        """Σ, the covariance of z."""
        return (self.loadings * self.eigenvalues) @ self.loadings.T
