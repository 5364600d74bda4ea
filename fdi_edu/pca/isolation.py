"""Isolation by reconstruction: which sensors, once replaced, bring SPE back under its limit?

`signatures` has one row per sensor: where a unit fault on it moves the residual scores. With
complete data it is P̃. `reconstruction.spe_after` is the readable form of what is computed here.
"""

import numpy as np

from fdi_edu.core.types import Mask, Matrix
from fdi_edu.pca.model import PCAModel

#: A unit fault that moves the residual by less than this is invisible at any realistic size.
VISIBLE = 0.02


def detectable(signatures: Matrix) -> Mask:
    """Return True for each sensor whose fault shows in the residual."""
    return np.linalg.norm(signatures, axis=1) > VISIBLE


def tamed(model: PCAModel, z: Matrix) -> Matrix:
    """Cap absurd readings, which must be blamed in any case.

    The quick formulas subtract from SPE. After a spike of 1e30 no digit of the result is right.
    """
    deviation = np.sqrt(model.loadings**2 @ model.eigenvalues)
    cap = np.maximum(1e6 * np.sqrt(model.residual_variances.sum()), 100 * deviation)
    return np.clip(z, -cap, cap)
