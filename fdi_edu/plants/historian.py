"""The simulated water network, as a plant's data archive would export it: faults, mess and all."""

import pandas as pd

from fdi_edu.faults import Drift, inject
from fdi_edu.plants import flow_network

FAULT = Drift("F2", 0.04, start=1000)


def export() -> bytes:
    """Return a file with title lines, units, decimal commas, gaps, and one drifting meter."""
    flows = inject(flow_network.simulate(1200, seed=7), FAULT)
    cells = flows.map(lambda flow: f"{flow:.2f}".replace(".", ","))
    cells.loc[210:221, "F5"] = "Bad"
    cells.loc[[400, 401, 830], "F2"] = "-999"
    times = pd.date_range("2026-03-14 06:00", periods=len(flows), freq="min")
    cells.insert(0, "Date", times.strftime("%d/%m/%Y"))
    cells.insert(1, "Time", times.strftime("%H:%M"))
    cells = cells.assign(
        Setpoint="4,5", Shift=["day" if 6 <= t.hour < 18 else "night" for t in times]
    )
    units = ["", "", *flow_network.UNITS.values(), "bar", ""]
    lines = ["Water network (simulated)", "", ";".join(cells.columns), ";".join(units)]
    return "\r\n".join([*lines, *map(";".join, cells.to_numpy()), ""]).encode("utf-8-sig")
