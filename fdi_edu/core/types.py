"""Names for the kinds of value that the equations pass around."""

from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Vector: TypeAlias = NDArray[np.floating[Any]]
Matrix: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.intp]

Data: TypeAlias = pd.DataFrame | ArrayLike  # samples × variables
Sensor: TypeAlias = Hashable  # a column's name
FaultSet: TypeAlias = tuple[Sensor, ...]  # what is faulty at one time
Candidates: TypeAlias = tuple[FaultSet, ...]  # the sets that explain a sample, best first
