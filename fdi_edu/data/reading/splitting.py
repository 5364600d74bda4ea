"""From text to rows of cells."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from fdi_edu.core.errors import InputError
from fdi_edu.data.reading.cells import is_value
from fdi_edu.data.reading.contents import MOST_COLUMNS, too_large

SAMPLE = 300  # rows from which the form of a file is judged
SEPARATORS = ("\t", ";", "|", ",", " ")  # of two that fit equally well, the earlier is meant

#: A line number, and that line's cells. Empty rows are never passed on.
Row = tuple[int, list[str]]


def text_rows(text: str, sep: str | None) -> tuple[str, Iterator[Row]]:
    """Return the separator and the rows."""
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):  # Excel's convention
        sep, text = sep or declared[1], text[declared.end() :]
    if sep is not None and (not isinstance(sep, str) or len(sep) != 1 or sep in '"\r\n'):
        raise InputError(f"sep must be one character, such as ';', or ' ' for spaces; not {sep!r}.")
    sep = sep or max(SEPARATORS, key=lambda each: _fit(text, each))
    return sep, _rows(text, sep)


def _fit(text: str, sep: str) -> tuple[bool, int]:
    """Does `sep` split most rows, and how many characters then lie in numbers and dates?"""
    try:
        rows = [cells for _, cells in islice(_rows(text, sep), 60)]
    except InputError:  # a stray quotation mark must not decide the separator
        rows = [cells for _, cells in islice(_rows(text.replace('"', ""), sep), 60)]
    rows = rows[len(rows) // 2 :]
    in_values = sum(len(cell) for cells in rows for cell in cells if is_value(cell))
    return in_values > 0 and 2 * sum(len(cells) > 1 for cells in rows) >= len(rows), in_values


def _rows(text: str, sep: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text, sep), delimiter=sep, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            if reader.line_num > line + 1 and any(_holds_rows(cell, sep) for cell in cells):
                raise csv.Error("a quoted cell swallows the rows after it")
            if any(cells := list(map(str.strip, cells))):
                yield line + 1, cells
            line = reader.line_num
    except csv.Error as error:
        raise InputError(
            f"Line {line + 1} cannot be split: {error}. Look for an unclosed quotation mark."
        ) from error


def _holds_rows(cell: str, sep: str) -> bool:
    return any(sum(map(is_value, line.split(sep))) > 1 for line in cell.splitlines()[1:])


def _lines(text: str, sep: str) -> Iterator[str]:
    for match in re.finditer(r"([^\r\n]*)(?:\r\r?\n|\r|\n|\Z)", text):
        line = match[1]
        if len(line) > 200 * MOST_COLUMNS or (sep != " " and line.count(sep) > 4 * MOST_COLUMNS):
            raise too_large(f"A line is too long: the limit is {MOST_COLUMNS:,} columns.")
        yield (line.replace("\t", " ").strip() if sep == " " else line) + "\n"
