"""Dates and times as people type them and as Moodle writes them in any language.

Every word of a date is understood, or the date is refused. `date_words` says what each word is,
and dateutil puts the parts together, with nothing left to its defaults.
"""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from typing import Literal

from grader.course.date_words import Vocabulary, Word, english, folded, other_languages

DateOrder = Literal["day-first", "month-first"]

_YEARS = range(1990, 2200)  # any other is a slip, or of another calendar
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_LONGEST = 200
_SERIAL = re.compile(r"(\d{5})(?:[.,](\d+))?")
_SERIAL_ZERO = datetime(1899, 12, 30)
_CLOCKS = [
    re.compile(pattern)
    for pattern in (
        r"(?:(?<=\d)t)?(?<!\d)(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?!\d)",
        r"(?<=[ ,])(\d\d?)\.(\d\d)()(?![\d.])",
        r"(?<![\d/.-])(\d\d?)()()(?= ?[ap] ?m\b)",
    )
]
_OFFSET = re.compile(r" ?(?:z|utc|gmt)? ?([+-])(\d\d?)(?::?(\d\d))?$| ?(?<![a-z])(?:z|utc|gmt)$")
_SLASHED = re.compile(r"(?<![\d/-])(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)(?![\d/-])")
_DOTTED = re.compile(r"(?<!\d)\d\d?\. ?\d\d?\. ?\d\d")
# Only here is a number of two digits surely a year: "Oct 9 17" may be at five o'clock.
_SHORT_YEAR = re.compile(r"(?<!\d)\d\d?([/.-]) ?\w+ ?\1 ?\d\d(?!\d)")
_ZONE_NAME = re.compile(r"\d(?:\s*[AaPp][Mm])?\s+(?!GMT$)([A-Z]{1,4}T)$")
_NOT_A_DATE = "is not a date such as 2026-10-05 23:59"


class _Refusal(Exception):
    """Its text completes a sentence about the date."""


def parse_time(
    text: str, zone: tzinfo | None, order: DateOrder | None = None, *, deadline: bool = False
) -> datetime:
    """The moment that `text` names, in `zone` unless it has an offset. Raises ValueError.

    A deadline without a time of day is the last minute of that day.
    """
    moment = parse_local_time(text, order, deadline=deadline)
    if moment.tzinfo is None and zone is None:
        raise ValueError(f'"{text}" needs a time zone: set "timezone" in the policy')
    return moment.replace(tzinfo=moment.tzinfo or zone)


def parse_local_time(
    text: str, order: DateOrder | None = None, *, deadline: bool = False
) -> datetime:
    """As `parse_time`, but without a zone unless `text` has an offset."""
    if name := _ZONE_NAME.search(text[:_LONGEST]):
        raise ValueError(f'"{text}": {name[1]} names several zones; leave it out or give an offset')
    try:
        day, clock = _read(folded(text), order)
        if clock is None and not deadline:
            raise _Refusal("has no time of day")
    except _Refusal as refusal:
        raise ValueError(f'"{text[:_LONGEST]}" {refusal}') from None
    return datetime.combine(day, time(23, 59) if clock is None else clock)


def evident_order(texts: Iterable[str]) -> DateOrder | None:
    """The order of a column of dates, where some entry such as 25/10/2026 gives it away."""
    pairs = [(int(m[1]), int(m[2])) for text in texts if (m := _SLASHED.search(text))]
    day_first, month_first = (any(pair[i] > 12 for pair in pairs) for i in (0, 1))
    if day_first == month_first:
        return None
    return "day-first" if day_first else "month-first"


def _read(text: str, order: DateOrder | None) -> tuple[date, time | None]:
    if len(text) > _LONGEST:
        raise _Refusal(_NOT_A_DATE)
    if serial := _SERIAL.fullmatch(text):
        return _from_serial(serial)
    if "midnight" in text:
        raise _Refusal("could be the day's start or its end: write 00:00 or 23:59")
    text = re.sub(r"\b(12(:00)? )?noon\b", "12:00", text)
    rest, clock = _take_clock(text)
    # The other languages take a second to load. Two months are Spanish: "mar, 3 nov" is a Tuesday.
    is_english = any(len(_values(words, "month")) < 2 for words in english().readings(rest))
    return _in_languages(rest, clock, order, [english()] if is_english else other_languages())


