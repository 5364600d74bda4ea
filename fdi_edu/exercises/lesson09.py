"""Lesson 09: dynamics."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "09.1",
    kind="predict",
    tolerance=0.02,
    mistakes={
        2: "That is the first faulty sample. From the next on, y[k − 1] is biased too.",
        3.8: "The two biased terms have opposite signs.",
        0: "The two terms do not cancel completely: one is multiplied by 0.9.",
    },
    hints=["Both y[k] and y[k − 1] read 2 too high.", "The residual rises by 2 − 0.9 · 2."],
    why="Only 1 − 0.9 of the bias is left. The slower the plant, the more a bias looks like a "
    "state that is dying away, and the more lags are needed to tell them apart.",
)
def lasting_residual() -> float:
    y = np.full(2, 2.0)  # a plant at rest, read with the bias
    return y[1] - 0.9 * y[0]


@exercise(
    "09.2",
    kind="write",
    case=lambda rng: (rng.normal(size=(4, 12)),),
    mistakes={
        lambda U: np.linalg.pinv(U) @ U: "That keeps what the inputs explain. Π keeps the rest.",
        lambda U: np.eye(12) - U.T @ U: "The rows of U are not orthonormal: (U Uᵀ)⁻¹ is missing.",
    },
    hints=["The result is L × L, where L is `U.shape[1]`.", "Π = I − Uᵀ (U Uᵀ)⁻¹ U."],
    why="Check it: U Π = U − U Uᵀ (U Uᵀ)⁻¹ U = 0.",
)
def projector(U: Matrix) -> Matrix:
    return np.eye(U.shape[1]) - U.T @ np.linalg.solve(U @ U.T, U)


@exercise(
    "09.3",
    kind="debug",
    case=lambda rng: (rng.normal(size=9), rng.normal(size=9), rng.uniform(), rng.uniform()),
    mistakes={
        lambda y, u, a, b: y[1:] - a * y[:-1] - b * u[1:]: "Your residual uses an input that has "
        "not had time to act.",
        lambda y, u, a, b: y[:-1] - a * y[1:] - b * u[:-1]: "Past and present are swapped.",
    },
    hints=["Which input moves the plant from k − 1 to k?", "u[k − 1], in step with y[k − 1]."],
    why="A shift by one sample is the commonest bug in dynamic residuals. It hides while the "
    "input is constant, and shows at every change.",
)
def one_step_residual(y: Vector, u: Vector, a: float, b: float) -> Vector:
    return y[1:] - a * y[:-1] - b * u[:-1]
