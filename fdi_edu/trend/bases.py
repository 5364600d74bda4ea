"""The functions of time from which a trend is built: eqs. (1) and (2).

>>> polynomial(2)([0, 1, 2])
array([[1., 0., 0.],
       [1., 1., 1.],
       [1., 2., 4.]])
>>> len(polynomial(1) + trigonometric(24, harmonics=2))
6
"""

from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import ArrayLike

from fdi_edu.core.errors import InputError
from fdi_edu.core.settings import check_count, check_number
from fdi_edu.core.types import Matrix


@dataclass(frozen=True)
class Basis:
    """The powers of time up to `degree`, then a sine and a cosine for each of `periods`.

    Build one with `polynomial` and `trigonometric`. In a sum, a shared function counts once.
    """

    degree: int
    periods: tuple[float, ...] = ()

    def __call__(self, time: ArrayLike, origin: float = 0, unit: float = 1) -> Matrix:
        """Return one row per time. Powers are of (time − origin) / unit, which changes no fit."""
        k = np.asarray(time, dtype=float)[..., None]
        powers = ((k - origin) / unit) ** np.arange(self.degree + 1)
        if not self.periods:
            return powers
        angles = 2 * np.pi * k / np.array(self.periods)
        return np.concatenate([powers, np.sin(angles), np.cos(angles)], axis=-1)

    def __len__(self) -> int:
        return self.degree + 1 + 2 * len(self.periods)

    def __add__(self, other: "Basis") -> "Basis":
        if not isinstance(other, Basis):
            return NotImplemented
        periods = tuple(dict.fromkeys(self.periods + other.periods))
        return Basis(max(self.degree, other.degree), periods)

    def conversion(self, old: tuple[float, float], new: tuple[float, float]) -> Matrix:
        """Return T such that self(time, *new) = self(time, *old) @ T, by the binomial theorem."""
        shift, stretch = (old[0] - new[0]) / new[1], old[1] / new[1]
        T = np.eye(len(self))
        for power in range(self.degree + 1):
            for n in range(power + 1):
                T[n, power] = comb(power, n) * stretch**n * shift ** (power - n)
        return T


def polynomial(degree: int) -> Basis:
    """Return 1, k, k² … up to `degree`. Degree 0 is a constant, and gives Hotelling's T²."""
    return Basis(check_count("degree", degree))


def trigonometric(period: float, harmonics: int = 1) -> Basis:
    """Return a constant, and waves of `period` samples, of half that, and so on."""
    if check_number("period", period) <= 2 * check_count("harmonics", harmonics, least=1):
        raise InputError(
            f"A wave needs more than two samples per period, and period / harmonics is "
            f"{period / harmonics:g}. Give the period in samples, or use fewer harmonics."
        )
    return Basis(0, tuple(period / n for n in range(1, harmonics + 1)))
