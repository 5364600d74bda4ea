"""A simulated stirred-tank reactor with a cooling coil. Each sample is a steady state.

    mass:       0 = F (CAin − CA) − V k CA                   k = k0 exp(−E/RT)
    energy:     0 = ρ Cp F (Tin − T) − UA (T − TCin) + (−ΔH) V k CA
    controller: FC = 15 + 1.0 (T − 393.95) + 0.4 (Tin − 323)

with UA = a FC^(b+1) / (FC + a FC^b / (2 ρ Cp)). The last term of the controller is its
feed-forward. It has transmitters of its own, so a fault in our sensors does not move the plant.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import newton

from fdi_edu.core.errors import InputError
from fdi_edu.core.settings import check_count, check_number
from fdi_edu.core.types import Vector
from fdi_edu.faults import Bias, inject

SENSORS = ("F", "CAin", "Tin", "FC", "CA", "T")
UNITS = {"F": "m³/min", "CAin": "kmol/m³", "Tin": "K", "FC": "m³/min", "CA": "kmol/m³", "T": "K"}
UNITS["TCin"] = "K"

#: Standard deviation of each sensor's error, in its unit.
NOISE = {"F": 0.001, "CAin": 0.001, "Tin": 0.08, "FC": 0.05, "CA": 0.0003, "T": 0.04, "TCin": 0.05}

#: The seven faults at sizes that can be isolated, in each one's unit. TCin is the process fault.
FAULT_SIZES = {"F": 0.04, "CAin": 0.06, "Tin": 2.5, "FC": 1.0, "CA": 0.008, "T": 1.2, "TCin": 2.0}

V = 1.0  # m³
K0, E_OVER_R = 1e10, 8330.1  # 1/min, K
HEAT = 1.3e8  # −ΔH, cal/kmol
RHO_CP = 1e6  # cal/(m³ K), for the contents and the coolant alike
A, B = 1.678e6, 0.5  # the coil's heat transfer

#: Table 2 of the structured-residuals paper. Rows r1, r3 and r4 are infeasible for our model.
PAPER_INCIDENCE = pd.DataFrame(
    [
        [0, 0, 1, 1, 1, 1, 1],
        [0, 1, 1, 0, 1, 1, 1],
        [1, 0, 1, 0, 1, 1, 1],
        [1, 1, 0, 1, 1, 1, 0],
        [1, 1, 0, 1, 0, 1, 1],
        [1, 1, 1, 1, 0, 0, 1],
        [1, 1, 1, 1, 1, 0, 0],
    ],
    index=[f"r{row}" for row in range(1, 8)],
    columns=[*SENSORS, "TCin"],
)


def steady_state(
    F: Vector, CAin: Vector, Tin: Vector, TCin: Vector, feed_forward: bool = True
) -> tuple[Vector, Vector, Vector]:
    """Return the coolant flow FC, the concentration CA and the temperature T."""

    def coolant(T: Vector) -> Vector:
        return np.maximum(15 + 1.0 * (T - 393.95) + 0.4 * feed_forward * (Tin - 323), 0.01)

    def concentration(T: Vector) -> Vector:  # the mass balance, solved for CA
        return F * CAin / (F + V * K0 * np.exp(-E_OVER_R / T))

    def heat_surplus(T: Vector) -> Vector:  # the energy balance
        FC = coolant(T)
        UA = A * FC ** (B + 1) / (FC + A * FC**B / (2 * RHO_CP))
        return RHO_CP * F * (Tin - T) - UA * (T - TCin) + HEAT * F * (CAin - concentration(T))

    T = newton(heat_surplus, np.full(np.shape(F), 400.0), tol=1e-10)
    return coolant(T), concentration(T), T


def simulate(
    n_samples: int = 300,
    *,
    coolant_shift: float | Vector = 0.0,
    feed_forward: bool = True,
    measure_coolant: bool = False,
    noise: float = 1.0,
    seed: int = 0,
) -> pd.DataFrame:
    """Return readings for randomly varying F, CAin and Tin.

    `coolant_shift` is the process fault: kelvin added to TCin, one number or one per sample.
    With `measure_coolant`, TCin varies too, and is a seventh column. `noise` multiplies `NOISE`.
    """
    check_count("n_samples", n_samples, least=1)
    check_number("noise", noise, least=0)
    if np.shape(coolant_shift) not in ((), (n_samples,)) or not np.all(np.abs(coolant_shift) <= 10):
        raise InputError("coolant_shift must be within ±10 K: one number, or one per sample.")
    rng = np.random.default_rng(seed)
    spread = [0.02, 0.02, 2.0, 1.0 if measure_coolant else 0.02]
    F, CAin, Tin, TCin = rng.normal([1, 2, 323, 365], spread, (n_samples, 4)).T
    TCin = TCin + coolant_shift
    true = np.column_stack([F, CAin, Tin, *steady_state(F, CAin, Tin, TCin, feed_forward), TCin])
    readings = true + noise * rng.normal(0, list(NOISE.values()), true.shape)
    table = pd.DataFrame(readings, columns=list(NOISE)).rename_axis("sample")
    return table if measure_coolant else table.drop(columns="TCin")


def simulate_fault(
    name: str, size: float, n_samples: int = 300, *, start: int = 0, **options: Any
) -> pd.DataFrame:
    """Return readings with a bias on a sensor, or a shift of "TCin", from row `start` on."""
    fault = Bias(name, size, start=start)
    if name == "TCin":
        return simulate(n_samples, coolant_shift=size * fault.active(n_samples), **options)
    return inject(simulate(n_samples, **options), fault)
