"""A simulated bilinear plant: bacteria remove ammonium in three aerated tanks in series.

With S_j the ammonium in tank j, S_0 that of the influent and a the aeration, the balance is

    dS_j/dt = d (S_{j−1} − S_j) − κ a S_j

The water is exchanged at the rate d, and the bacteria work in proportion to both air and food.
Write S_j = S̄_j + q_j and a = ā + u around a steady state, where S̄_j = S̄_{j−1} d / (d + κ ā):

    dq_j/dt = d (q_{j−1} − q_j) − κ ā q_j − κ S̄_j u − κ q_j u

Nothing is neglected, and the last term is bilinear. One Euler step per sample gives the plant.
Inputs and outputs are deviations from the steady state.
"""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_count, check_number
from fdi_edu.plants.state_space import StateSpace

SENSORS, INPUTS = ("S1", "S2", "S3"), ("aeration", "influent")
UNITS = dict.fromkeys((*SENSORS, "influent"), "mg/L") | {"aeration": "1/h"}
NOISE = 0.03  # mg/L

STEP = 1 / 3  # h
EXCHANGE, KAPPA = 1.0, 0.2  # d in 1/h; κ has no unit
AERATION, INFLUENT = 4.0, 30.0  # ā, an oxygen transfer rate in 1/h; S̄_0 in mg/L
STEADY_STATE = INFLUENT * (EXCHANGE / (EXCHANGE + KAPPA * AERATION)) ** np.arange(1, 4)


def system(strength: float = 1.0) -> StateSpace:
    """Return the plant. `strength` multiplies its bilinear term: 1 is physical, and 0 linear."""
    check_number("strength", strength)
    identity = np.eye(3)
    A = identity + STEP * (EXCHANGE * np.eye(3, k=-1) - (EXCHANGE + KAPPA * AERATION) * identity)
    B = STEP * np.column_stack([-KAPPA * STEADY_STATE, EXCHANGE * identity[0]])
    G = -strength * STEP * KAPPA * np.kron(identity, [1, 0])
    return StateSpace(A, B, identity, np.zeros((3, 2)), G)


def simulate(
    n_samples: int = 800, *, strength: float = 1.0, noise: float = NOISE, seed: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return healthy outputs, and the random inputs that caused them, every 20 minutes."""
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    rng = np.random.default_rng(seed)
    u = rng.uniform(-1, 1, (n_samples, 2)) * [3, 15]
    y = system(strength).respond(u) + noise * rng.standard_normal((n_samples, 3))
    index = pd.RangeIndex(n_samples, name="sample")
    return pd.DataFrame(y, index, SENSORS), pd.DataFrame(u, index, INPUTS)
