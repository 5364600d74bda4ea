"""What a model can and cannot tell apart, before any fault occurs.

Tharrault, Mourot and Ragot, section III.C.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from fdi_edu.core.diagnosis import braces
from fdi_edu.core.types import FaultSet, Matrix
from fdi_edu.pca.fault_sets import count_sets, reconstructible_sets
from fdi_edu.pca.isolation import detectable


def rcond(residual_projector: Matrix, sensors: Sequence[int]) -> float:
    """Return how independent the sensors' signatures are, from 0 (dependent) to 1. Eq. (27)."""
    singular_values = np.linalg.svd(residual_projector[:, list(sensors)], compute_uv=False)
    return float(singular_values.min() / singular_values.max())


@dataclass(frozen=True, eq=False, repr=False)
class Isolability:
    """Print it, or draw it with `plots.isolability`."""

    visibility: pd.Series  # the share of each sensor's fault that reaches the residual
    rcond: pd.DataFrame  # of each pair of detectable sensors
    undetectable: FaultSet
    groups: list[FaultSet]  # the smallest sets whose signatures are dependent
    classes: list[list[FaultSet]]  # sets in one class leave the same SPE
    n_sets: int  # of every size up to one more than `max_faults`
    n_reconstructible: int  # of those
    max_faults: int

    @property
    def isolable(self) -> list[FaultSet]:
        """The sets that no other set of their size can mimic."""
        return [sets[0] for sets in self.classes if len(sets) == 1]

    @property
    def indistinguishable(self) -> list[list[FaultSet]]:
        """The classes of sets that cannot be told apart."""
        return [sets for sets in self.classes if len(sets) > 1]

    @property
    def worth_testing(self) -> list[FaultSet]:
        """One set from each class."""
        return [sets[0] for sets in self.classes]

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"Isolability of up to {self.max_faults} simultaneous faults",
                f"  undetectable:      {_braces([s] for s in self.undetectable)}",
                f"  dependent groups:  {_braces(self.groups)}",
                f"  sets of size 1–{self.max_faults + 1}:  {self.n_sets}",
                f"  reconstructible:   {self.n_reconstructible}",
                f"  worth testing:     {len(self.worth_testing)}",
                f"  uniquely isolable: {len(self.isolable)}",
            ]
        )


def _braces(sets: Iterable[Iterable[object]], most: int = 6) -> str:
    written = [braces(members) for members in sets]
    rest = f" and {len(written) - most} more" if len(written) > most else ""
    return " ".join(written[:most]) + rest or "none"


def analyse(residual_loadings: Matrix, sensors: pd.Index, max_faults: int) -> Isolability:
    """Return the isolability of sets of up to `max_faults` sensors."""
    names, seen = sensors.tolist(), np.flatnonzero(detectable(residual_loadings)).tolist()
    levels = reconstructible_sets(residual_loadings, max_faults + 1, spare_relations=0)
    independent = dict.fromkeys(R for level in levels for R in level.sets)

    def named(R: Iterable[int]) -> FaultSet:
        return tuple(names[j] for j in R)

    # Two sets are equivalent if the same sensors add nothing to what they explain.
    classes: dict[tuple[int, ...], list[FaultSet]] = {}
    groups: dict[tuple[int, ...], None] = {}
    for R in (R for R in independent if len(R) <= max_faults):
        larger = {j: tuple(sorted((*R, j))) for j in seen if j not in R}
        redundant = {j: S for j, S in larger.items() if S not in independent}
        classes.setdefault((len(R), *sorted((*R, *redundant))), []).append(named(R))
        for S in redundant.values():
            if all(subset in independent for subset in combinations(S, len(R))):
                groups[S] = None

    C = residual_loadings @ residual_loadings.T
    pairs = np.full_like(C, np.nan)
    for a, b in combinations(seen, 2):
        pairs[a, b] = pairs[b, a] = rcond(C, (a, b))
    return Isolability(
        visibility=pd.Series(np.diag(C), index=sensors, name="visibility"),
        rcond=pd.DataFrame(pairs, index=sensors, columns=sensors),
        undetectable=named(j for j in range(len(names)) if j not in seen),
        groups=[named(S) for S in groups],
        classes=list(classes.values()),
        n_sets=count_sets(len(names), max_faults + 1),
        n_reconstructible=len(independent),
        max_faults=max_faults,
    )
