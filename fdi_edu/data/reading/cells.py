"""What a single cell looks like."""

import re

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
GROUPING = " '’\u00a0\u202f\u2009"  # thousands separators that can mean nothing else


def _number(point: str, thousands: str) -> str:
    grouped = [rf"[1-9]\d{{0,2}}(?:[{marks}]\d{{3}})+" for marks in (thousands, GROUPING)]
    size = rf"(?:(?:\d+|{'|'.join(grouped)})(?:\{point}\d*(?<!,))?|\{point}\d+)"
    return rf"(?:[-+−]?{size}(?:[eEdD][-+−]?\d+)?|\({size}\)|{size}-)"  # (5) and 5- are −5


#: A number, by its decimal mark.
NUMBER = {".": re.compile(_number(".", ",")), ",": re.compile(_number(",", "."))}

_MONTH = rf"(?:{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_YEAR = r"(?:\d{4}|\d\d)"
_DATE = "|".join(
    [
        r"\d{4}[-/.]\d\d?[-/.]\d\d?",
        rf"\d\d?[-/.]\d\d?[-/.]{_YEAR}",
        rf"\d\d?(?:st|nd|rd|th|\.)?[-/ ]?{_MONTH}[-/, ]*{_YEAR}",
        rf"{_MONTH}[-/ ]\d\d?(?:st|nd|rd|th)?[-/, ]+{_YEAR}",
        rf"\d{{4}}[-/ ]{_MONTH}[-/ ]\d\d?",
        r"\d{4}[-/]\d\d",
        rf"{_MONTH}[- ]\d{{4}}",
        r"\d{8}(?=[T _]\d)",
    ]
)
_TIME = r"(\d\d?)[:.]?(\d\d)(?:[:.]?(\d\d)(?:[.,](\d+))?)?"
_TIME += r" ?([ap]\.?m\.?)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"

#: A date, then perhaps a time of day.
STAMP = re.compile(rf"{_WEEKDAY}({_DATE})(?:(?:T|_|,? +)({_TIME}))?", re.I | re.A)
#: Hours, minutes, seconds, fraction, am or pm, zone.
TIME = re.compile(_TIME, re.I | re.A)

_NO_VALUE = re.compile(
    r"bad.*|nan|[-+]?inf|#?n/?a|null|none|missing|error|no data|#[a-z/0]+[!?]|\?|", re.I
)


def is_number(cell: str) -> bool:
    return bool(NUMBER["."].fullmatch(cell) or NUMBER[","].fullmatch(cell))


def is_time_of_day(cell: str) -> bool:
    return bool(TIME.fullmatch(cell)) and (":" in cell or cell.count(".") >= 2)


def is_time(cell: str) -> bool:
    """Whether the cell is a date, a time of day, or both."""
    return bool(STAMP.fullmatch(cell)) or is_time_of_day(cell)


def is_value(cell: str) -> bool:
    return is_number(cell) or is_time(cell)


def is_word(cell: str) -> bool:
    """Whether the cell could be a name: neither a value nor a usual word for having none."""
    return not (_NO_VALUE.fullmatch(cell) or is_value(cell))
