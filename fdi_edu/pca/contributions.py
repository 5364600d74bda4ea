"""Two ways to share the blame for a large SPE among the sensors."""

import numpy as np

from fdi_edu.core.types import Matrix


def plain_contributions(residual_projector: Matrix, z: Matrix) -> Matrix:
    """Return each sensor's squared residual. A row adds up to its SPE.

    A fault on one sensor smears over the others' residuals, so the largest can be innocent.
    """
    residual = z @ residual_projector
    return residual**2


def reconstruction_contributions(residual_projector: Matrix, z: Matrix) -> Matrix:
    """Return by how much SPE falls when each sensor in turn is reconstructed from the others."""
    residual = z @ residual_projector
    seen = np.diag(residual_projector)  # the share of a fault on each sensor that SPE can see
    return np.divide(residual**2, seen, out=np.zeros_like(residual), where=seen > 1e-14)
