"""Isolation of sensor faults and process faults by structured residuals."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import pandas as pd
from scipy import stats

from fdi_edu.core.diagnosis import ranked
from fdi_edu.core.errors import InputError, listing
from fdi_edu.core.limits import spe_limit
from fdi_edu.core.settings import check_choice, check_count, check_number
from fdi_edu.core.tables import check_rows, complete_rows, patterns
from fdi_edu.core.types import Candidates, Data, Matrix, Sensor, Vector
from fdi_edu.pca.base import Training
from fdi_edu.pca.gaps import filling_matrix
from fdi_edu.pca.incidence import as_incidence, objections
from fdi_edu.pca.isolation import detectable
from fdi_edu.pca.mapping import mapping_from_data, mapping_from_residuals
from fdi_edu.pca.model import PCAModel
from fdi_edu.pca.rowwise import RowwiseMonitor
from fdi_edu.pca.structured import TOLERANCE, design_incidence, matching_faults, row_weights

EXTRACTIONS = {"residuals": mapping_from_residuals, "data": mapping_from_data}


@dataclass(kw_only=True, eq=False)
class StructuredResidualMonitor(RowwiseMonitor):
    """Alarm when any squared residual `r1`, `r2` … exceeds its limit; `alpha` holds for the bank.

    The candidates are the faults whose codes agree best with the residuals that fire.

    `incidence`: residuals × faults, 1 where a residual must respond and 0 where it must not. The
    faults are the sensors, then the entries of `fault_data`. `None` designs one.
    `extraction`: learn process faults from their `"residuals"` (Algorithm 1) or `"data"` (2).
    `fault_dimensions`: the number of directions of each process fault that has more than one.
    `tolerance`: the sine of the angle below which directions count as one.
    The other settings are `PCAMonitor`'s.
    """

    incidence: Data | None = None
    extraction: Literal["residuals", "data"] = "residuals"
    fault_dimensions: Mapping[Sensor, int] | None = None
    tolerance: float = TOLERANCE

    _is_bank = True

    def fit(self, data: Data, fault_data: Mapping[Sensor, Data] | None = None) -> Self:
        """Learn from healthy `data`, and from one record of each process fault alone.

        `mappings_`: each fault's mapping vectors. `incidence_`: the matrix in use.
        `weights_`: the paper's G. `sensitivity_`: how much of each fault each residual sees.
        """
        check_choice("extraction", self.extraction, EXTRACTIONS)
        if not 0 < check_number("tolerance", self.tolerance) < 1:
            raise InputError(f"tolerance is a sine, between 0 and 1, not {self.tolerance!r}.")
        training = self._learn_model(data)
        draft = copy(self)  # so that a failure further down leaves this monitor as it was
        draft._structure(training, self._learn_mappings(training, fault_data or {}))
        draft._adopt(training, draft._learn_limits(training))
        vars(self).update(vars(draft))
        return self

    def residuals(self, data: Data) -> pd.DataFrame:
        """Return the structured residuals with their signs. The statistics are their squares."""
        table, z = self._standardised(data)
        r = np.empty((len(z), len(self.limits_)))
        for missing, rows in patterns(np.isnan(z)):
            K = filling_matrix(self.model_, missing)
            r[rows] = np.nan_to_num(z[rows]) @ K.T @ self._directions
        return pd.DataFrame(r, index=table.index, columns=self.limits_.index)

    def objections(self, incidence: Data) -> dict[str, str]:
        """Return the rows of another incidence matrix that cannot be built, with the reasons."""
        self._check_fitted()
        table = as_incidence(incidence, list(self.mappings_))
        return objections(self.mappings_, table, self.tolerance)

    def _learn_mappings(
        self, training: Training, fault_data: Mapping[Sensor, Data]
    ) -> dict[Sensor, Matrix]:
        model, sensors = training.model, training.table.columns
        P = model.residual_loadings
        mappings = {
            name: (row / np.linalg.norm(row))[:, None] if seen else np.empty((len(row), 0))
            for name, row, seen in zip(sensors.tolist(), P, detectable(P), strict=True)
        }
        if not isinstance(fault_data, Mapping):
            raise InputError("fault_data maps each fault's name to its data: {'fouling': data}.")
        for name in self.fault_dimensions or {}:
            check_choice("Each name in fault_dimensions", name, fault_data)
        for name, record in fault_data.items():
            if name in mappings:
                raise InputError(f"fault_data has the name of sensor {listing([name])}. Rename it.")
            dimensions = check_count("A dimension", (self.fault_dimensions or {}).get(name, 1), 1)
            z = model.standardise(complete_rows(record, sensors).values)
            needed = dimensions + model.n_components * (self.extraction == "data")
            check_rows(len(z), needed, f"fault {listing([name])}")
            mappings[name] = EXTRACTIONS[self.extraction](z, P, dimensions)
            noise = model.residual_variances @ mappings[name] ** 2
            if (
                dimensions > P.shape[1]
                or (np.mean((z @ P @ mappings[name]) ** 2, 0) < 4 * noise).any()
            ):
                raise InputError(
                    f"Fault {listing([name])} hardly shows in the residual, in {dimensions} "
                    "direction(s): what would be learned is noise. Record a larger fault, keep "
                    "only its faulty rows, or give it fewer dimensions."
                )
        return mappings

    def _structure(self, training: Training, mappings: dict[Sensor, Matrix]) -> None:
        vectors, model = list(mappings.values()), training.model
        designed = self.incidence is None
        matrix = design_incidence(vectors, self.tolerance) if designed else self.incidence
        incidence = as_incidence(matrix, list(mappings))
        if reasons := objections(mappings, incidence, self.tolerance):
            rows = " ".join(f"Row {name}: {reason}." for name, reason in reasons.items())
            raise InputError(
                f"The incidence matrix is infeasible. {rows} Change those rows, or use "
                "incidence=None to have one designed."
            )
        W = np.array(
            [
                row_weights(vectors, row, model.residual_variances, self.tolerance)
                for row in incidence.to_numpy(dtype=bool)
            ]
        )
        seen = np.column_stack([np.linalg.norm(W @ phi, axis=1) for phi in vectors])
        self.mappings_, self.incidence_, self.weights_ = mappings, incidence, W
        self.sensitivity_ = pd.DataFrame(seen, index=incidence.index, columns=incidence.columns)
        self._directions = model.residual_loadings @ W.T  # (sensors, residuals)

    def _names(self, model: PCAModel) -> list[str]:
        return list(self.incidence_.index)

    def _statistics(self, model: PCAModel, z: Matrix) -> Matrix:
        return (z @ (model.residual_projector @ self._directions)) ** 2

    def _expected(self, model: PCAModel) -> Vector:
        return model.residual_variances @ (model.residual_loadings.T @ self._directions) ** 2

    def _theory_limits(self, model: PCAModel, alpha: float) -> Vector:
        if not model.residual_variances.any():
            return np.full(len(self.weights_), np.nan)
        rounding = 1e-12 * model.residual_variances.max()  # for a residual that is exactly zero
        return (self._expected(model) + rounding) * stats.chi2.ppf(1 - alpha, 1)

    def _explain(self, model: PCAModel, K: Matrix, z: Matrix, limits: Vector) -> list[Candidates]:
        P = self.model_.residual_loadings
        scores = z @ P
        left = np.empty((len(z), len(self.mappings_)))  # SPE that each fault leaves unexplained
        for j, phi in enumerate(self.mappings_.values()):
            U, s, _ = np.linalg.svd(P.T @ K @ P @ phi, full_matrices=False)
            basis = U[:, s > self.tolerance]
            left[:, j] = np.sum((scores - scores @ basis @ basis.T) ** 2, axis=1)
            left[:, j] += 0 if basis.size else np.inf
        if model is self.model_:
            fired = self._statistics(model, z) > limits
            accepted = matching_faults(fired, self.incidence_.to_numpy(dtype=bool))
        else:  # filling a gap mixes the faults, so the codes no longer hold: reconstruct instead
            accepted = left <= spe_limit(model.residual_variances, self.alpha)
        return ranked(left, accepted, [(name,) for name in self.mappings_])
