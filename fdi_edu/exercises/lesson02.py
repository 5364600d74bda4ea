"""Lesson 02: PCA as a model."""

import numpy as np
from numpy.random import Generator

from fdi_edu.core.types import Matrix
from fdi_edu.exercises.exercise import exercise
from fdi_edu.pca.fit import fit_pca
from fdi_edu.plants import flow_network


@exercise(
    "02.1",
    kind="predict",
    mistakes={
        4: "A new meter adds a column. Does it add a way in which the flows can vary?",
        2: "The new meter takes no freedom away from the water.",
    },
    hints=[
        "Components count the things that vary freely, not the sensors.",
        "The new meter obeys one new relation: F1b = F1.",
    ],
    why="There are still three free flows, so ℓ stays 3. The residual space grows from three "
    "dimensions to four: a redundant sensor adds a relation, not a component.",
)
def components_with_a_twin() -> int:
    data = flow_network.simulate(2000)
    noise = np.random.default_rng(1).normal(0, 0.5, 2000)
    data["F1b"] = flow_network.simulate(2000, noise=0)["F1"] + noise
    return fit_pca(data.to_numpy(), "vre").n_components


def _covariance(rng: Generator) -> tuple[Matrix, int]:
    return np.cov(rng.normal(size=(5, 30))), int(rng.integers(1, 4))


def _projector(columns: Matrix) -> Matrix:
    return columns @ columns.T


@exercise(
    "02.2",
    kind="write",
    case=_covariance,
    mistakes={
        lambda S, n: _projector(np.linalg.eigh(S)[1][:, n:]): "np.linalg.eigh puts the smallest "
        "eigenvalue first.",
        lambda S, n: _projector(np.linalg.eigh(S)[1][:, -n:]): "That projects on the principal "
        "space. We want what is left.",
        lambda S, n: _projector(np.linalg.eigh(S)[1][:-n].T): "Eigenvectors are columns, not rows.",
    },
    hints=[
        "`np.linalg.eigh` returns eigenvalues in ascending order, and eigenvectors as columns.",
        r"$\tilde P$ is all but the last $\ell$ columns, and $\tilde C = \tilde P\tilde P^\top$.",
    ],
    why="Signs and order within the residual loadings are arbitrary; the projector is unique.",
)
def residual_projector(covariance: Matrix, n_components: int) -> Matrix:
    _, vectors = np.linalg.eigh(covariance)
    P_tilde = vectors[:, :-n_components]
    return P_tilde @ P_tilde.T


@exercise(
    "02.3",
    kind="debug",
    case=lambda rng: (rng.normal(5, 2, (40, 3)), rng.normal(8, 3, (10, 3))),
    mistakes={
        lambda h, x: (x - x.mean(0)) / x.std(0, ddof=1): "Add 100 to a column of `new`, and your "
        "result does not change. A bias would be invisible.",
        lambda h, x: (x - h.mean(0)) / x.std(0, ddof=1): "The mean is right now. And the scale?",
        lambda h, x: (x - h.mean(0)) / h.std(0): "Nearly: keep ddof=1, as the model does.",
    },
    hints=["One argument is never used.", "The mean and the scale are part of the model."],
    why="Standardising new data by its own mean subtracts the very bias that we are looking for. "
    "Whatever is learned must be learned from healthy data, once.",
)
def standardise(healthy: Matrix, new: Matrix) -> Matrix:
    return (new - healthy.mean(axis=0)) / healthy.std(axis=0, ddof=1)
