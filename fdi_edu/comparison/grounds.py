"""The simulated plants, in one form: a healthy record, cut into training rows and what follows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from fdi_edu import plants
from fdi_edu.faults import inject


@dataclass(frozen=True, eq=False)
class Record:
    """`inputs` has the rows of both tables, and no column if the plant has no inputs."""

    training: pd.DataFrame
    later: pd.DataFrame
    inputs: pd.DataFrame


@dataclass(frozen=True)
class Ground:
    """A plant, the length of its training period, and what happened to the training rows."""

    plant: Any
    n_training: int
    spoil: Callable[[pd.DataFrame], pd.DataFrame] = field(default=lambda rows: rows)

    def record(self, n_later: int, seed: int) -> Record:
        """Simulate the training rows, and the `n_later` rows that follow them."""
        data = self.plant.simulate(self.n_training + n_later, seed=seed)
        y, u = data if isinstance(data, tuple) else (data, data[[]])
        return Record(self.spoil(y.iloc[: self.n_training]), y.iloc[self.n_training :], u)

    def noise(self, sensor: str) -> float:
        """Return the standard deviation of a sensor's noise, in its unit."""
        noise = self.plant.NOISE
        return noise[sensor] if isinstance(noise, Mapping) else noise


def _with_the_papers_faults(rows: pd.DataFrame) -> pd.DataFrame:
    return inject(rows, *plants.eight_variables.faults(rows))


PLANTS = {
    "water": Ground(plants.flow_network, 600),
    "air": Ground(plants.air_quality, 800),
    "eight, spoilt": Ground(plants.eight_variables, 300, _with_the_papers_faults),
    "reactor": Ground(plants.reactor, 600),
    "rod": Ground(plants.heated_rod, 600),
    "sludge": Ground(plants.activated_sludge, 600),
    "ramps": Ground(plants.ramps, plants.ramps.N_TRAINING),
    "satellite": Ground(plants.satellite, 100),
}
