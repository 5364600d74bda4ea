"""Lesson 11: trends."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise


@exercise(
    "11.1",
    kind="predict",
    tolerance=1e-3,
    mistakes={
        1: "Even a mean is estimated with some error.",
        0.05: "That is h. The prediction error also holds the new sample's own noise.",
        20: "Q is the inverse of that sum.",
    },
    hints=["With u = 1 always, Σ u uᵀ is just 20.", "h = 1/20, and the factor is 1 + h."],
    why="A mean of 20 samples has 1/20 of their variance. With a constant basis, h never grows.",
)
def variance_factor() -> float:
    U = np.ones((20, 1))
    return 1 + np.linalg.inv(U.T @ U).item()


def _with(E: Matrix, e: Vector, divisor: int) -> float:
    return float(e @ np.linalg.solve(E.T @ E / divisor, e))


@exercise(
    "11.2",
    kind="write",
    case=lambda rng: (rng.normal(size=(20, 3)), rng.normal(size=3)),
    mistakes={
        lambda E, e: e @ (E.T @ E / len(E)) @ e: "Weigh by the inverse of the covariance.",
        lambda E, e: _with(E, e, 1): "EᵀE is a sum. Divide it by N to get the covariance.",
        lambda E, e: e @ np.linalg.solve(np.cov(E.T), e): "`np.cov` divides by N − 1; we use N.",
    },
    hints=["The covariance is `E.T @ E / len(E)`.", "`np.linalg.solve(Σ, e)` is Σ⁻¹ e."],
    why="Either divisor would do, provided that the limit is derived for the same one.",
)
def lst2(E: Matrix, e: Vector) -> float:
    return float(e @ np.linalg.solve(E.T @ E / len(E), e))


def _line(y: Vector, first: int, n_new: int) -> Vector:
    return np.polyval(np.polyfit(np.arange(len(y)), y, 1), first + np.arange(n_new))


@exercise(
    "11.3",
    kind="debug",
    case=lambda rng: (np.arange(12) + rng.normal(size=12), 4),
    mistakes={
        lambda y, n: _line(y, 0, n): "Your function predicts the start of the training period.",
        lambda y, n: _line(y, len(y) + 1, n): "One too far: training ends at time len(y) − 1.",
    },
    hints=["At what times are the new samples taken?", "The first is at time `len(y)`."],
    why="Time is this model's only input. The clock must run on from where training stopped.",
)
def predict(y: Vector, n_new: int) -> Vector:
    slope, level = np.polyfit(np.arange(len(y)), y, 1)
    return level + slope * (len(y) + np.arange(n_new))
