"""Lesson 07: several faults at once."""

from itertools import combinations

import numpy as np
from numpy.random import Generator

from fdi_edu.core.types import Matrix, Vector
from fdi_edu.exercises.exercise import exercise
from fdi_edu.plants.flow_network import BALANCES


def _sample(rng: Generator) -> tuple[Matrix, Vector, list[int]]:
    P = np.linalg.qr(rng.normal(size=(8, 4)))[0]
    return P @ P.T, rng.normal(size=8), rng.choice(8, 2, replace=False).tolist()


@exercise(
    "07.1",
    kind="write",
    case=_sample,
    mistakes={
        lambda C, z, R: (C @ z)[R] / np.diag(C)[R]: "That treats each sensor as the only faulty "
        "one. Their signatures overlap, so solve for them together.",
        lambda C, z, R: (C @ z)[R]: "Those are the residuals, not the sizes that explain them.",
    },
    hints=[
        "Find the sizes for which `C_tilde[:, sensors] @ sizes` is closest to `C_tilde @ z`.",
        "`np.linalg.lstsq(A, b)[0]` solves that.",
    ],
    why="It is a regression of the residual on the suspects' signatures.",
)
def fault_sizes(C_tilde: Matrix, z: Vector, sensors: list[int]) -> Vector:
    return np.linalg.lstsq(C_tilde[:, sensors], C_tilde @ z)[0]


@exercise(
    "07.2",
    kind="predict",
    mistakes={
        3: "Nearly. Three closed paths pass through the outside. Is there one that does not?",
        20: "That is every triple. Most are independent.",
        0: "Try F2, F5 and F1: lesson 01 showed that two of them can pose as the third.",
        7: "Meters that meet at a junction have independent signatures. Count only closed paths.",
    },
    hints=[
        "Three signatures are dependent if water could flow through just those pipes unnoticed.",
        "Count the closed paths of three pipes, taking 'outside' as one more junction.",
    ],
    why="Four: {F2, F3, F4}, {F1, F2, F5}, {F1, F3, F6} and {F4, F5, F6}. Each is a closed path. "
    "Equal errors along it look like real water going round, and break no balance.",
)
def dependent_triples() -> int:
    triples = combinations(BALANCES.columns, 3)
    # The rank of a matrix is the number of its columns that are independent.
    return sum(np.linalg.matrix_rank(BALANCES[list(R)]) < 3 for R in triples)


def _explanations(rng: Generator) -> tuple[list[set[int]]]:
    a, b, c, d, e = rng.permutation(8)[:5].tolist()
    return ([{a, b}, {a}, {c, d}, {c, d, e}, {b, d, e}],)


@exercise(
    "07.3",
    kind="debug",
    case=_explanations,
    mistakes={
        lambda sets: [len(R) == min(map(len, sets)) for R in sets]: "Your function drops a larger "
        "set even when it shares no sensor with a smaller one. That would lose the truth in I4.",
        lambda sets: [not any(S <= R for S in sets) for R in sets]: "Each set contains itself.",
    },
    hints=["Minimal is not the same as smallest.", "For Python sets, `S < R` is 'proper subset'."],
    why="A set is needless only if part of it would do. A different, larger explanation stays.",
)
def is_minimal(explanations: list[set[int]]) -> list[bool]:
    return [not any(other < found for other in explanations) for found in explanations]
