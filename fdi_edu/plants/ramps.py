"""Examples 1 and 2 of He, Zhou, Wang, Chen and Ding: simulated ramps in white noise, no units."""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_count, check_number

SENSORS = tuple(f"y{j}" for j in range(1, 6))
UNITS = dict.fromkeys(SENSORS, "")
NOISE = 1.0
N_TRAINING = 60


def simulate(n_samples: int = 100, *, noise: float = NOISE, seed: int = 0) -> pd.DataFrame:
    """Return Example 2, in which y_j rises by 0.1 j per sample. Column y1 alone is Example 1."""
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    ramps = 0.1 * np.outer(np.arange(1, n_samples + 1), np.arange(1, 6))
    readings = ramps + noise * np.random.default_rng(seed).standard_normal(ramps.shape)
    return pd.DataFrame(readings, columns=SENSORS).rename_axis("sample")
