"""From a column of dates, a column of times of day, or both, to an index."""

import datetime
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from fdi_edu.core.errors import InputError, counted, listing, warn
from fdi_edu.core.types import Mask, Sensor
from fdi_edu.data.reading.body import Body
from fdi_edu.data.reading.cells import MONTHS, STAMP, TIME, is_time_of_day

_NAT = np.timedelta64("NaT", "us")
_COUNTS: list[tuple[float, float, Any, str]] = [  # a spreadsheet's days; Unix time
    (30_000, 60_000, "D", "1899-12-30"),
    (5e8, 3e9, "s", "unix"),
    (5e11, 3e12, "ms", "unix"),
]


def time_index(body: Body, dayfirst: bool | None, form: str | None) -> tuple[pd.Index, Mask]:
    """Take the time columns out of `body`. Return the index, and which rows have a time."""
    samples = {
        name: [c for c in text[:4000].split("\n")[:60] if c] for name, text in body.columns.items()
    }

    def first(test: Callable[[str], object], but: Sensor = None) -> Sensor:
        fits = (
            n for n, cells in samples.items() if 2 * sum(map(bool, map(test, cells))) > len(cells)
        )
        return next((name for name in fits if name != but), None)

    if form is not None:
        date = first(lambda cell: _by_format([cell], form).notna().all())
        if date is None:
            raise InputError(f"No column matches date_format={form!r}. Compare it with the file.")
    else:
        date = first(lambda cell: STAMP.fullmatch(cell) and not is_time_of_day(cell))
        if date is None:  # 10.03.04 could be a time of day too, but 18.00.00 is no date
            date = first(
                lambda cell: STAMP.fullmatch(cell) and ".00" not in cell and cell[:2] != "00"
            )
        if date is None:
            compact = first(re.compile(r"(19|20)\d\d[01]\d[0-3]\d").fullmatch)
            date = compact if re.search("dat|day|time", str(compact), re.I) else None
    clock = first(is_time_of_day, but=date)
    if date is not None and any(":" in cell for cell in samples[date]):
        clock = None
    if date is None and clock is None:
        return _counted_times(body), np.ones(len(body.lines), dtype=bool)

    days, clocks = (None if n is None else body.columns.pop(n).split("\n") for n in (date, clock))
    index = _combined(days, clocks, dayfirst, form)
    keep = np.asarray(index.notna())
    if not keep.all():
        row = int(keep.argmin())
        example = " ".join(cells[row] for cells in (days, clocks) if cells)
        warn(
            f"Left out {counted((~keep).sum(), 'row')} with no readable time, such as "
            f"{example[:40]!r}: line {listing(body.lines[~keep].tolist())}. If they are data, mend "
            "their times."
        )
    (only, *other) = [name for name in (date, clock) if name is not None]
    return index[keep].rename("time" if other or only in body.unnamed else only), keep


def _counted_times(body: Body) -> pd.Index:
    """Return a column named as a date, if its numbers fit a usual way of counting; else 0, 1 …"""
    for name, text in body.columns.items():
        if re.fullmatch("date|time|date.?time|time.?stamp", str(name), re.I):
            counts = pd.to_numeric(pd.Series(text.replace(",", ".").split("\n")), errors="coerce")
            whole_seconds = str(name).lower() == "time" and (counts % 1 == 0).all()
            for low, high, unit, origin in _COUNTS[bool(whole_seconds) :]:
                if counts.between(low, high).all():
                    index = pd.DatetimeIndex(pd.to_datetime(counts, unit=unit, origin=origin))
                    index = index.round("ms").as_unit("us").rename(name)
                    warn(
                        f"Column {name!r} was read as dates, from {index[0]}. To keep its numbers, "
                        "give it another name with names=."
                    )
                    del body.columns[name]
                    return index
    return pd.RangeIndex(len(body.lines))


