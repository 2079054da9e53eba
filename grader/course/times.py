"""Dates and times as people type them and as Moodle writes them in any language."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from typing import Literal, NamedTuple

DateOrder = Literal["day-first", "month-first"]

_LANGUAGES = (
    "af ar bg bn bs ca cs cy da de el es et eu fa fi fr ga gl he hi hr hu hy id is it ka kk "
    "lt lv mk ms nb nl nn pl pt ro ru sk sl sq sr sr_Latn sv sw ta th tr uk ur"
)
_ENGLISH = "january february march april may june july august september october november december"
_CLOCK = re.compile(
    r"(?<!\d)(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?(?!\d)"
    r"(?P<zone>\s*(?:z|utc|gmt)?\s*[+-]\d\d(?::?\d\d)?$|\s*(?:z|utc|gmt)$)?"
)
_DOTTED_CLOCK = re.compile(r"(?<=\s)(\d\d?)\.(\d\d)$")
_AFTERNOON = re.compile(r"(?<![^\W\d])(p\.? ?m|μ\.?μ|م)(?!\w)|下午|午後|오후")
_MORNING = re.compile(r"(?<![^\W\d])(a\.? ?m|π\.?μ|ص)(?!\w)|上午|午前|오전")
_SLASHED = re.compile(r"(?<![\d/-])(\d\d?)[/-](\d\d?)[/-](\d{4}|\d\d)(?![\d/-])")
_ZONE_NAME = re.compile(r"\d\d(?:\s*[AaPp][Mm])?\s+(?![AP]M$|UTC$|GMT$)([A-Z]{1,4}T)$")


class _Language(NamedTuple):
    months: dict[str, int]
    weekdays: list[str]


def parse_time(
    text: str, zone: tzinfo | None, order: DateOrder | None = None, *, deadline: bool = False
) -> datetime:
    """The moment that `text` names, in `zone` unless it has an offset. Raises ValueError.

    A deadline without a time of day is the last minute of that day.
    """
    if name := _ZONE_NAME.search(text):
        raise ValueError(f'"{text}": {name[1]} names several zones; leave it out or give an offset')
    words = unicodedata.normalize("NFKC", text).casefold().strip()
    words = _DOTTED_CLOCK.sub(r"\1:\2", words)
    clock = _CLOCK.search(words)
    if clock is None and not deadline:
        raise ValueError(f'"{text}" has no time of day')
    if clock and clock["zone"]:
        zone = _offset(clock["zone"])
    if zone is None:
        raise ValueError(f'"{text}" needs a time zone: set "timezone" in the policy')
    rest = f"{words[: clock.start()]} {words[clock.end() :]}" if clock else words
    try:
        day = _date(rest, order)
        return datetime.combine(day, _time_of_day(clock, rest) if clock else time(23, 59), zone)
    except _UnclearOrder:
        raise ValueError(
            f'"{text}" could be day first or month first: '
            'write it as YYYY-MM-DD, or set "dates: day-first" or "month-first" in the policy'
        ) from None
    except (ValueError, OverflowError):
        raise ValueError(f'"{text}" is not a date such as 2026-10-05 23:59') from None


def evident_order(texts: Iterable[str]) -> DateOrder | None:
    """The order of a column of dates, where some entry such as 25/10/2026 gives it away."""
    pairs = [(int(m[1]), int(m[2])) for text in texts if (m := _SLASHED.search(text))]
    day_first, month_first = (any(pair[i] > 12 for pair in pairs) for i in (0, 1))
    if day_first == month_first:
        return None
    return "day-first" if day_first else "month-first"


def describe_duration(duration: timedelta) -> str:
    days, minutes = divmod(-(-int(duration.total_seconds()) // 60), 24 * 60)
    counts = {"day": days, "hour": minutes // 60, "minute": minutes % 60}
    return " ".join(f"{n} {unit}{'s' * (n != 1)}" for unit, n in counts.items() if n)


class _UnclearOrder(Exception):
    pass


def _offset(text: str) -> tzinfo:
    match = re.search(r"([+-])(\d\d):?(\d\d)?", text)
    if match is None:
        return timezone.utc
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return timezone(-offset if match[1] == "-" else offset)


def _time_of_day(clock: re.Match[str], rest: str) -> time:
    hour = int(clock["hour"])
    if hour < 12 and _AFTERNOON.search(rest):
        hour += 12
    elif hour == 12 and _MORNING.search(rest):
        hour = 0
    return time(hour, int(clock["minute"]), int(clock["second"] or 0))


def _date(text: str, order: DateOrder | None) -> date:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if len(numbers) == 2:
        day, year = numbers[::-1] if numbers[0] > 31 else numbers
        return _with_named_month(text, _full_year(year), day)
    first, second, third = numbers
    if first > 999:
        return date(_full_year(first), second, third)
    if _SLASHED.search(text) and order is None:
        order = evident_order([text])
        if order is None and first != second:
            raise _UnclearOrder
    if order == "month-first" and _SLASHED.search(text):
        first, second = second, first
    return date(_full_year(third), second, first)


def _full_year(year: int) -> int:
    """Refuses the years of other calendars."""
    if not (year < 100 or 1990 < year < 2200):
        raise ValueError(year)
    return year + 2000 if year < 100 else year


def _with_named_month(text: str, year: int, day: int) -> date:
    words = set(re.split(r"[\s\d,.،/()-]+", text))
    for number, name in enumerate(_ENGLISH.split(), 1):
        if any(len(word) >= 3 and name.startswith(word) for word in words - {"mar"}):
            return date(year, number, day)
    readings = [
        (month, language)
        for language in _languages()
        for word in words
        if (month := language.months.get(word))
    ]
    if len({month for month, _ in readings}) > 1:
        # "listopada" is November in Polish and October in Croatian: the weekday tells which.
        readings = [
            (month, language)
            for month, language in readings
            if any(name in text for name in language.weekdays)
        ]
    [month] = {month for month, _ in readings} or ({3} if "mar" in words else set())
    return date(year, month, day)


@cache
def _languages() -> list[_Language]:
    from babel import Locale

    def folded(name: str) -> str:
        return unicodedata.normalize("NFKC", name).casefold().rstrip(".")

    return [
        _Language(
            {
                # Catalan has "d’octubre" and "de març"; Hebrew prefixes a preposition.
                prefix + folded(name).split()[-1]: number
                for context in ("format", "stand-alone")
                for number, name in locale.months[context]["wide"].items()
                for prefix in ("", "ב")
            },
            [folded(name) for name in locale.days["format"]["wide"].values()],
        )
        for locale in map(Locale.parse, _LANGUAGES.split())
    ]
