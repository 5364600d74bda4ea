"""A simulated air-quality network: six stations measure O₃, NO₂ and NO every 15 minutes.

Oxidant, O₃ + NO₂, is regional: it follows the sun and the weather, nearly alike at all stations.
NOx, NO + NO₂, is local: it follows the rush hours, and each street has its own jams. Sunlight
and titration then share them out (NO₂ + light ⇌ NO + O₃). So the network has good relations,
among the oxidants, and poor ones, among the nitrogen oxides.
"""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_count, check_number
from fdi_edu.core.types import Matrix
from fdi_edu.plants.signals import wander

GASES = ("O3", "NO2", "NO")
SENSORS = tuple(f"{gas}_{station}" for station in range(1, 7) for gas in GASES)
UNITS = dict.fromkeys(SENSORS, "µg/m³")
NOISE = 1.5  # standard deviation of each analyser's error, µg/m³

_TRAFFIC = np.array([7, 24, 11, 16, 9, 19])  # typical NOx in ppb; station 2 is in the centre
_MASS = np.array([2.0, 1.91, 1.25])  # µg/m³ per ppb of each gas at 20 °C


def simulate(n_samples: int = 1080, *, noise: float = NOISE, seed: int = 0) -> pd.DataFrame:
    """Return healthy readings from midnight on. Noise can take a reading just below zero."""
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    rng = np.random.default_rng(seed)
    hour = np.arange(n_samples)[:, None] / 4 % 24
    weather, stagnation = np.split(wander(rng, n_samples, 2, memory=0.98), 2, axis=1)
    jams, breeze = wander(rng, n_samples, 6, 0.85), wander(rng, n_samples, 6, 0.6)

    rush = 0.6 + _bump(hour, 8, 1.8) + 0.8 * _bump(hour, 18, 2.2)
    nox = _TRAFFIC * rush * np.exp(0.2 * stagnation + 0.3 * jams)
    oxidant = (28 + 30 * _bump(hour, 14.5, 4)) * np.exp(0.15 * weather + 0.012 * breeze)
    oxidant = oxidant + 0.1 * nox  # a tenth of the exhaust's NOx is NO₂ already
    no2 = _photostationary(oxidant, nox, light=4 + 12 * _bump(hour, 12.5, 3.2))
    ppb = np.stack([oxidant - no2, no2, nox - no2], axis=2)

    true = (ppb * _MASS).reshape(n_samples, -1)
    readings = true + noise * rng.standard_normal(true.shape)
    return pd.DataFrame(readings, columns=SENSORS).rename_axis("quarter hour")


def _bump(hour: Matrix, peak: float, width: float) -> Matrix:
    """A daily hump of height 1."""
    distance = (hour - peak + 12) % 24 - 12
    return np.exp(-0.5 * (distance / width) ** 2)


def _photostationary(oxidant: Matrix, nox: Matrix, light: Matrix) -> Matrix:
    """Solve [NO][O₃] = light · [NO₂] for NO₂, where NO = NOx − NO₂ and O₃ = oxidant − NO₂."""
    total = oxidant + nox + light
    return (total - np.sqrt(total**2 - 4 * oxidant * nox)) / 2
