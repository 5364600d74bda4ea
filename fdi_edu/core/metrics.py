"""How good was a diagnosis? `faulty` holds one True or False per sample: the truth.

>>> alarm = [False, True, False, False, True, True]
>>> faulty = [False, False, False, True, True, True]
>>> round(false_alarm_rate(alarm, faulty), 2), detection_delay(alarm, faulty)
(0.33, 1)
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from fdi_edu.core.errors import InputError
from fdi_edu.core.settings import check_choice, check_count
from fdi_edu.core.tables import name_list
from fdi_edu.core.types import Candidates, Mask, Sensor

__all__ = ["detection_delay", "detection_rate", "false_alarm_rate", "isolation_rate"]


def false_alarm_rate(alarm: ArrayLike, faulty: ArrayLike | None = None) -> float:
    """Return the share of healthy samples with an alarm. Without `faulty`, all are healthy."""
    alarm = _flags("alarm", alarm)
    healthy = np.ones_like(alarm) if faulty is None else ~_flags("faulty", faulty, len(alarm))
    return _share(alarm, healthy, "healthy")


def detection_rate(alarm: ArrayLike, faulty: ArrayLike) -> float:
    """Return the share of faulty samples with an alarm."""
    alarm = _flags("alarm", alarm)
    return _share(alarm, _flags("faulty", faulty, len(alarm)), "faulty")


def detection_delay(alarm: ArrayLike, faulty: ArrayLike, *, run: int = 1) -> int | None:
    """Return how many samples after its start the fault is detected, or None if it never is.

    The fault counts as detected at the last of `run` alarms in a row while it lasts.
    """
    check_count("run", run, least=1)
    alarm = _flags("alarm", alarm)
    faulty = _flags("faulty", faulty, len(alarm))
    _require(faulty, "faulty")
    recent_alarms = np.convolve(alarm & faulty, np.ones(run))[: len(alarm)]
    detected = np.flatnonzero(recent_alarms == run)
    return int(detected[0] - faulty.argmax()) if len(detected) else None


def isolation_rate(
    candidates: Iterable[Candidates],
    faulty: ArrayLike,
    truth: Sensor | Iterable[Sensor],
    *,
    among: str = "best",
) -> float:
    """Return the share of faulty samples in which the set of sensors `truth` is named.

    It must be the `"best"` candidate, one of the `"smallest"`, or anywhere among `"all"`.
    A missed detection counts as a failure.
    """
    check_choice("among", among, ("best", "smallest", "all"))
    true_set = set(name_list(truth))

    def names_truth(sets: Candidates) -> bool:
        if among == "best":
            sets = sets[:1]
        elif among == "smallest" and any(len(found) < len(true_set) for found in sets):
            return False
        return any(set(found) == true_set for found in sets)

    named = np.array([names_truth(sets) for sets in candidates], dtype=bool)
    return _share(named, _flags("faulty", faulty, len(named)), "faulty")


def _flags(name: str, values: ArrayLike, length: int | None = None) -> Mask:
    flags = np.asarray(values)
    if flags.ndim != 1 or not (flags.dtype == bool or np.isin(flags, (0, 1)).all()):
        raise InputError(
            f"{name} must hold one True or False per sample, as diagnosis.alarm and "
            "fault.active(len(data)) do."
        )
    if length not in (None, len(flags)):
        raise InputError(f"{name} has {len(flags)} samples, not {length}. Pass the same rows.")
    return flags.astype(bool)


def _require(rows: Mask, kind: str) -> None:
    if not rows.any():
        raise InputError(f"No sample is {kind}, so this is undefined. Include some {kind} samples.")


def _share(flags: Mask, rows: Mask, kind: str) -> float:
    _require(rows, kind)
    return float(flags[rows].mean())
