"""A simulated linear plant: a metal rod in three sections, with a heater at each end.

Each section has a thermometer, read once a minute, and obeys a heat balance:

    capacity · dT/dt = power + conduction · Σ (neighbour − T) − loss · T

Temperatures and powers are deviations from an operating point.
"""

import numpy as np
import pandas as pd
from scipy.signal import cont2discrete

from fdi_edu.core.settings import check_count, check_number
from fdi_edu.plants.state_space import StateSpace

SENSORS, INPUTS = ("Ta", "Tb", "Tc"), ("Pa", "Pc")
UNITS = dict.fromkeys(SENSORS, "K") | dict.fromkeys(INPUTS, "W")
NOISE = 0.05  # K

CAPACITY, CONDUCTION, LOSS = 100.0, 0.35, 1.0  # J/K, W/K, W/K

_NEIGHBOURS = np.array([[-1, 1, 0], [1, -2, 1], [0, 1, -1]])
_HEATERS = np.array([[1, 0], [0, 0], [0, 1]])
_RATES = (CONDUCTION * _NEIGHBOURS - LOSS * np.eye(3)) / CAPACITY, _HEATERS / CAPACITY
_A, _B, _C, _D, _ = cont2discrete((*_RATES, np.eye(3), np.zeros((3, 2))), dt=60)

#: The plant from one minute to the next.
SYSTEM = StateSpace(_A, _B, _C, _D, G=np.zeros((3, 6)))


def simulate(
    n_samples: int = 500, *, noise: float = NOISE, seed: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return healthy outputs, and the random heater powers that caused them."""
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    rng = np.random.default_rng(seed)
    u = rng.uniform(-15, 15, (n_samples, 2))
    y = SYSTEM.respond(u) + noise * rng.standard_normal((n_samples, 3))
    index = pd.RangeIndex(n_samples, name="minute")
    return pd.DataFrame(y, index, SENSORS), pd.DataFrame(u, index, INPUTS)