def _combined(
    days: list[str] | None, clocks: list[str] | None, dayfirst: bool | None, form: str | None
) -> pd.Index:
    if days is None:
        return pd.TimedeltaIndex(_times_of_day(clocks or [])[0])
    if form is not None:
        dates = _by_format(days, form)
        return dates + _times_of_day(clocks)[0] if clocks else dates
    parts = [
        (match[1], match[2] or "0:00") if (match := STAMP.fullmatch(cell)) else (cell, "0:00")
        for cell in days
    ]
    known = _dates(list(dict.fromkeys(day for day, _ in parts)), dayfirst)
    since_midnight, zones = _times_of_day(clocks or [time for _, time in parts])
    local = np.array([known[day] for day, _ in parts], "datetime64[us]") + since_midnight
    zones = np.where(np.isnat(local), _NAT, zones)
    if np.isnat(zones).all():
        return pd.DatetimeIndex(local)
    if (np.isnat(zones) & ~np.isnat(local)).any():
        raise InputError(
            "Some times have a zone and some have none. Give all of them one, or none."
        )
    index, offsets = pd.DatetimeIndex(local - zones, tz="UTC"), np.unique(zones[~np.isnat(zones)])
    return index.tz_convert(datetime.timezone(offsets[0].item())) if len(offsets) == 1 else index


def _by_format(cells: list[str], form: str) -> pd.DatetimeIndex:
    try:
        return pd.to_datetime(cells, format=form, errors="coerce", utc="%z" in form)
    except (TypeError, ValueError, re.error) as error:
        raise InputError(f"date_format={form!r} cannot be used: {error}") from error


def _times_of_day(cells: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """Return the time since midnight, and the zone's offset from UTC."""
    codes, distinct = pd.factorize(np.array(cells, object))
    times, zones = np.full((2, len(distinct)), _NAT)
    for k, match in enumerate(map(TIME.fullmatch, distinct)):
        if match:
            hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
            fraction, half, zone = match.groups()[3:]
            if hours > (12 if half else 24) or minutes > 59 or seconds > 60:
                continue
            hours = hours % 12 + 12 * (half[0] in "pP") if half else hours
            micro = int((fraction or "").ljust(6, "0")[:6])
            times[k] = ((60 * hours + minutes) * 60 + seconds) * 10**6 + micro
            if zone:
                digits = re.sub(r"\D", "", zone).ljust(4, "0")
                offset = min(60 * int(digits[:2]) + int(digits[2:]), 24 * 60 - 1)
                zones[k] = (-1 if zone[0] == "-" else 1) * offset * 60 * 10**6
    return times[codes], zones[codes]


def _dates(cells: list[str], dayfirst: bool | None) -> dict[str, np.datetime64]:
    """Return each distinct cell's date. The order of day and month is one for the whole file."""
    pattern = re.compile(r"(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)")
    loose = [match for cell in cells if (match := pattern.fullmatch(cell))]
    if dayfirst is None:
        dayfirst = _day_comes_first(loose)
    dates = {cell: _date(cell, dayfirst) for cell in cells}
    if short := next((match[0] for match in loose if len(match[4]) == 2), None):
        warn(f"{short!r} was read as {dates[short]}. If the year is not last, pass date_format=.")
    return dates


def _day_comes_first(dates: list[re.Match[str]]) -> bool:
    day_first, month_first = (next((d[0] for d in dates if int(d[n]) > 12), None) for n in (1, 3))
    if day_first and month_first:
        raise InputError(
            f"The dates {day_first!r} and {month_first!r} disagree on whether the day or the month "
            "comes first. Mend the file, or pass date_format=."
        )
    # Nobody puts the month first and then uses dots.
    unclear = next((d[0] for d in dates if d[2] != "." and int(d[1]) != int(d[3])), None)
    if unclear and not (day_first or month_first):
        raise InputError(
            f"The date {unclear!r} is ambiguous, and no other shows whether the day or the month "
            "comes first. Pass dayfirst=True or dayfirst=False."
        )
    return not month_first


def _date(cell: str, dayfirst: bool) -> np.datetime64:
    if len(cell) == 8 and cell.isdecimal():
        cell = f"{cell[:4]}-{cell[4:6]}-{cell[6:]}"
    if not STAMP.fullmatch(cell):
        return np.datetime64("NaT", "D")
    numbers = re.findall(r"\d+", cell)
    year = numbers.pop(0 if (leading := len(numbers[0]) == 4) else -1)
    if word := re.search("|".join(MONTHS), cell.lower()):
        numbers.insert(0, MONTHS.index(word[0]) + 1)
    elif dayfirst and not leading:
        numbers.reverse()
    month, day, *_ = (*map(int, numbers), 1)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        return np.datetime64(datetime.date(century + int(year), month, day))
    except ValueError as error:
        raise InputError(
            f"{cell!r} is not a date: {error}. Mend it, or check dayfirst= and date_format=."
        ) from error
