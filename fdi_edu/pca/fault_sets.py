"""Search the sets of sensors for those whose reconstruction explains a sample.

Tharrault, Mourot and Ragot, eqs. (24) and (25), for many sets at once.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np

from fdi_edu.core.diagnosis import ranked
from fdi_edu.core.errors import InputError, counted
from fdi_edu.core.settings import check_count
from fdi_edu.core.types import Candidates, Matrix, Positions, Sensor
from fdi_edu.pca.isolation import VISIBLE

QUICK_SETS = 2_000  # max_faults=None stays within this many sets
MOST_SETS = 100_000  # an explicit max_faults past this many is refused
WORKSPACE = 2_000_000  # numbers held at once while searching


def count_sets(n_sensors: int, max_faults: int) -> int:
    """Return how many sets have from 1 to `max_faults` sensors: eq. (26)."""
    return sum(comb(n_sensors, size) for size in range(1, max_faults + 1))


def choose_max_faults(asked: int | None, n_sensors: int, n_relations: int) -> int:
    """Return the largest size of set to try. By eq. (18), one relation must be left to test."""
    possible = n_relations - 1
    if asked is None:
        size = min(1, possible)
        while size < possible and count_sets(n_sensors, size + 1) <= QUICK_SETS:
            size += 1
        return size
    check_count("max_faults", asked, least=1)
    if asked > possible:
        raise InputError(
            f"max_faults={asked} is too many: the model leaves {counted(n_relations, 'relation')}, "
            f"and as many sensors explain every sample. Use max_faults=None, which "
            f"goes up to {possible} at most, or fewer components."
        )
    if (count := count_sets(n_sensors, asked)) > MOST_SETS:
        raise InputError(
            f"max_faults={asked} with {n_sensors} sensors means {count:,} sets, and the budget is "
            f"{MOST_SETS:,}. Use a smaller max_faults, or fewer sensors."
        )
    return asked


@dataclass(frozen=True, eq=False)
class Level:
    """The reconstructible sets of one size r."""

    sets: list[tuple[int, ...]]
    bases: Matrix  # (r, directions, sets) orthonormal bases of what each set can explain
    subsets: Positions  # (sets, r) where its subsets of size r − 1 are in the level below


def reconstructible_sets(
    signatures: Matrix, max_faults: int, spare_relations: int = 1
) -> list[Level]:
    """Return, size by size, the sets whose signatures are far from null or collinear."""
    n_relations = int(np.sum(np.linalg.svd(signatures, compute_uv=False) > VISIBLE))
    levels: list[Level] = []
    below: dict[tuple[int, ...], int] = {(): 0}
    for size in range(1, min(max_faults, n_relations - spare_relations) + 1):
        # A set that holds a hopeless subset is hopeless too, so never look at it.
        grown = ((*R, j) for R in below for j in range(max(R, default=-1) + 1, len(signatures)))
        sets = [R for R in grown if all(S in below for S in combinations(R, size - 1))]
        if not sets:
            break
        _, singular_values, bases = np.linalg.svd(signatures[np.array(sets)], full_matrices=False)
        visible = singular_values[:, -1] > VISIBLE
        sets = [R for R, keep in zip(sets, visible, strict=True) if keep]
        subsets = [[below[S] for S in combinations(R, size - 1)] for R in sets]
        bases = np.ascontiguousarray(bases[visible].transpose(1, 2, 0))
        levels.append(Level(sets, bases, np.array(subsets, dtype=np.intp).reshape(-1, size)))
        below = {R: position for position, R in enumerate(sets)}
    return levels


def minimal_sets(
    scores: Matrix, levels: Sequence[Level], limit: float, names: Sequence[Sensor]
) -> list[Candidates]:
    """Return, for each row of residual scores, the sets that explain it with no sensor to spare.

    They come smallest first, then in order of the SPE that they leave.
    """
    named = [[tuple(names[j] for j in R) for R in level.sets] for level in levels]
    step = max(1, WORKSPACE // (1 + sum(level.subsets.size for level in levels)))
    found: list[Candidates] = []
    for block in np.split(scores, range(step, len(scores), step)):
        spe = np.vecdot(block, block)[:, None]
        explained = np.zeros((len(block), 1), dtype=bool)  # by the empty set: these are alarms
        so_far: list[Candidates] = [()] * len(block)
        for level, sets in zip(levels, named, strict=True):
            left = spe - np.sum((block @ level.bases) ** 2, axis=0)
            by_a_subset = explained[:, level.subsets].any(axis=2)
            explained = by_a_subset | (left <= limit)
            new = ranked(left, explained & ~by_a_subset, sets)
            so_far = [smaller + larger for smaller, larger in zip(so_far, new, strict=True)]
        found += so_far
    return found
