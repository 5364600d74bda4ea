"""Lesson 04: isolation."""

import numpy as np
from numpy.random import Generator

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise
from fdi_edu.plants.flow_network import BALANCES


def _projector(rng: Generator) -> Matrix:
    P = np.linalg.qr(rng.normal(size=(6, 3)))[0]
    return P @ P.T


@exercise(
    "04.1",
    kind="write",
    case=lambda rng: (_projector(rng), rng.normal(size=6), int(rng.integers(6))),
    mistakes={
        lambda C, z, j: (C @ z)[j]: "That is the residual, which shows only a share of the fault.",
        lambda C, z, j: (C @ z)[j] ** 2 / C[j, j]: "That is the fall in SPE, not the size.",
        lambda C, z, j: z[j] / C[j, j]: "Use the residual C̃ z, not the sample z.",
    },
    hints=[r"$\hat f_j = e_j / \tilde C_{jj}$.", "The residual is `C_tilde @ z`."],
    why=r"The residual of sensor $j$ shows the share $\tilde C_{jj}$ of its fault. Dividing "
    "undoes that. Multiply by the sensor's scale to return to its unit.",
)
def estimated_size(C_tilde: Matrix, z: Vector, j: int) -> float:
    residual = C_tilde @ z
    return residual[j] / C_tilde[j, j]


@exercise(
    "04.2",
    kind="predict",
    mistakes={
        "F5": "Without F3, A and C merge into one junction. F5 touches only B; F2 touches both.",
        "F1": "F1 comes from outside. F2 runs between the merged junction and B.",
        "F6": "F6 leads outside. F2 runs between the merged junction and B.",
    },
    hints=[
        "Add balances A and C, so that F3 cancels. Two balances are left.",
        "They are F1 − F2 + F4 − F6 and F2 − F4 − F5. Which meter has F2's pattern, up to sign?",
    ],
    why="F2 and F4 now appear only as F2 − F4, so F2 too high looks exactly like F4 too low. "
    "Losing a sensor costs isolation before it costs detection.",
)
def twin_of_f2() -> str:
    left = np.array([BALANCES.loc["A"] + BALANCES.loc["C"], BALANCES.loc["B"]])
    parallel = [j for j in (0, 3, 4, 5) if np.linalg.matrix_rank(left[:, [1, j]]) == 1]
    return BALANCES.columns[parallel[0]]


@exercise(
    "04.3",
    kind="debug",
    case=lambda rng: (_projector(rng), rng.normal(size=6)),
    mistakes={
        lambda C, z: (C @ z / np.diag(C)) ** 2: "Your function favours sensors that the residual "
        "can hardly see. Its values can exceed SPE itself.",
        lambda C, z: (C @ z) ** 2: "Those are the plain contributions.",
    },
    hints=["It returns the squared size of the fault.", r"SPE falls by $\tilde C_{jj}\hat f_j^2$."],
    why="The bug ranks sensors by the size of the fault that they would need. A sensor that is "
    "hardly visible needs a huge one, and would win for that reason alone.",
)
def fall_in_spe(C_tilde: Matrix, z: Vector) -> Vector:
    residual = C_tilde @ z
    return residual**2 / np.diag(C_tilde)
