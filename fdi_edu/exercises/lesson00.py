"""Lesson 00: start here."""

import pandas as pd

from fdi_edu.exercises.exercise import exercise
from fdi_edu.faults import Bias, inject
from fdi_edu.plants import flow_network


@exercise(
    "00.1",
    kind="predict",
    mistakes={
        "A": "F3 does leave A. Follow the pipe: where does it arrive?",
        "C": "F3 does enter C. Follow the pipe back: where does it come from?",
        "A B C": "The water itself is unchanged; only one number is wrong. Does B's sum use it?",
    },
    hints=["A balance fails only if it uses the wrong reading.", "Find both ends of pipe F3."],
    why="F3 leaves A and enters C, so those two balances fail. B never uses F3.",
)
def failing_balances() -> set[str]:
    data = inject(flow_network.simulate(1, noise=0), Bias("F3", 5.0))
    imbalance = flow_network.BALANCES @ data.iloc[0]
    return set(imbalance.index[imbalance.abs() > 1e-9])


@exercise(
    "00.2",
    kind="write",
    case=lambda rng: (flow_network.simulate(20, seed=rng.integers(99)),),
    mistakes={
        lambda d: d.F2 - d.F5: "Two pipes leave B. You have left out the cross flow, F4.",
        lambda d: d.F2 + d.F4 - d.F5: "Look at the arrow on F4: it leaves B.",
        lambda d: d.F4 + d.F5 - d.F2: "That is out minus in. We use in minus out.",
    },
    hints=["List the pipes that enter B, and those that leave.", "F2 enters; F4 and F5 leave."],
    why="What enters B, less what leaves it, is zero but for noise.",
)
def balance_at_b(data: pd.DataFrame) -> pd.Series:
    return data["F2"] - data["F4"] - data["F5"]


@exercise(
    "00.3",
    kind="predict",
    mistakes={
        "F2": "A fault on F2 would upset A as well.",
        "F4": "A fault on F4 would upset C as well.",
        "none": "The monitor cannot see water, only numbers. Which wrong meter gives the same?",
    },
    hints=["Which balances does the leak upset?", "Only B. Which meter appears in B alone?"],
    why="The leak upsets balance B alone, and F5 is the only meter that appears in B alone. "
    "A leak at B and an F5 that reads too low produce the same numbers, so no method can tell "
    "them apart. A diagnosis is only as good as the list of faults that it considers.",
)
def blamed_for_a_leak() -> str:
    leak = pd.Series({"A": 0, "B": 1, "C": 0})  # which balances fail
    appears = flow_network.BALANCES.abs()
    return next(meter for meter in appears if appears[meter].equals(leak))
