"""The two classical detection statistics."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.pca.model import PCAModel


def t2(model: PCAModel, z: Matrix) -> Vector:
    """Return Hotelling's T²: how far out each row lies, *within* the model."""
    scores = z @ model.principal_loadings  # (N, ℓ)
    return np.vecdot(scores, scores / model.principal_variances)


def spe(model: PCAModel, z: Matrix) -> Vector:
    """Return each row's squared distance *from* the model."""
    scores = z @ model.residual_loadings  # (N, m − ℓ)
    return np.vecdot(scores, scores)
