"""Lesson 08: structured residuals."""

import numpy as np
from numpy.random import Generator
from scipy.linalg import null_space

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "08.1",
    kind="predict",
    mistakes={
        5: "Five independent vectors fill the space, and only w = 0 is perpendicular to all.",
        11: "That counts faults. The limit comes from the size of the residual space.",
        6: "There are 12 − 7 relations, not 7.",
    },
    hints=["The residual space has 12 − 7 dimensions.", "Each 0 uses one up; one must be left."],
    why="Condition (11): with 5 relations a row can have 4 zeros. It can have more only if some "
    "of their mapping vectors are dependent, as in the mended row r1.",
)
def most_zeros() -> int:
    vectors = np.random.default_rng(0).normal(size=(12, 12 - 7))
    # The null space of some vectors holds every direction that is perpendicular to them all.
    return max(n for n in range(1, 12) if null_space(vectors[:n]).size)


@exercise(
    "08.2",
    kind="write",
    case=lambda rng: tuple(v / np.linalg.norm(v) for v in rng.normal(size=(3, 3))),
    mistakes={
        lambda a, b, c: abs(np.cross(a, b) @ c): "Give the weights length 1 first.",
        lambda a, b, c: np.cross(a, b) @ c / np.linalg.norm(np.cross(a, b)): "The sign of the "
        "weights is arbitrary: take the absolute value.",
    },
    hints=["`np.cross(a, b)` is perpendicular to both.", "Divide by its length; then |w · c|."],
    why="The result is the sine of the angle between c and the plane of a and b. Near 0, "
    "condition (12) fails.",
)
def response(a: Vector, b: Vector, c: Vector) -> float:
    w = np.cross(a, b)
    return float(abs(w @ c) / np.linalg.norm(w))


def _step_fault(rng: Generator) -> tuple[Matrix]:
    return (rng.normal(0, 5, 3) + rng.normal(size=(50, 3)),)


def _direction(scores: Matrix, which: int = 0) -> Vector:
    vector = np.linalg.svd(scores)[2][which]
    return vector * np.sign(vector[0])


@exercise(
    "08.3",
    kind="debug",
    case=_step_fault,
    mistakes={
        lambda t: _direction(t - t.mean(0)): "Your answer is the same whatever the fault was: it "
        "is the direction of the noise.",
        lambda t: _direction(t, -1): "That is the direction of least movement.",
    },
    hints=["Where in the scores does a constant fault show?", "In their mean."],
    why="Centring is a habit from PCA. Here it subtracts the fault, and leaves the noise.",
)
def mapping_vector(scores: Matrix) -> Vector:
    vector = np.linalg.svd(scores)[2][0]
    return vector * np.sign(vector[0])
