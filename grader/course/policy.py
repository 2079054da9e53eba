"""The instructor's policy file: the due date, and what lateness and absence cost."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from grader.course.tables import parse_number, read_bytes, tidy
from grader.course.times import DateOrder, parse_time
from grader.errors import suggestion
from grader.files.problems import Place
from grader.files.text import decode_text
from grader.files.yaml_tree import read_yaml

_Readers = dict[str, Callable[[str], object]]

POLICY_FORMAT = 1
_FARTHEST_FROM_DUE = timedelta(days=330)  # short of a year, to catch last year's date
_SECONDS = {"minute": 60, "hour": 3600, "day": 86400, "week": 604800}


@dataclass(frozen=True)
class Amount:
    value: float
    is_percent: bool

    def points(self, whole: float) -> float:
        return whole * self.value / 100 if self.is_percent else self.value


@dataclass(frozen=True, kw_only=True)
class LateRule:
    penalty: Amount = Amount(0, False)
    per: timedelta | None = None  # None charges the penalty once
    of: str = "maximum"  # what a percentage is taken of
    at_most: Amount | None = None
    grace: timedelta = timedelta(0)
    zero_after: timedelta | None = None
    untimed: str = "hold"  # or "least": charge work without a time the least that could be due

    @property
    def charges(self) -> bool:
        return bool(self.penalty.value) or self.zero_after is not None

    @property
    def is_flat(self) -> bool:
        """Whether all late work costs the same, however late it is."""
        return self.per is None and self.zero_after is None and not self.grace

    def cost(self, late_by: timedelta | None, score: float, max_score: float) -> float:
        """Points lost. Where nobody knows how late it was, that is the least that could be due."""
        if late_by is not None and self.zero_after is not None and late_by > self.zero_after:
            return score
        periods = math.ceil(late_by / self.per) if late_by and self.per else 1
        whole = max_score if self.of == "maximum" else score
        most = self.at_most.points(whole) if self.at_most else score
        return round(min(periods * self.penalty.points(whole), most, score), 2)


@dataclass(frozen=True, kw_only=True)
class Policy:
    due: datetime | None = None
    timezone: tzinfo | None = None
    dates: DateOrder | None = None
    late: LateRule = field(default_factory=LateRule)
    missing: str = "blank"
    teams: bool | None = None  # None leaves it to the download

    @property
    def minds_time(self) -> bool:
        return self.due is not None or self.late.charges

    def time(self, text: str, order: DateOrder | None, *, deadline: bool = False) -> datetime:
        """A time from a table whose other dates show `order`. Raises ValueError."""
        moment = parse_time(text, self.timezone, self.dates or order, deadline=deadline)
        if self.due and abs(moment - self.due) > _FARTHEST_FROM_DUE:
            raise ValueError(
                f'"{text}" is {moment:%Y-%m-%d}, far from the due date. Check its year'
            )
        return moment


def read_policy(path: Path) -> Policy:
    place = Place(str(path))
    document = read_yaml(re.sub("[\t\u00a0]", " ", decode_text(read_bytes(path))), place)
    place.raise_problems()
    readers: _Readers = {
        "format": _format,
        "timezone": _zone,
        "dates": _choice("day-first", "month-first"),
        "missing": _choice("blank", "zero"),
        "teams": _yes_or_no,
    }
    top = _section(document, place, (*readers, "due", "late"))
    values = _read(top, place, readers)
    place.raise_problems()
    values.pop("format", None)
    zone, order = values.get("timezone"), values.get("dates")
    values |= _read(top, place, {"due": lambda text: parse_time(text, zone, order, deadline=True)})
    if "late" in top:
        readers = {
            "penalty": _amount,
            "per": _period,
            "of": _choice("maximum", "score"),
            "at_most": _amount,
            "grace": _duration,
            "zero_after": _duration,
            "untimed": _choice("hold", "least"),
        }
        late = _section(top["late"], place / "late", tuple(readers))
        values["late"] = LateRule(**_read(late, place / "late", readers))
    place.raise_problems()
    return Policy(**values)


def _section(written: object, place: Place, keys: tuple[str, ...]) -> dict[str, object]:
    """A mapping's values, under the usual spelling of their keys."""
    if not isinstance(written, dict):
        place.report(f'expected "key: value" lines, from: {", ".join(keys)}')
        return {}
    section = {}
    for key, value in written.items():
        name = re.sub(r"[ -]", "_", tidy(key).lower()).replace("time_zone", "timezone")
        if name not in keys:
            (place / key).report(f'unknown key "{key}".{suggestion(name, keys, else_list=True)}')
        elif name in section:
            (place / key).report(f'"{name}" is given twice')
        else:
            place.respell(key, name)
            section[name] = value
    return section


def _read(section: dict[str, object], place: Place, readers: _Readers) -> dict[str, Any]:
    values = {}
    for name, reader in readers.items():
        if name not in section:
            continue
        text = section[name]
        try:
            if not isinstance(text, str):
                raise ValueError("expected one value")
            values[name] = reader(tidy(text))
        except ValueError as error:
            (place / name).report(f"{name}: {error}")
    return values


def _yes_or_no(text: str) -> bool:
    return _choice("true", "false", "yes", "no")(text) in ("true", "yes")


def _format(text: str) -> int:
    if parse_number(text) != POLICY_FORMAT:
        raise ValueError(f'this kinegrade reads format {POLICY_FORMAT}, not "{text}"')
    return POLICY_FORMAT


def _choice(*choices: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f'"{text}" is not {" or ".join(choices)}')
        return text.lower()

    return read


def _zone(text: str) -> tzinfo:
    names = {name.lower(): name for name in available_timezones()}
    name = names.get(text.lower().replace(" ", "_"))
    if name is None:
        hint = suggestion(text, names.values())
        raise ValueError(f'"{text}" is not a zone such as Europe/Prague.{hint}')
    return ZoneInfo(name)


def _amount(text: str) -> Amount:
    match = re.fullmatch(r"([\d.,]+)\s*(%|points?)", text.lower())
    value = parse_number(match[1]) if match else None
    if match is None or value is None or (match[2] == "%" and value > 100):
        raise ValueError(f'"{text}" is not an amount such as 10% or 2 points')
    return Amount(value, match[2] == "%")


def _duration(text: str) -> timedelta:
    match = re.fullmatch(r"([\d.,]{0,6})\s*(min|minute|h|hour|d|day|week)s?", text.lower())
    count = parse_number(match[1] or "1") if match else None
    if text == "0":
        return timedelta(0)
    if match is None or count is None:
        raise ValueError(f'"{text}" is not a length of time such as 15 minutes or 2 days')
    unit = next(name for name in _SECONDS if name.startswith(match[2]))
    return timedelta(seconds=count * _SECONDS[unit])


def _period(text: str) -> timedelta:
    if not (period := _duration(text)):
        raise ValueError("it must be longer than 0")
    return period
