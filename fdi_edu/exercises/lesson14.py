"""Lesson 14: a real ozone network."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "14.1",
    kind="predict",
    tolerance=0.04,
    mistakes={
        3: "That is one column. A row is lost if any of the twelve is missing.",
        36: "Some rows have two gaps, and count once.",
        69: "That is the share of complete rows.",
    },
    hints=["Find the chance that all twelve are present.", "It is 0.97¹²."],
    why="About 31%. The real figure is 19%, because gaps come together: a station that is down "
    "loses both gases. Either way, a monitor that skips incomplete rows is often asleep.",
)
def incomplete_rows() -> float:
    return 100 * (1 - 0.97**12)


@exercise(
    "14.2",
    kind="write",
    case=lambda rng: (rng.chisquare(2, (300, 4)) * [1, 2, 5, 9], rng.uniform(0.02, 0.1)),
    mistakes={
        lambda s, a: np.quantile(s, 1 - a, axis=0): "Each test now has alpha. The bank has more.",
        lambda s, a: np.quantile(s, 1 - a / 4, axis=0): "Sharing alpha equally is safe, but "
        "wasteful when the tests overlap. Measure the common factor instead.",
    },
    hints=[
        "Start from `own = np.quantile(statistics, 1 - alpha, axis=0)`.",
        "For each row take the largest `statistics / own`. Its quantile is the factor.",
    ],
    why="A row alarms exactly when its largest ratio exceeds the factor, so a share alpha does.",
)
def limits_for_a_bank(statistics: Matrix, alpha: float) -> Vector:
    own = np.quantile(statistics, 1 - alpha, axis=0)
    return own * np.quantile(np.max(statistics / own, axis=1), 1 - alpha)


@exercise(
    "14.3",
    kind="debug",
    case=lambda rng: (5 * int(rng.integers(4, 20)), int(rng.integers(5))),
    mistakes={
        lambda n, k: np.arange(n)[k::5]: "Each of your held-out hours has its neighbours among "
        "the training rows.",
        lambda n, k: np.arange(n)[: n // 5]: "That is a block, but always the first one.",
    },
    hints=["Is the weather at 14:00 news, given 13:00 and 15:00?", "Try `np.array_split`."],
    why="Held-out rows must be as new to the model as next week will be. Interleaved rows are "
    "near copies of training rows, and give limits as hopeful as the training quantiles.",
)
def held_out_rows(n_rows: int, fold: int) -> np.ndarray:
    return np.array_split(np.arange(n_rows), 5)[fold]
