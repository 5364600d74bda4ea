"""A simulated satellite that points at the Earth: seven attitude sensors, read once a second.

Phi is roll, Theta pitch and Psi yaw; the sensors are named as by He, Zhou, Wang, Chen and Ding.
The Earth sensors read the small pointing error. The Sun sensors read it too, on top of the Sun's
direction, which swings once per orbit. The gyroscopes ("Geo") read turning rates, with an offset
that follows the temperature round the orbit. Over minutes, each swing looks like a parabola.
"""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_count, check_number
from fdi_edu.faults import Bias

SENSORS = ("EarthPhi", "EarthTheta", "SunPhi", "SunTheta", "GeoPhi", "GeoTheta", "GeoPsi")
UNITS = {name: "°/s" if name.startswith("Geo") else "°" for name in SENSORS}
NOISE = dict(zip(SENSORS, [0.02, 0.02, 0.01, 0.01, 2e-4, 2e-4, 2e-4], strict=True))

ORBIT = 6000  # s
N_TRAINING = 320
FAULT = Bias("SunTheta", 0.15, start=353)

_MEAN = np.array([0, 0, 0, 0, 0, -360 / ORBIT, 0])  # the pitch turns once per orbit
_SWING = np.array([0.1, 0.15, 1.5, 3.0, 2e-3, 1e-3, 3e-3])
_PHASE = np.array([0.3, 2.4, 3.7, 0.9, 1.9, 0.2, 3.3])


def simulate(n_samples: int = 500, *, noise: float = 1.0, seed: int = 0) -> pd.DataFrame:
    """Return healthy readings. `noise` multiplies `NOISE` and the jitter of the pointing."""
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    rng = np.random.default_rng(seed)
    angle = 2 * np.pi * np.arange(n_samples)[:, None] / ORBIT
    draws = rng.standard_normal((n_samples, 9))
    errors = draws[:, :7] * list(NOISE.values())
    errors[:, :4] += 0.015 * np.tile(draws[:, 7:], 2)  # roll and pitch jitter, seen by both kinds
    readings = _MEAN + _SWING * np.sin(angle + _PHASE) + noise * errors
    return pd.DataFrame(readings, columns=SENSORS).rename_axis("second")
