"""Reconstruction: replace doubtful sensors by what the others imply."""

from collections.abc import Sequence

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.pca.model import PCAModel
from fdi_edu.pca.statistics import spe


def reconstruction_matrix(residual_projector: Matrix, sensors: Sequence[int]) -> Matrix:
    """Return G, such that G z replaces `sensors` by the values that make SPE least.

    Tharrault, Mourot and Ragot, eq. (17); for one sensor, Harkat et al., eq. (7).
    """
    identity = np.eye(len(residual_projector))
    Xi = identity[:, list(sensors)]  # (m, n_R) fault directions
    Xi_tilde = residual_projector @ Xi  # (m, n_R) the part that the residual can see
    G = identity - Xi @ np.linalg.pinv(Xi_tilde)
    G[:, list(sensors)] = 0  # made exactly zero, so that no huge fault leaks through
    return G


def spe_after(model: PCAModel, z: Matrix, sensors: Sequence[int]) -> Vector:
    """Return SPE_R, the SPE that is left once the set R of `sensors` is reconstructed."""
    G = reconstruction_matrix(model.residual_projector, sensors)
    return spe(model, z @ G.T)
