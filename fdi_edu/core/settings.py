"""Checks on single settings."""

import math
from collections.abc import Collection
from numbers import Integral, Real

from fdi_edu.core.errors import InputError, listing


def check_number(name: str, value: object, least: float = -math.inf) -> float:
    """Return `value` if it is a finite number, no smaller than `least`."""
    if not isinstance(value, Real) or not math.isfinite(value) or float(value) < least:
        bound = f" of at least {least:g}" if math.isfinite(least) else ""
        raise InputError(f"{name} must be a finite number{bound}, not {value!r}.")
    return float(value)


def check_count(name: str, value: object, least: int = 0) -> int:
    """Return `value` if it is a whole number, no smaller than `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def check_choice(name: str, value: object, choices: Collection[object]) -> None:
    """Insist that `value` is one of `choices`."""
    if value not in list(choices):
        raise InputError(f"{name} must be one of {listing(choices, most=25)}, not {value!r}.")


def check_alpha(alpha: object) -> None:
    """Insist on a false-alarm probability. Above one half it is surely a confidence level."""
    if not isinstance(alpha, Real) or not 0 < float(alpha) <= 0.5:
        raise InputError(
            f"alpha is the false-alarm probability: above 0 and at most 0.5, not {alpha!r}. "
            "For 99% limits, use alpha=0.01."
        )


def checked_window(
    update: str | None, window: int | None, n_rows: int, least: int, purpose: str
) -> int | None:
    """Return how many samples an on-line model remembers: `None` for all."""
    if update != "window":
        if window is not None:
            raise InputError(f"window has no effect with update={update!r}. Add update='window'.")
        return None
    if window is not None and check_count("window", window, least=1) < least:
        raise InputError(
            f"The window is too short: {purpose} needs at least {least} samples, not {window}. "
            "Use a longer window; several times that is advisable."
        )
    return n_rows if window is None else int(window)
