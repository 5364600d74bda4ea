"""The simulated example of Tharrault, Mourot and Ragot, eq. (28): eight variables, no units.

x1, x2, x3 and x8 vary freely, as far as a linear model can tell. The rest follow:
x4 = x1 + x2, x5 = x1 − x2, x6 = 2 x1 + x2 and x7 = x1 + x3.
"""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_count, check_number
from fdi_edu.faults import Bias

SENSORS = tuple(f"x{j}" for j in range(1, 9))
UNITS = dict.fromkeys(SENSORS, "")
NOISE = 0.02

#: The four true relations, one per row.
RELATIONS = pd.DataFrame(
    [
        [1, 1, 0, -1, 0, 0, 0, 0],
        [1, -1, 0, 0, -1, 0, 0, 0],
        [2, 1, 0, 0, 0, -1, 0, 0],
        [1, 0, 1, 0, 0, 0, -1, 0],
    ],
    columns=SENSORS,
)

#: The paper's faulty intervals as row positions (it counts from 1), and their faulty variables.
INTERVALS = {
    "I1": (slice(9, 24), ("x1",)),
    "I2": (slice(34, 49), ("x2", "x3")),
    "I3": (slice(59, 74), ("x4", "x5")),
    "I4": (slice(84, 99), ("x1", "x4", "x6")),
}


def simulate(n_samples: int = 128, *, noise: float = NOISE, seed: int = 0) -> pd.DataFrame:
    """Return healthy samples."""
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    rng = np.random.default_rng(seed)
    k = np.arange(1, n_samples + 1)
    x1 = rng.standard_normal(n_samples) ** 2 + np.sin(0.1 * k)
    x2 = 2 * np.sin(k / 6) * np.cos(k / 4) * np.exp(-k / n_samples)
    x3 = np.log(x2**2)
    x8 = rng.standard_normal(n_samples)
    true = np.column_stack([x1, x2, x3, x1 + x2, x1 - x2, 2 * x1 + x2, x1 + x3, x8])
    readings = true + noise * rng.standard_normal(true.shape)
    return pd.DataFrame(readings, columns=SENSORS).rename_axis("sample")


def faults(healthy: pd.DataFrame, share: float = 0.1) -> list[Bias]:
    """Return the paper's faults: in each interval, biases of this `share` of each range."""
    ranges = healthy.max() - healthy.min()
    return [
        Bias(sensor, share * ranges[sensor], start=rows.start, end=rows.stop)
        for rows, sensors in INTERVALS.values()
        for sensor in sensors
    ]
