"""Lesson 06: robust PCA."""

import numpy as np

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise
from fdi_edu.pca.scale_m import m_scale


@exercise(
    "06.1",
    kind="predict",
    tolerance=0.05,
    mistakes={
        100: "That is what the mean of the squared distances would do.",
        10: "An outlier's loss is already 1. Can it grow?",
        0: "Give the factor: 1 would mean no change.",
    },
    hints=["Look at the loss curve, far to the right.", "An outlier's loss is 1, however far."],
    why="The scale does not change at all. Each outlier adds exactly 1 to the sum of losses, "
    "wherever it is. The *number* of outliers matters; their size does not.",
)
def growth_of_the_scale() -> float:
    inliers = np.random.default_rng(0).chisquare(4, 80)
    near, far = (np.append(inliers, np.full(20, distance**2)) for distance in (30, 300))
    return m_scale(far, 0.5) / m_scale(near, 0.5)


@exercise(
    "06.2",
    kind="write",
    case=lambda rng: (rng.exponential(2, 15), rng.uniform(1.5, 3)),
    mistakes={
        lambda d, s: (1 - d / s) ** 2: "Beyond the scale your weight rises again. Hold it at 0.",
        lambda d, s: 1 - (1 - np.minimum(d / s, 1)) ** 3: "That is the loss. We want its slope.",
        lambda d, s: 3 * (1 - np.minimum(d / s, 1)) ** 2: "Right shape. Drop the factor 3.",
    },
    hints=["The weight is (1 − d/σ)² up to d = σ, then 0.", "`np.minimum(d / sigma, 1)` helps."],
    why="Without the cut-off, the farthest outliers would get the largest weights of all.",
)
def weights(distances: Vector, sigma: float) -> Vector:
    return (1 - np.minimum(distances / sigma, 1)) ** 2


def _scatter(x: Matrix, w: Vector, centre: Vector) -> Matrix:
    return (x - centre).T @ (w[:, None] * (x - centre))


@exercise(
    "06.3",
    kind="debug",
    case=lambda rng: (rng.normal(size=(20, 3)), rng.random(20) * (rng.random(20) > 0.3)),
    mistakes={
        lambda x, w: _scatter(x, w, x.mean(0)): "Move a row whose weight is 0, and your result "
        "still changes.",
        lambda x, w: _scatter(x, w, w @ x / len(x)): "Divide by the sum of the weights, not by N.",
    },
    hints=["The outliers get in through one unweighted step.", "Look at the centre."],
    why="An ordinary mean is dragged towards the outliers, and every healthy row then seems "
    "displaced the other way. That invents a direction of large variance.",
)
def weighted_scatter(x: Matrix, w: Vector) -> Matrix:
    centred = x - w @ x / w.sum()
    return centred.T @ (w[:, None] * centred)
