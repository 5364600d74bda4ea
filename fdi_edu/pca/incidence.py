"""Check an incidence matrix that a user wrote, and say in words which rows cannot be built."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from fdi_edu.core.errors import InputError, listing
from fdi_edu.core.tables import as_frame
from fdi_edu.core.types import Data, Matrix, Sensor
from fdi_edu.pca.structured import blind_space, reach


def as_incidence(incidence: Data, faults: list[Sensor]) -> pd.DataFrame:
    """Return the matrix as 0s and 1s, with rows r1, r2 … and a column for each fault in order."""
    table = as_frame(incidence)
    if not isinstance(incidence, pd.DataFrame) and table.shape[1] == len(faults):
        table = table.set_axis(faults, axis="columns")
    if set(table.columns) != set(faults):
        raise InputError(
            f"The incidence matrix needs one column for each sensor and each entry of fault_data: "
            f"{listing(faults, most=20)}. It has {listing(table.columns, most=20)}."
        )
    if not table.isin([0, 1]).all(axis=None):
        raise InputError("The incidence matrix must hold only 0 (blind) and 1 (responds).")
    named = table.index.is_unique and all(isinstance(name, str) for name in table.index)
    rows = table.index if named else [f"r{row + 1}" for row in range(len(table))]
    return table[faults].astype(int).set_axis(rows, axis="index")


def objections(
    mappings: Mapping[Sensor, Matrix], incidence: pd.DataFrame, tolerance: float
) -> dict[str, str]:
    """Return, for each infeasible row, the reason."""
    vectors, faults, found = list(mappings.values()), incidence.columns, {}
    for name, row in zip(incidence.index, incidence.to_numpy(dtype=bool), strict=True):
        space = blind_space(vectors, row, tolerance)
        lost = row & (reach(vectors, space) <= tolerance)
        zeros = ", ".join(map(str, faults[~row])) or "nothing"
        if not row.any():
            found[name] = "it has no 1, so it would answer to nothing"
        elif not space.shape[1]:
            found[name] = f"nothing is blind to all of {zeros} (condition 11)"
        elif np.any(lost):
            also = ", ".join(map(str, faults[lost]))
            found[name] = f"whatever is blind to {zeros} is blind to {also} too (condition 12)"
    return found
