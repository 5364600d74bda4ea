"""What an exercise is, and how its help is written out."""

import ast
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from numpy.random import Generator

Function = TypeVar("Function", bound=Callable[..., Any])

EXERCISES: dict[str, "Exercise"] = {}


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """A question with a computed answer.

    In a `"predict"` exercise the learner gives a value, and `solution()` computes it. In a
    `"write"` or `"debug"` exercise the learner gives a function, which must agree with `solution`
    on arguments drawn by `case`. `mistakes` maps likely wrong answers to a remark on each.
    """

    kind: Literal["predict", "write", "debug"]
    solution: Callable[..., Any]
    mistakes: Mapping[Any, str]
    hints: Sequence[str]
    why: str
    case: Callable[[Generator], tuple[Any, ...]] | None = None
    tolerance: float = 1e-6  # relative

    def worked_solution(self) -> str:
        """Return the explanation and the code, as Markdown."""
        source = inspect.getsource(self.solution)
        code = "\n".join(source.splitlines()[ast.parse(source).body[0].lineno - 1 :])
        return f"{self.why}\n\n```python\n{code}\n```"

    def folded_help(self) -> str:
        """Return the hints and the solution as Markdown, each folded away."""
        parts = {f"Hint {number}": hint for number, hint in enumerate(self.hints, start=1)}
        parts["Solution"] = self.worked_solution()
        return "\n".join(
            f"<details><summary>{title}</summary>\n\n{text}\n\n</details>"
            for title, text in parts.items()
        )


def exercise(key: str, **details: Any) -> Callable[[Function], Function]:
    """Register the decorated function as the solution of exercise `key`."""

    def register(solution: Function) -> Function:
        EXERCISES[key] = Exercise(solution=solution, **details)
        return solution

    return register
