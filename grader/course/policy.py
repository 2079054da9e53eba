"""The instructor's policy file: the due date, and what lateness and absence cost."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import yaml

from grader.course.tables import parse_number, read_text, tidy
from grader.course.times import DateOrder, parse_time
from grader.errors import InputError, suggestion

POLICY_FORMAT = 1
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


def read_policy(path: Path) -> Policy:
    try:
        root = yaml.compose(re.sub("[\t\u00a0]", " ", read_text(path)), Loader=yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or "it has a control character"
        raise InputError(f"{path}:{mark.line + 1 if mark else 1}: not YAML: {cause}.") from error
    top = _Section(path, root, ("format", "due", "timezone", "dates", "late", "missing"))
    top.read({"format": _format})
    values = top.read(
        {
            "timezone": _zone,
            "dates": _choice("day-first", "month-first"),
            "missing": _choice("blank", "zero"),
        }
    )
    zone, order = values.get("timezone"), values.get("dates")
    values |= top.read({"due": lambda text: parse_time(text, zone, order, deadline=True)})
    if "late" in top.nodes:
        readers: dict[str, Callable[[str], Any]] = {
            "penalty": _amount,
            "per": _period,
            "of": _choice("maximum", "score"),
            "at_most": _amount,
            "grace": _duration,
            "zero_after": _duration,
        }
        values["late"] = LateRule(**_Section(path, top.nodes["late"], tuple(readers)).read(readers))
    return Policy(**values)


class _Section:
    """A mapping whose values are read as text, so that YAML's guesses at types play no part."""

    def __init__(self, path: Path, node: yaml.Node | None, keys: tuple[str, ...]) -> None:
        self.path = path
        self.nodes: dict[str, yaml.Node] = {}
        if not isinstance(node, yaml.MappingNode):
            raise self._error(node, f'expected "key: value" lines, from: {", ".join(keys)}')
        for key, value in node.value:
            name = re.sub(r"[ -]", "_", tidy(str(key.value)).lower()).replace("time_z", "timez")
            if name not in keys:
                hint = suggestion(name, keys, else_list=True)
                raise InputError(f'{self._place(key)}: unknown key "{key.value}".{hint}')
            if name in self.nodes:
                raise self._error(key, f'"{name}" is given twice')
            self.nodes[name] = value

    def read(self, readers: dict[str, Callable[[str], Any]]) -> dict[str, Any]:
        values = {}
        for name in readers:
            if (node := self.nodes.get(name)) is None:
                continue
            if not isinstance(node, yaml.ScalarNode):
                raise self._error(node, f"{name}: expected one value")
            try:
                values[name] = readers[name](tidy(node.value))
            except ValueError as error:
                raise self._error(node, f"{name}: {error}") from error
        return values

    def _place(self, node: yaml.Node | None) -> str:
        return f"{self.path}:{node.start_mark.line + 1 if node else 1}"

    def _error(self, node: yaml.Node | None, cause: str) -> InputError:
        return InputError(f"{self._place(node)}: {cause}{'' if cause[-1] in '.?' else '.'}")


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
