"""The classical monitor: T² within the model, SPE outside it."""

from dataclasses import dataclass

import numpy as np

from fdi_edu.core.diagnosis import ranked
from fdi_edu.core.limits import spe_limit, t2_limit
from fdi_edu.core.types import Candidates, Matrix, Vector
from fdi_edu.pca.model import PCAModel
from fdi_edu.pca.rowwise import RowwiseMonitor
from fdi_edu.pca.statistics import spe, t2


@dataclass(kw_only=True, eq=False)
class PCAMonitor(RowwiseMonitor):
    """Alarm when `T2` or `SPE` exceeds its limit; each has false-alarm probability `alpha`.

    A candidate is a single sensor whose correction brings both statistics under their limits.

    `n_components`: the number ℓ of components, or `"vre"` to have it chosen.
    `scale`: give every sensor variance 1 first.
    `robust`: allow for outliers in the training data; `robust_fit_` then tells which they were.
    `limits`: `"theory"` (Gaussian), `"empirical"` (quantiles of the training rows) or
    `"cross-validated"` (quantiles of held-out blocks).
    """

    def _names(self, model: PCAModel) -> list[str]:
        return ["T2", "SPE"]

    def _statistics(self, model: PCAModel, z: Matrix) -> Matrix:
        return np.column_stack([t2(model, z), spe(model, z)])

    def _expected(self, model: PCAModel) -> Vector:
        return np.array([model.n_components, model.residual_variances.sum()])

    def _theory_limits(self, model: PCAModel, alpha: float) -> Vector:
        ell, noise = model.n_components, model.residual_variances
        return np.array(
            [
                t2_limit(ell, model.n_samples, alpha) if ell else np.nan,
                spe_limit(noise, alpha) if noise.any() else np.nan,
            ]
        )

    def _explain(self, model: PCAModel, K: Matrix, z: Matrix, limits: Vector) -> list[Candidates]:
        if np.isnan(limits).any():
            return [()] * len(z)
        # Each statistic over its limit is ‖z W‖². Correcting sensor j by f turns that into the
        # parabola ‖z W‖² − 2 f slope_j + f² curvature_j. Take the f that is best for their sum.
        parabolas = []
        for W in (
            model.principal_loadings / np.sqrt(model.principal_variances * limits[0]),
            model.residual_loadings / np.sqrt(limits[1]),
        ):
            scores, effect = z @ W, K.T @ W
            height = np.vecdot(scores, scores)[:, None]
            parabolas.append((height, scores @ effect.T, np.vecdot(effect, effect)))
        (_, slope_t2, curvature_t2), (_, slope_spe, curvature_spe) = parabolas
        f = (slope_t2 + slope_spe) / np.maximum(curvature_t2 + curvature_spe, 1e-300)
        left_t2, left_spe = (h - f * (2 * slope - f * bend) for h, slope, bend in parabolas)
        singles = [(name,) for name in self.sensors_.tolist()]
        return ranked(left_t2 + left_spe, (left_t2 <= 1) & (left_spe <= 1), singles)
