"""Lesson 12: on-line updates."""

import numpy as np
from numpy.random import Generator

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise


def _fit_and_member(rng: Generator) -> tuple[Matrix, Vector]:
    U = rng.normal(size=(10, 3))
    return np.linalg.inv(U.T @ U), U[0]


@exercise(
    "12.1",
    kind="predict",
    tolerance=0.05,
    mistakes={
        0.05: "That is the drift in one sample. The mean lags by many.",
        5: "That is the oldest sample's lag. The mean is only half as old.",
    },
    hints=["How old is the average sample in the window?", "About 50 samples."],
    why="A window's mean is the value of half a window ago, so it stays 0.05 · 50 behind. A line "
    "in the basis removes that lag altogether, and with it any chance to see a steady drift.",
)
def lag() -> float:
    ramp = 0.05 * np.arange(101)
    return ramp[100] - ramp[:100].mean()


@exercise(
    "12.2",
    kind="write",
    case=_fit_and_member,
    mistakes={
        lambda Q, u: np.linalg.inv(np.linalg.inv(Q) + np.outer(u, u)): "That adds the sample.",
        lambda Q, u: Q + np.outer(Q @ u, Q @ u) / (1 + u @ Q @ u): "Both signs change: 1 − h.",
        lambda Q, u: Q: "That is what Algorithm 2 does as printed. Q must change too.",
    },
    hints=[
        "Start from the rule for adding a sample.",
        "Change the sign of u uᵀ wherever it occurs.",
    ],
    why="Q⁻¹ is a sum of terms u uᵀ. Dropping one is adding it with a minus sign.",
)
def drop_from_q(Q: Matrix, u: Vector) -> Matrix:
    return Q + np.outer(Q @ u, Q @ u) / (1 - u @ Q @ u)


@exercise(
    "12.3",
    kind="debug",
    case=lambda rng: (rng.normal(), int(rng.integers(3, 9)), rng.normal(0, 4), 3.0),
    mistakes={
        lambda mean, N, y, limit: (mean * N + y) / (N + 1): "Your function learns from a sample "
        "however far out it is.",
        lambda mean, N, y, limit: mean + (y - mean) / (N + 1) * (y - mean <= limit): "A sample "
        "can also be too low.",
    },
    hints=["`limit` is never used.", "Test first. Return the old mean if the sample alarms."],
    why="A monitor that learns from its alarms soon takes the fault for normal.",
)
def updated_mean(mean: float, N: int, y: float, limit: float) -> float:
    if abs(y - mean) > limit:
        return mean
    return mean + (y - mean) / (N + 1)
