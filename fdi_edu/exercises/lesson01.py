"""Lesson 01: residuals."""

import numpy as np
from numpy.random import Generator
from scipy import stats

from fdi_edu.core.types import Mask, Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "01.1",
    kind="write",
    case=lambda rng: (rng.normal(size=(3, 5)), rng.uniform(0.2, 2, 5)),
    mistakes={
        lambda W, s: np.abs(W) @ s: "Standard deviations do not add. Variances do.",
        lambda W, s: W**2 @ s**2: "That is the variance. One step remains.",
        lambda W, s: np.sqrt(np.abs(W) @ s**2): "A weight w multiplies a variance by w².",
    },
    hints=[
        r"For independent errors, the variance of $\sum_j w_j v_j$ is $\sum_j w_j^2 \sigma_j^2$.",
        "`W**2 @ sigma**2` does that sum for every row at once.",
    ],
    why=r"Each meter adds $w_j^2\sigma_j^2$ to the variance. With three weights of ±1 and equal "
    r"noise this gives the $\sqrt{3}\,\sigma$ of the lesson.",
)
def residual_deviation(W: Matrix, sigma: Vector) -> Vector:
    return np.sqrt(W**2 @ sigma**2)


@exercise(
    "01.2",
    kind="predict",
    tolerance=0.1,
    mistakes={
        3.9: "That is one balance. There are three.",
        5.8: "A residual can cross the threshold on either side: count both tails.",
        0.0081: "That is the probability per sample. How many samples has a day?",
    },
    hints=[
        "One balance exceeds ±3 standard deviations in 0.27% of samples.",
        "A day has 1,440 minutes. The three balances seldom fire together, so their rates add.",
    ],
    why="About 3 × 0.0027 × 1,440 ≈ 12 a day. A rate that sounds tiny per sample is a nuisance "
    "per day, which is why plants smooth their residuals or wait for several alarms in a row.",
)
def false_alarms_per_day() -> float:
    per_balance = 2 * stats.norm.sf(3)
    return 1440 * (1 - (1 - per_balance) ** 3)


def _alarms(rng: Generator) -> tuple[Mask, Mask]:
    faulty = np.arange(60) >= rng.integers(15, 45)
    return rng.random(60) < np.where(faulty, 0.8, 0.3), faulty


@exercise(
    "01.3",
    kind="debug",
    case=_alarms,
    mistakes={
        lambda a, f: (a & ~f).mean(): "Your rate falls when the faulty period gets longer, "
        "although the healthy samples are the same.",
        lambda a, f: (a & ~f).sum() / a.sum(): "That is the share of alarms that are false. "
        "We want the share of healthy samples that raise an alarm.",
    },
    hints=["The count is right. What is it divided by?", "Which samples can raise a false alarm?"],
    why="The bug divides by all samples. Divide by the healthy ones, or any monitor can be "
    "flattered by testing it on a record that is mostly faulty.",
)
def false_alarm_share(alarm: Mask, faulty: Mask) -> float:
    return alarm[~faulty].mean()
