"""Diagnosis for monitors that judge each row by itself, whatever is missing from it."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fdi_edu.core.diagnosis import Diagnosis
from fdi_edu.core.errors import listing, warn
from fdi_edu.core.tables import as_table, patterns
from fdi_edu.core.types import Candidates, Data, Matrix, Positions, Vector
from fdi_edu.pca.base import PCABase
from fdi_edu.pca.gaps import filled_model, filling_matrix
from fdi_edu.pca.isolation import detectable, tamed
from fdi_edu.pca.model import PCAModel

BLOCK = 2048  # rows at a time: small enough to stay in the processor's cache


@dataclass(kw_only=True, eq=False)
class RowwiseMonitor(PCABase):
    """A subclass adds how it explains an alarm."""

    @abstractmethod
    def _explain(self, model: PCAModel, K: Matrix, z: Matrix, limits: Vector) -> list[Candidates]:
        """Return the candidates for alarmed rows `z`, which `K` filled and `model` describes."""

    def diagnose(self, data: Data) -> Diagnosis:
        """Test each row of `data`, and name the sensors that would explain each alarm.

        Missing values are reconstructed from the other sensors, and the limits follow suit.
        """
        self._check_fitted()
        table = as_table(data, self.sensors_)
        x = table.capped
        statistics = np.empty((len(x), len(self.limits_)))
        limits = np.empty_like(statistics)
        candidates: dict[int, Candidates] = {}
        for rows, model, K, limit in self._situations(x, table.complete):
            for block in np.split(rows, range(BLOCK, len(rows), BLOCK)):
                part = x[block[0] : block[-1] + 1] if table.complete else x[block]
                z = model.standardise(part)
                statistics[block] = self._statistics(model, self._filled(model, K, z))
            limits[rows] = limit
            alarmed = rows[(statistics[rows] > limit).any(axis=1)]
            if len(alarmed):
                z = tamed(self.model_, model.standardise(x[alarmed]))
                found = self._explain(model, K, self._filled(model, K, z), limit)
                candidates.update(zip(alarmed.tolist(), found, strict=True))
        if not table.complete:
            self._mark_untestable(statistics, limits)
        return Diagnosis.from_arrays(
            table.index, self.limits_.index, statistics, limits, candidates
        )

    def _filled(self, model: PCAModel, K: Matrix, z: Matrix) -> Matrix:
        return z if model is self.model_ else np.nan_to_num(z) @ K.T

    def _situations(
        self, x: Matrix, complete: bool
    ) -> Iterator[tuple[Positions, PCAModel, Matrix, Vector]]:
        """Yield rows with the same gaps, and the model, filling matrix and limits for them."""
        full, limits = self.model_, self.limits_.to_numpy()
        groups = [(np.arange(0), np.arange(len(x)))] if complete else patterns(np.isnan(x))
        unwatched = np.zeros(x.shape[1], dtype=bool)
        for missing, rows in groups:
            K = filling_matrix(full, missing)
            if not len(missing):
                yield rows, full, K, limits
                continue
            model = filled_model(full, K)
            adjusted, usual = (self._theory_limits(each, self.alpha) for each in (model, full))
            yield rows, model, K, limits * adjusted / usual
            lost = detectable(full.residual_loadings) & ~detectable(K.T @ full.residual_loadings)
            lost[missing] = False
            unwatched |= lost
        if unwatched.any():
            warn(
                f"In some rows, missing values leave {listing(self.sensors_[unwatched])} with no "
                "sensor to be compared with, so SPE cannot see a fault there until the gap ends."
            )

    def _mark_untestable(self, statistics: Matrix, limits: Matrix) -> None:
        untestable = np.isnan(limits)
        if untestable.any():
            statistics[untestable] = np.nan
            warn(
                f"In {untestable.any(axis=1).sum()} of {len(limits)} rows too many values are "
                f"missing to compute {listing(self.limits_.index[untestable.any(axis=0)])}. "
                "It is NaN there, and raises no alarm."
            )
