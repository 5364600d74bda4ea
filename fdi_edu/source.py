"""Show the library's own code inside a lesson."""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fdi_edu.core.errors import InputError


@dataclass(frozen=True)
class Source:
    """Python code: highlighted in a notebook, plain at a prompt."""

    code: str

    def __repr__(self) -> str:
        return self.code

    def _repr_markdown_(self) -> str:
        return f"````python\n{self.code}\n````"


def show_source(*functions: Callable[..., Any]) -> Source:
    """Return the code of functions or classes, so that what you read is what runs."""
    listings = []
    for function in functions:
        try:
            listings.append(textwrap.dedent(inspect.getsource(function)).rstrip())
        except (OSError, TypeError) as error:
            raise InputError(
                f"No Python source is available for {function!r}. "
                "Pass a function or class itself, without calling it."
            ) from error
    return Source("\n\n\n".join(listings))
