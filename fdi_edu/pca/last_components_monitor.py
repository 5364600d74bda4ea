"""Detection on the last principal components, isolation by reconstruction."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fdi_edu.core.diagnosis import Diagnosis, ranked
from fdi_edu.core.errors import InputError, listing, warn
from fdi_edu.core.filters import check_smoothing, ewma, ewma_variance_ratio
from fdi_edu.core.tables import Table, patterns
from fdi_edu.core.types import Data, Mask, Matrix, Positions, Vector
from fdi_edu.pca.base import LimitKind, PCABase, Training
from fdi_edu.pca.fit import NEGLIGIBLE
from fdi_edu.pca.gaps import regression_filling
from fdi_edu.pca.isolation import detectable, tamed
from fdi_edu.pca.last_components import index_limits, indices, isolation_indices, sensitivity
from fdi_edu.pca.model import PCAModel


@dataclass(frozen=True, eq=False)
class _Evidence:
    """Smoothed residual scores, their limits, and the signatures for each group of rows."""

    table: Table
    scores: Matrix
    limits: Matrix
    groups: list[tuple[Positions, Matrix]]

    def isolation(self, wanted: Mask) -> Iterator[tuple[Positions, int, Matrix]]:
        """Yield some of the `wanted` rows, a sensor, and its A for each index."""
        for rows, signatures in self.groups:
            rows = rows[wanted[rows]]
            scores, limits = self.scores[rows], self.limits[rows]
            for j in np.flatnonzero(detectable(signatures)).tolist() if len(rows) else ():
                yield rows, j, isolation_indices(scores, signatures[j], limits)


@dataclass(kw_only=True, eq=False)
class LastComponentsMonitor(PCABase):
    """Alarm when any of `D1`, `D2` … exceeds its limit; `alpha` holds for the whole bank.

    A candidate is a sensor whose reconstruction clears every index; the smaller its largest A, the
    better. Rows must be in time order, and each `diagnose` starts its average from zero.

    `smoothing`: the EWMA weight γ of the newest scores; 1 turns smoothing off. The other settings
    are `PCAMonitor`'s. Theoretical limits assume white noise, so the default is cross-validation.
    """

    smoothing: float = 0.2
    limits: LimitKind = "cross-validated"

    _is_bank = True

    def diagnose(self, data: Data) -> Diagnosis:
        """Test each row of `data`, and name the sensors that would explain each alarm."""
        evidence = self._evidence(data)
        D = indices(evidence.scores)
        alarm = np.asarray((evidence.limits < D).any(axis=1))
        worst = np.full((len(D), len(self.sensors_)), np.inf)
        if D.shape[1] > 1:  # with a single relation, every sensor would explain everything
            for rows, j, A in evidence.isolation(alarm):
                worst[rows, j] = A.max(axis=1)
        singles = [(name,) for name in self.sensors_.tolist()]
        found = ranked(worst[alarm], worst[alarm] <= 1, singles)
        candidates = dict(zip(np.flatnonzero(alarm).tolist(), found, strict=True))
        index = evidence.table.index
        return Diagnosis.from_arrays(index, self.limits_.index, D, evidence.limits, candidates)

    def isolation_index(self, data: Data) -> pd.DataFrame:
        """Return each sensor's largest A over the indices. At most 1 means that it clears them.

        It is infinite for a sensor that is missing, or that the residual cannot see.
        """
        evidence = self._evidence(data)
        worst = np.full(evidence.table.values.shape, np.inf)
        for rows, j, A in evidence.isolation(np.ones(len(worst), dtype=bool)):
            worst[rows, j] = A.max(axis=1)
        return evidence.table.frame(worst)

    def sensitivity(self) -> pd.DataFrame:
        """Return how many times smaller a fault each index detects than the last one, SPE."""
        self._check_fitted()
        ratios = sensitivity(self.model_.residual_loadings, self.limits_.to_numpy())
        return pd.DataFrame(ratios.T, index=self.limits_.index, columns=self.sensors_)

    def _evidence(self, data: Data) -> _Evidence:
        table, z = self._standardised(data)
        model, P = self.model_, self.model_.residual_loadings
        gaps, z = np.isnan(z), np.nan_to_num(tamed(model, z))
        scores, shrink = np.empty((len(z), P.shape[1])), np.ones((len(z), P.shape[1]))
        groups = []
        for missing, rows in patterns(gaps):
            signatures = regression_filling(model, missing).T @ P if len(missing) else P
            scores[rows] = z[rows] @ signatures
            if len(missing):
                covariance = signatures.T @ model.covariance @ signatures
                shrink[rows] = index_limits(covariance, self.alpha) / self._unsmoothed_limits
            groups.append((rows, signatures))
        if not table.complete:
            # The average remembers rows from before a gap, so its limit may fall only gradually.
            shrink = np.maximum(shrink, 1 + ewma(shrink - 1, self.smoothing)).clip(1e-9)
            blind = (~gaps).sum(axis=1) <= 1
            scores[blind] = shrink[blind] = np.nan
            if blind.any():
                warn(
                    f"In {blind.sum()} of {len(z)} rows too many values are missing to compare any "
                    "two sensors. The indices are NaN there, and raise no alarm."
                )
        smoothed = ewma(scores, self.smoothing)
        return _Evidence(table, smoothed, self.limits_.to_numpy() * shrink, groups)

    def _learn_model(self, data: Data) -> Training:
        check_smoothing(self.smoothing)
        training = super()._learn_model(data)
        model = training.model
        if model.eigenvalues[-1] <= NEGLIGIBLE * model.eigenvalues[0]:
            tied = training.table.columns[np.abs(model.loadings[:, -1]) > 0.01]
            raise InputError(
                f"The columns {listing(tied)} are exactly collinear, so the last component is "
                "rounding error and D1 has no limit. Drop the copied or computed column."
            )
        return training

    def _adopt(self, training: Training, limits: Vector) -> None:
        super()._adopt(training, limits)
        self._unsmoothed_limits = index_limits(np.diag(self.model_.residual_variances), self.alpha)

    def _names(self, model: PCAModel) -> list[str]:
        return [f"D{i + 1}" for i in range(len(model.residual_variances))]

    def _statistics(self, model: PCAModel, z: Matrix) -> Matrix:
        return indices(ewma(z @ model.residual_loadings, self.smoothing))

    def _expected(self, model: PCAModel) -> Vector:
        return ewma_variance_ratio(self.smoothing) * np.cumsum(model.residual_variances[::-1])

    def _theory_limits(self, model: PCAModel, alpha: float) -> Vector:
        unsmoothed = index_limits(np.diag(model.residual_variances), alpha)
        return ewma_variance_ratio(self.smoothing) * unsmoothed
