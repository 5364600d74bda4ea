"""The course's exercises. Each has a key such as "03.2": lesson 03, exercise 2.

>>> check("00.1", ...)
○ Not answered. Replace the three dots, then run this cell again.
>>> check("00.1", "A, C").passed
True
"""

from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from fdi_edu.core.settings import check_choice
from fdi_edu.exercises.exercise import EXERCISES, Exercise
from fdi_edu.exercises.marking import Feedback, mark

__all__ = ["Feedback", "check", "hint", "solution"]

for _module in iter_modules(__path__):
    if _module.name.startswith("lesson"):
        import_module(f"{__name__}.{_module.name}")  # registers its exercises


@dataclass(frozen=True)
class Help:
    """Markdown: typeset in a notebook, plain at a prompt."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


def check(key: str, answer: Any) -> Feedback:
    """Mark a value or a function. A wrong or missing answer gives feedback, never an error."""
    return mark(_find(key), answer)


def hint(key: str, level: int = 1) -> Help:
    """Return a hint. Each level gives more away."""
    hints = _find(key).hints
    check_choice("level", level, range(1, len(hints) + 1))
    return Help(hints[level - 1])


def solution(key: str) -> Help:
    """Return the worked solution."""
    return Help(_find(key).worked_solution())


def _find(key: str) -> Exercise:
    same_lesson = [known for known in EXERCISES if known[:2] == str(key)[:2]]
    check_choice("The exercise", key, same_lesson or EXERCISES)
    return EXERCISES[key]
