"""Lesson 03: detection."""

import numpy as np
from scipy.signal import lfilter

from fdi_edu.core.filters import ewma, ewma_variance_ratio
from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "03.1",
    kind="write",
    case=lambda rng: (
        rng.normal(size=(7, 5)),
        np.linalg.qr(rng.normal(size=(5, 2)))[0],
        rng.uniform(0.5, 4, 2),
    ),
    mistakes={
        lambda z, P, v: ((z @ P) ** 2).sum(1): "Each squared score needs its own yardstick: λ.",
        lambda z, P, v: ((z @ P / v) ** 2).sum(1): "λ is already a variance. Do not square it.",
        lambda z, P, v: ((z @ P) ** 2 / v).sum(): "Sum over the components only: one T² per row.",
    },
    hints=["The scores are `z @ P_hat`.", "Square, divide by `variances`, and sum with `axis=1`."],
    why="Dividing by λ gives every score variance 1, so each component has an equal say.",
)
def t_squared(z: Matrix, P_hat: Matrix, variances: Vector) -> Vector:
    scores = z @ P_hat
    return np.sum(scores**2 / variances, axis=1)


@exercise(
    "03.2",
    kind="predict",
    tolerance=0.05,
    mistakes={
        9: "That is the factor for the limit, which is a square. The bias is not squared.",
        5: "That is 1/γ. The variance shrinks by γ/(2 − γ).",
        1 / 3: "That is the new size over the old. How many times smaller is it?",
    },
    hints=["The limit shrinks by γ/(2 − γ) = 1/9.", "SPE grows with the square of the bias."],
    why="The limit falls ninefold and the bias passes the filter whole, so a bias three times "
    "smaller reaches it. The price is a delay of several times 1/γ samples for such a bias.",
)
def gain_from_smoothing() -> float:
    return 1 / np.sqrt(ewma_variance_ratio(0.2))


@exercise(
    "03.3",
    kind="debug",
    case=lambda rng: (rng.normal(size=(20, 3)), rng.uniform(0.1, 0.4)),
    mistakes={
        lambda t, g: lfilter([g], [1, g - 1], (t**2).sum(1)): "On healthy data your result settles "
        "at the mean of SPE, far above the smoothed limit: no noise has cancelled.",
        lambda t, g: (t**2).sum(1): "Now nothing is smoothed at all.",
    },
    hints=["Noise cancels only while it has a sign.", "Swap the order of the two steps."],
    why="Squares are never negative, so averaging them cancels nothing. Smooth the scores first; "
    "only then does the limit shrink by γ/(2 − γ).",
)
def smoothed_spe(scores: Matrix, smoothing: float) -> Vector:
    smoothed = ewma(scores, smoothing)
    return np.sum(smoothed**2, axis=1)
