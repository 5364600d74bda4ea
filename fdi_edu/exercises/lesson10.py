"""Lesson 10: bilinear plants."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.dynamic.regressors import regressors
from fdi_edu.exercises.exercise import exercise


@exercise(
    "10.1",
    kind="predict",
    mistakes={
        33: "Those are the linear terms. Add the products.",
        84: "The present input counts too: there are i + 1 linear lags.",
        96: "A single lag is a linear term, and is counted already.",
        60: "Add the products of all three lags: there are 3³ of them.",
    },
    hints=["There are 3 · 11 linear terms.", "Three pairs of lags give 3² each; the triple 3³."],
    why="33 + 27 + 27 = 87. One more bilinear lag would make it 276.",
)
def n_regressors() -> int:
    return regressors(np.zeros((20, 3)), 10, 3).shape[1]


@exercise(
    "10.2",
    kind="write",
    case=lambda rng: tuple(rng.normal(size=shape) for shape in [(3, 3), (3, 6), (3, 2), 3, 2]),
    mistakes={
        lambda A, G, B, q, u: A @ q + G @ np.kron(u, q) + B @ u: "The order matters: q ⊗ u.",
        lambda A, G, B, q, u: A @ q + B @ u: "That is the linear plant. Add the term with G.",
    },
    hints=["`np.kron(a, b)` is a ⊗ b.", "Three terms: A q, G (q ⊗ u) and B u."],
    why="q ⊗ u and u ⊗ q hold the same products in another order, so the columns of G must match.",
)
def next_state(A: Matrix, G: Matrix, B: Matrix, q: Vector, u: Vector) -> Vector:
    return A @ q + G @ np.kron(q, u) + B @ u


def _without_the_present(U: Matrix, y: Vector) -> float:
    return y[-1] - U[-1] @ np.linalg.lstsq(U[:-1], y[:-1])[0]


@exercise(
    "10.3",
    kind="debug",
    case=lambda rng: (rng.normal(size=(15, 4)), rng.normal(size=15)),
    mistakes={
        lambda U, y: np.mean(y - U @ np.linalg.lstsq(U, y)[0]): "You return something about the "
        "whole window, which a new fault takes many samples to move.",
        _without_the_present: "The present sample belongs in the fit too.",
    },
    hints=["What does Z do in ε = Y Π Z?", "It picks the last sample."],
    why="The window is there to learn the plant. The question is about the present sample alone.",
)
def residual(U: Matrix, y: Vector) -> float:
    coefficients = np.linalg.lstsq(U, y)[0]
    return (y - U @ coefficients)[-1]
