"""Which of the first rows are titles, names, units and data."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fdi_edu.core.errors import InputError, warn
from fdi_edu.core.settings import check_count
from fdi_edu.data.reading.cells import STAMP, is_time, is_time_of_day, is_value, is_word
from fdi_edu.data.reading.splitting import Row

_SIMPLE_UNIT = (
    r"[kmµμunchdMG]?(?:g|m|s|l|Pa|bar[ga]?|W|Wh|V|A|J|N|Nm|Hz|mol|K)[23²³]?|(?:°|º|deg ?)[CFK]?"
    r"|[CFth%‰1-]|psi[ga]?|pp[mb]|rpm|[gl]pm|sec|min|hr|day|ft3?|lb|gal|atm|pH|NTU|mmHg|units?"
)
_COMPOUND_UNIT = rf"(?:{_SIMPLE_UNIT})(?:[/·* ](?:{_SIMPLE_UNIT}|d)|\^-?\d)*"
_UNIT = re.compile(rf"[\[(].*[\])]|{_COMPOUND_UNIT}|[ymdhs:/. -]{{5,}}", re.I)


@dataclass(frozen=True)
class Layout:
    """`start` is the position of the first row of data among the rows given."""

    start: int
    names: list[str] | None
    units: list[str]
    where: str = ""  # the source of the names, for messages


def find_layout(
    rows: list[Row], header_line: int | None, names: Sequence[str] | None, spaced: bool
) -> Layout:
    """Return the layout of a file that begins with `rows`."""
    if not rows:
        raise InputError("The file is empty. Check the export.")
    if names is not None and (isinstance(names, str) or not isinstance(names, Sequence)):
        raise InputError(f"names must be a list with one name per field, not {names!r}.")
    if header_line is None:
        start = _first_data_row(rows)
        header, units = _header_and_units(rows[:start], rows[start][1])
        if header is None and names is None:
            warn(
                f"No names were found above line {rows[start][0]}, so the columns are numbered. If "
                f"that line holds the names, pass header_line={rows[start][0]}; if none does, 0."
            )
    else:
        header, units, start = _as_told(rows, check_count("header_line", header_line))
    if names is not None:
        return Layout(start, [str(name) for name in names], [], "names= has")
    if header is None:
        return Layout(start, None, [])
    found, first = [" ".join(cell.split()) for cell in header[1]], rows[start][1]
    if found[0].startswith("# ") or (spaced and found[0] == "#"):  # as NumPy writes a header
        found = [found[0][2:], *found[1:]][found[0] == "#" :]
    if spaced and len(found) == len(first) - 1 and STAMP.fullmatch(first[0]):
        found[1:1] = [""] * is_time_of_day(first[1])  # one name over a date and its time
    return Layout(start, found, units if len(units) <= len(found) else [], f"Line {header[0]} has")


def _as_told(rows: list[Row], header_line: int) -> tuple[Row | None, list[str], int]:
    if header_line == 0:
        return None, [], _first_data_row(rows)
    lines = [line for line, _ in rows]
    if header_line not in lines[:-1]:
        raise InputError(
            f"header_line={header_line} is empty, or has no data below it. Count from 1."
        )
    below = lines.index(header_line) + 1
    start = below + _first_data_row(rows[below:])
    if start > below + 1:
        warn(f"Skipped lines {lines[below]} to {lines[start - 1]}, between the names and the data.")
    return rows[below - 1], rows[start - 1][1] if start > below else [], start


def _first_data_row(rows: list[Row]) -> int:
    """Learn from the later rows which columns hold values, and find where that pattern begins."""
    later = [cells for _, cells in rows[len(rows) // 2 :][-40:]]

    def share(j: int, test: Callable[[str], bool]) -> float:
        return sum(j < len(cells) and test(cells[j]) for cells in later) / len(later)

    columns = [j for j in range(max(map(len, later))) if share(j, is_value) >= 0.5]
    columns = columns or [j for j in range(max(map(len, later))) if share(j, is_value)]
    clock = [j for j in columns if share(j, is_time) >= 0.5][:1]
    if not columns:
        if len(rows) == 1:
            raise InputError(
                "The file has one line of text, and no data below it. Export it again."
            )
        raise InputError(
            f"No numbers were found; line {rows[-1][0]} begins {rows[-1][1][0][:40]!r}. If it is "
            "split wrongly, pass sep=; if the table is on another sheet, sheet=."
        )

    def counts(cells: list[str]) -> tuple[int, int]:
        present = [cells[j] for j in columns if j < len(cells)]
        return sum(map(is_value, present)), sum(map(is_word, present))

    def could_be_data(cells: list[str]) -> bool:
        values, words = counts(cells)
        if len(cells) < min(len(columns), 2):
            return False
        if clock and clock[0] < len(cells) and cells[clock[0]]:
            return is_time(cells[clock[0]]) and len(cells) >= min(map(len, later))
        return values > words or (not words and len(cells) > columns[-1])

    full = (
        k
        for k, (_, cells) in enumerate(rows)
        if could_be_data(cells) and 2 * counts(cells)[0] > len(columns)
    )
    start = next(full, len(rows) // 2)
    while start and could_be_data(rows[start - 1][1]):  # early rows may be mostly gaps
        start -= 1
    if not clock:
        start = _past_status_rows(rows, start)
    counting = [str(j) for j in range(len(rows[start][1]))]  # the names that pandas gives
    numbered = rows[start][1] in (counting, ["", *counting[:-1]]) and len(rows) > 1
    return start + (start == 0 and numbered and not "".join(rows[1][1]).isdigit())


def _past_status_rows(rows: list[Row], start: int) -> int:
    """Rows such as "1, Off" or "Off, Off" are data, if proper names stand above them."""
    for above in range(start - 1, -1, -1):
        filled = [cell for cell in rows[above][1] if cell]
        if len(rows[above][1]) < len(rows[start][1]):
            break
        if all(map(is_word, filled)) and (_are_units(filled) or len(set(filled)) == len(filled)):
            return (
                above + 1 if above + 1 == start or 2 * len(filled) > len(rows[start][1]) else start
            )
    return start


def _are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in filled) >= len(filled)


def _header_and_units(above: list[Row], first: list[str]) -> tuple[Row | None, list[str]]:
    def spans(cells: list[str]) -> bool:
        return sum(map(bool, cells)) >= max(sum(map(bool, first)) - 1, min(2, len(first)))

    units: list[str] = []
    if len(above) > 1 and _are_units(above[-1][1]) and spans(above[-2][1]):
        *above, (_, units) = above
    if not above or (sum(map(bool, above[-1][1])) == 1 and len(first) > 2):
        return None, []
    if len(above) > 1 and spans(above[-2][1]) and len(above[-2][1]) == len(above[-1][1]):
        warn(
            f"The names were taken from line {above[-1][0]}, and line {above[-2][0]} was skipped. "
            f"If that one holds the names, pass header_line={above[-2][0]}."
        )
    return above[-1], units
