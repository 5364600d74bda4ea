"""Compare a learner's answer with the computed one, and say something useful about it."""

import re
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from fdi_edu.exercises.exercise import Exercise

N_CASES = 8


@dataclass(frozen=True)
class Feedback:
    """`status` is "right", "wrong" or "unanswered"."""

    status: str
    message: str

    @property
    def passed(self) -> bool:
        return self.status == "right"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        opening = {"right": "✓ Right.", "wrong": "✗ Not yet.", "unanswered": "○ Not answered."}
        return f"{opening[self.status]} {self.message}"

    def _repr_html_(self) -> str:
        colour = {"right": "#009E73", "wrong": "#D55E00", "unanswered": "#999999"}[self.status]
        style = f"border-left:5px solid {colour};padding:.3em .8em"
        text = re.sub("`([^`]+)`", r"<code>\1</code>", escape(repr(self)))
        return f'<div style="{style}">{text}</div>'


UNANSWERED = Feedback("unanswered", "Replace the three dots, then run this cell again.")


def mark(task: Exercise, answer: Any) -> Feedback:
    """Return feedback on `answer`. Whatever the answer does, this raises nothing."""
    if answer is ... or answer is None:
        return UNANSWERED
    return _mark_value(task, answer) if task.case is None else _mark_function(task, answer)


def _mark_value(task: Exercise, answer: Any) -> Feedback:
    expected = task.solution()
    if _same(answer, expected, task.tolerance):
        return Feedback("right", "Unfold the solution to compare your reasoning.")
    for wrong, remark in task.mistakes.items():
        if _same(answer, wrong, task.tolerance):
            return Feedback("wrong", remark)
    if isinstance(expected, str | set) == isinstance(answer, int | float):
        form = "text in quotes" if isinstance(expected, str | set) else "a number, without quotes"
        return Feedback("wrong", f"The answer is {form}.")
    return Feedback("wrong", "That is not what the computation gives. Unfold the first hint.")


def _mark_function(task: Exercise, answer: Any) -> Feedback:
    if not callable(answer):
        return Feedback("wrong", "Pass the function itself, without brackets after its name.")
    assert task.case is not None
    cases = [task.case(np.random.default_rng(seed)) for seed in range(N_CASES)]

    def results(function: Callable[..., Any]) -> list[Any]:
        with np.errstate(all="ignore"):
            return [function(*deepcopy(arguments)) for arguments in cases]

    try:
        given = results(answer)
    except Exception as error:
        return Feedback("wrong", f"Your function raised {type(error).__name__}: {error}")
    if all(value is ... for value in given):
        return UNANSWERED

    def agreement(function: Callable[..., Any]) -> list[bool]:
        return [_same(a, b, task.tolerance) for a, b in zip(given, results(function), strict=True)]

    right = agreement(task.solution)
    if all(right):
        return Feedback("right", f"Your function agrees with ours on {N_CASES} different inputs.")
    for wrong, remark in task.mistakes.items():
        if all(agreement(wrong)):
            return Feedback("wrong", remark)
    first = right.index(False)
    difference = _difference(given[first], results(task.solution)[first])
    return Feedback("wrong", f"It passes {sum(right)} of {N_CASES} tests. {difference}")


def _same(given: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, str | set | frozenset):
        return _words(given) == _words(expected)
    if expected is None or given is None:
        return given is expected
    a, b = _numbers(given), np.asarray(expected, dtype=float)
    if a is None or a.shape != b.shape:
        return False
    floor = tolerance * 1e-3 * np.max(np.abs(b[np.isfinite(b)]), initial=1e-6)
    return bool(np.allclose(a, b, rtol=tolerance, atol=floor, equal_nan=True))


def _words(answer: Any) -> set[str]:
    """Forgive case, order and punctuation: "x3, X7" is {"x3", "x7"}."""
    items = answer if isinstance(answer, list | tuple | set | frozenset) else [answer]
    return set(re.findall(r"\w+", " ".join(map(str, items)).lower())) - {"and"}


def _numbers(value: Any) -> np.ndarray | None:
    try:
        return None if isinstance(value, str) else np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        return None


def _difference(given: Any, expected: Any) -> str:
    if given is None:
        return "It returns nothing in one of them: is a `return` missing?"
    a, b = _numbers(given), _numbers(expected)
    if a is None or b is None or expected is None:
        return f"In one of them it returns {given!r:.80}, where {expected!r:.80} is expected."
    if a.shape != b.shape:
        return f"It returns shape {a.shape}, where {b.shape} is expected."
    worst = np.unravel_index(np.nan_to_num(np.abs(a - b), nan=np.inf).argmax(), a.shape)
    where = f" at position {', '.join(map(str, worst))}" if worst else ""
    return f"In one of them it gives {a[worst]:.5g}{where}, where {b[worst]:.5g} is expected."
