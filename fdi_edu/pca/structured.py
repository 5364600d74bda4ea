"""Structured residuals: each is blind to some faults, so the set that fires names the fault.

"PCA of fault isolation based on fault mapping vector and structured residual", eqs. (9) to (12).
`mappings` holds each fault's mapping vectors as unit columns (none, if it is undetectable). A `row`
of an incidence matrix is True for each fault that the residual must answer to. The paper's G is W.
"""

from collections.abc import Sequence

import numpy as np

from fdi_edu.core.types import Mask, Matrix, Vector

#: Directions that differ by less than this sine, about 3°, count as one.
TOLERANCE = 0.05


def blind_space(mappings: Sequence[Matrix], row: Mask, tolerance: float = TOLERANCE) -> Matrix:
    """Return a basis of the weights that are blind to every fault with a 0 in `row`.

    Eq. (10). It has no columns if those faults fill the residual space: condition (11) fails.
    """
    zeros = np.hstack(
        [phi for phi, one in zip(mappings, row, strict=True) if not one] + [mappings[0][:, :0]]
    )
    U, singular_values, _ = np.linalg.svd(zeros)
    return U[:, np.sum(singular_values > tolerance / np.sqrt(2)) :]


def reach(mappings: Sequence[Matrix], space: Matrix) -> Vector:
    """Return the most that weights from `space` can see of each fault, from 0 to 1.

    Condition (12) asks that this be above zero for every fault with a 1.
    """
    return np.array(
        [np.linalg.norm(space.T @ phi) / np.sqrt(max(phi.shape[1], 1)) for phi in mappings]
    )


def row_weights(
    mappings: Sequence[Matrix], row: Mask, variances: Vector, tolerance: float = TOLERANCE
) -> Vector:
    """Return the unit row of W for a feasible `row`.

    Where (10) leaves a choice, serve the worst-served fault best, measured against the noise.
    """
    space = blind_space(mappings, row, tolerance)
    if space.shape[1] > 1:
        noise, axes = np.linalg.eigh(space.T @ (variances[:, None] * space))
        space = space @ axes / np.sqrt(np.maximum(noise, 1e-8 * variances.max()))
        seen = [space.T @ phi for phi, one in zip(mappings, row, strict=True) if one]
        targets = np.array([np.linalg.svd(part)[0][:, 0] for part in seen])
        firsts = np.array([part[:, 0] for part in seen])
        targets[np.sum(targets * firsts, axis=1) < 0] *= -1  # the SVD leaves each sign open
        space = space @ _fairest_direction(targets)[:, None]
    weights = space[:, 0] / np.linalg.norm(space)
    return weights * np.sign(weights[np.abs(weights).argmax()])


def _fairest_direction(targets: Matrix) -> Vector:
    """Return a unit vector that is far from perpendicular to every row of `targets`.

    Climb the sum of log |cosine| from many starts at once, and keep the best. Each start mixes the
    targets, so that the answer does not depend on the basis that LAPACK happens to return.
    """
    mixtures = np.random.default_rng(0).normal(size=(8, len(targets), len(targets)))
    starts = targets + 0.3 * mixtures @ targets
    directions = starts.reshape(-1, targets.shape[1])[:: max(1, len(targets) // 8)]
    for step in np.geomspace(0.5, 0.02, 40):
        directions = directions / np.linalg.norm(directions, axis=1, keepdims=True)
        cosines = directions @ targets.T
        slope = (cosines / (cosines**2 + 1e-6)) @ targets
        directions = directions + step * slope / np.linalg.norm(slope, axis=1, keepdims=True)
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return directions[np.abs(directions @ targets.T).min(axis=1).argmax()]


def design_incidence(mappings: Sequence[Matrix], tolerance: float = TOLERANCE) -> Mask:
    """Return one row per fault, blind to it and to its twins, and answering to all the rest.

    Any two faults that can be told apart then have a residual that tells them apart. A weak fault
    may tie with others, but never takes on another's code.
    """
    n_faults = len(mappings)
    visible = np.array([phi.shape[1] > 0 for phi in mappings])
    rows: dict[bytes, Mask] = {}
    for fault in np.flatnonzero(visible):
        row = visible & (np.arange(n_faults) != fault)
        while (
            lost := row & (reach(mappings, blind_space(mappings, row, tolerance)) <= tolerance)
        ).any():
            row = row & ~lost
        if row.any():
            rows[row.tobytes()] = row
    answered = np.any([np.zeros(n_faults, dtype=bool), *rows.values()], axis=0)
    return np.array([*rows.values(), *([visible] if (visible & ~answered).any() else [])])


def matching_faults(fired: Mask, incidence: Mask) -> Mask:
    """Return, for each row of `fired`, the faults whose codes agree with it best. Ties stay ties.

    A residual that fires rules out the faults that it is blind to. One that stays silent only
    counts against a fault, which may simply be weak.
    """
    ruled_out = fired.astype(float) @ ~incidence > 0  # (samples, faults)
    silent = np.where(ruled_out, np.inf, (~fired).astype(float) @ incidence)
    return ~ruled_out & (silent == silent.min(axis=1, keepdims=True))
