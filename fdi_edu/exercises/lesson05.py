"""Lesson 05: the last components."""

import numpy as np
from numpy.random import Generator

from fdi_edu.core.types import Mask, Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "05.1",
    kind="write",
    case=lambda rng: (rng.normal(size=(9, 6)), int(rng.integers(2, 5))),
    mistakes={
        lambda t, i: (t[:, :i] ** 2).sum(1): "Those are the first scores. We want the last.",
        lambda t, i: t[:, -i] ** 2: "That is one score. The index adds up the last i of them.",
        lambda t, i: t[:, -i:].sum(1) ** 2: "Square first, then add.",
    },
    hints=["`scores[:, -i:]` is the last i columns.", "Square them, and sum with `axis=1`."],
    why="The columns are in order of falling variance, so the best relations come last.",
)
def index_d(scores: Matrix, i: int) -> Vector:
    return np.sum(scores[:, -i:] ** 2, axis=1)


@exercise(
    "05.2",
    kind="predict",
    tolerance=0.03,
    mistakes={
        20: "That is the ratio of the squared sizes.",
        10: "The limit is 100 times lower, but the index also sees less of the fault.",
        50: "Take the square root: both statistics grow with the square of the fault.",
    },
    hints=[
        "A fault f reaches a limit when (visible share) × f² equals it.",
        "For SPE, f² = 2 / 0.5. For the index, f² = 0.02 / 0.1.",
    ],
    why="SPE needs f = 2 and the index f = 0.45, about 4.5 times less. The index gives up four "
    "fifths of the signal to be rid of 99% of the noise.",
)
def sensitivity_ratio() -> float:
    return np.sqrt(2 / 0.5) / np.sqrt(0.02 / 0.1)


def _indices(rng: Generator) -> tuple[Matrix]:
    return (rng.uniform(0, 1.6, (12, 3)),)


@exercise(
    "05.3",
    kind="debug",
    case=_indices,
    mistakes={
        lambda A: (A <= 1).any(axis=1): "Your function accepts a sensor that leaves some index "
        "far above its limit.",
        lambda A: A.mean(axis=1) <= 1: "A low index must not make up for one that is over.",
    },
    hints=["What does a quiet index prove, if it never saw the fault?", "Every index must clear."],
    why="An index that the fault never reached is under its limit whoever is reconstructed. Only "
    "the true culprit clears them all.",
)
def is_candidate(A: Matrix) -> Mask:
    return np.max(A, axis=1) <= 1
