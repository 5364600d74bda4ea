"""A simulated water network: three junctions, six flow meters, one sample a minute.

                 F2        F5
            ┌────────► B ──────► upper town
       F1   │          │
    ──────► A          │ F4
            │          ▼
            └────────► C ──────► lower town
                 F3        F6

The two towns' demands (F5, F6) and the cross flow (F4) vary freely. A junction stores no water,
so the other three flows follow from the three balances.
"""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_count, check_number
from fdi_edu.plants.signals import wander

SENSORS = ("F1", "F2", "F3", "F4", "F5", "F6")
UNITS = dict.fromkeys(SENSORS, "m³/h")
NOISE = 0.5  # standard deviation of each meter's error, m³/h

#: One row per junction: +1 for a flow that enters it, −1 for a flow that leaves.
BALANCES = pd.DataFrame(
    [
        [1, -1, -1, 0, 0, 0],
        [0, 1, 0, -1, -1, 0],
        [0, 0, 1, 1, 0, -1],
    ],
    index=["A", "B", "C"],
    columns=SENSORS,
)


def simulate(
    n_samples: int = 300, *, noise: float = NOISE, demand: float = 1.0, seed: int = 0
) -> pd.DataFrame:
    """Return healthy readings in m³/h.

    `demand` multiplies both towns' mean demand: an unusual day that still obeys the balances.
    One seed gives the same true flows at every `noise`, so `noise=0` reveals them.
    """
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    check_number("demand", demand, least=0)
    rng = np.random.default_rng(seed)
    cross, upper, lower = wander(rng, n_samples, 3, memory=0.9).T
    F4 = 14 + 3 * cross
    F5 = 48 * demand + 7 * upper
    F6 = 56 * demand + 8 * lower
    F2, F3 = F4 + F5, F6 - F4
    flows = np.column_stack([F2 + F3, F2, F3, F4, F5, F6])
    readings = flows + noise * rng.standard_normal(flows.shape)
    return pd.DataFrame(readings, columns=SENSORS).rename_axis("minute")