def _from_serial(serial: re.Match[str]) -> tuple[date, time | None]:
    """A spreadsheet counts days, and its fraction is the time of day."""
    seconds = round(float(f"0.{serial[2] or 0}") * 86400)
    moment = _SERIAL_ZERO + timedelta(days=int(serial[1]), seconds=seconds)
    if moment.year not in _YEARS:
        raise _Refusal(_NOT_A_DATE)
    return moment.date(), moment.time() if seconds else None


def _take_clock(text: str) -> tuple[str, time | None]:
    """The text without its clock and offset, and those as written, before any "pm" counts."""
    clock = next(filter(None, (pattern.search(text) for pattern in _CLOCKS)), None)
    if clock is None:
        return text, None
    before, after, zone = text[: clock.start()], text[clock.end() :], None
    try:
        offset = _OFFSET.search(after)
        if offset and not re.search(r"\d", after[: offset.start()]):
            shift = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
            after, zone = after[: offset.start()], timezone(-shift if offset[1] == "-" else shift)
        hour, minute, second = (int(part or 0) for part in clock.groups())
        return f"{before} {after}", time(hour, minute, second, tzinfo=zone)
    except ValueError:
        raise _Refusal(_NOT_A_DATE) from None


def _in_languages(
    text: str, clock: time | None, order: DateOrder | None, languages: Sequence[Vocabulary]
) -> tuple[date, time | None]:
    readings = {reading for language in languages for reading in language.readings(text)}
    if not readings:
        word = min((language.unknown(text) for language in languages), key=len).split()[0]
        raise _Refusal(f'{_NOT_A_DATE}: "{word.rstrip(",")}" is not understood')
    moments, refusals = set(), []
    for words in sorted(readings):
        try:
            moments.add((_date(words, text, order), _time_of_day(words, clock)))
        except _Refusal as refusal:
            refusals.append(refusal)
    if len(moments) > 1:
        # "listopada" is November in Polish and October in Croatian. A weekday would tell which.
        raise _Refusal("is another date in another language: write it as YYYY-MM-DD")
    if not moments:
        raise refusals[0]
    return moments.pop()


def _values(words: Sequence[Word], kind: str) -> list[int]:
    return [word.value for word in words if word.kind == kind]


def _time_of_day(words: Sequence[Word], clock: time | None) -> time | None:
    halves = _values(words, "half")
    if not halves:
        return clock
    if clock is None or len(halves) > 1 or (clock.hour > 12 and halves == [0]):
        raise _Refusal(_NOT_A_DATE)
    return clock.replace(hour=clock.hour % 12 + halves[0])


def _date(words: Sequence[Word], text: str, order: DateOrder | None) -> date:
    parts = [word for word in words if word.kind in ("number", "month")]
    has_year = any(part.digits == 4 for part in parts) or _SHORT_YEAR.search(text)
    if len(parts) in (2, 3) and not has_year:
        raise _Refusal(f"{_NOT_A_DATE}: it has no year")
    months = _values(parts, "month")
    if len(parts) != 3 or len(months) > 1 or parts[1].digits > 2:
        raise _Refusal(_NOT_A_DATE)
    if parts[0].digits == 4:
        orders = {"month-first"}
    elif months or _DOTTED.search(text):
        orders = {"day-first"}
    else:
        settled = order or evident_order([text])
        orders = {settled} if settled else {"day-first", "month-first"}
    days = set(filter(None, (_assembled(parts, each == "day-first") for each in orders)))
    if not days:
        raise _Refusal(_NOT_A_DATE)
    days = {day for day in days if set(_values(words, "weekday")) <= {day.weekday()}}
    if not days:
        raise _Refusal("does not fall on that day of the week")
    if len(days) > 1:
        raise _Refusal(
            "could be day first or month first: "
            'write it as YYYY-MM-DD, or set "dates: day-first" or "month-first" in the policy'
        )
    return days.pop()


def _assembled(parts: Sequence[Word], day_first: bool) -> date | None:
    from dateutil.parser import parse

    texts = [_MONTHS[p.value - 1] if p.kind == "month" else f"{p.value:02}" for p in parts]
    if max(part.digits for part in parts) < 4:
        texts[2] = f"20{texts[2]}"
    try:
        day = parse("/".join(texts), dayfirst=day_first).date()
    except (ValueError, OverflowError):
        return None
    # dateutil swaps day and month where they do not fit the order that it was given.
    numbers = [value for value in _values(parts, "number") if value != day.year]
    swapped = not _values(parts, "month") and numbers[0] != (day.day if day_first else day.month)
    return day if day.year in _YEARS and not swapped else None
