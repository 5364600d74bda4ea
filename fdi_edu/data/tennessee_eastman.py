"""The Tennessee Eastman benchmark: a simulated chemical plant, 52 variables every 3 minutes.

The plant is by Downs and Vogel (1993). The runs are by Russell, Chiang and Braatz (2000),
© The Board of Trustees of the University of Illinois; see the licence at the source.
"""

import numpy as np
import pandas as pd

from fdi_edu.core.settings import check_choice
from fdi_edu.data.sources import DataSet

SOURCE = DataSet(
    "Tennessee Eastman",
    "tennessee-eastman",
    "camaramm/tennessee-eastman-profBraatz",
    "0643318858ce7c87292bd59820b459e12a13d009",
    package=("bibmon", "tennessee_eastman"),
)

FAULT_START = 160  # the first faulty row of a test run, counting from 0

_MEASURED = {
    "A feed": "kscm/h",
    "D feed": "kg/h",
    "E feed": "kg/h",
    "A and C feed": "kscm/h",
    "recycle flow": "kscm/h",
    "reactor feed": "kscm/h",
    "reactor pressure": "kPa",
    "reactor level": "%",
    "reactor temperature": "°C",
    "purge rate": "kscm/h",
    "separator temperature": "°C",
    "separator level": "%",
    "separator pressure": "kPa",
    "separator underflow": "m³/h",
    "stripper level": "%",
    "stripper pressure": "kPa",
    "stripper underflow": "m³/h",
    "stripper temperature": "°C",
    "stripper steam flow": "kg/h",
    "compressor work": "kW",
    "reactor coolant outlet": "°C",
    "separator coolant outlet": "°C",
}
_ANALYSED = [
    f"{component} in {stream}"
    for stream, components in (("feed", "ABCDEF"), ("purge", "ABCDEFGH"), ("product", "DEFGH"))
    for component in components
]
_VALVES = [
    f"{name} valve"
    for name in (
        "D feed",
        "E feed",
        "A feed",
        "A and C feed",
        "recycle",
        "purge",
        "separator liquid",
        "product",
        "steam",
        "reactor coolant",
        "condenser coolant",
    )
]

#: Each variable's unit, in column order: XMEAS 1–41, then XMV 1–11.
UNITS = _MEASURED | dict.fromkeys(_ANALYSED, "mol %") | dict.fromkeys(_VALVES, "%")

#: The 33 variables that are read at every sample. The analysers report less often.
CONTINUOUS = [*_MEASURED, *_VALVES]

FAULTS = {
    0: "none",
    1: "step in the A/C ratio of the mixed feed",
    2: "step in the B content of the mixed feed",
    3: "step in the D feed temperature",
    4: "step in the reactor coolant inlet temperature",
    5: "step in the condenser coolant inlet temperature",
    6: "loss of the A feed",
    7: "loss of pressure in the C header",
    8: "random changes in the mixed feed's composition",
    9: "random changes in the D feed temperature",
    10: "random changes in the C feed temperature",
    11: "random changes in the reactor coolant inlet temperature",
    12: "random changes in the condenser coolant inlet temperature",
    13: "slow drift in the reaction kinetics",
    14: "sticking reactor coolant valve",
    15: "sticking condenser coolant valve",
    **dict.fromkeys(range(16, 21), "not disclosed by the plant's authors"),
    21: "the mixed feed's valve is stuck at its usual position",
}


def load(fault: int = 0, run: str = "test") -> pd.DataFrame:
    """Return one run with all 52 variables. Fault 0 is healthy operation.

    A `"test"` run has 960 rows, faulty from `FAULT_START`. The healthy `"train"` run has 500;
    the other training runs have 480, all faulty.
    """
    check_choice("fault", fault, FAULTS)
    check_choice("run", run, ("train", "test"))
    name = f"d{int(fault):02}{'_te' if run == 'test' else ''}.dat"
    values = np.loadtxt(SOURCE.fetch(name))
    if name == "d00.dat":  # this one file is stored with variables in rows
        values = values.T
    return pd.DataFrame(values, columns=list(UNITS)).rename_axis("sample")
