"""Turns the text of a spec into the types of its schema, one key at a time."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from grader.errors import suggestion
from grader.files.problems import Place
from reference.errors import ModelError
from reference.expression import Expression

S = TypeVar("S", bound=msgspec.Struct)

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


class Invalid(Exception):
    """A value that does not fit its key; the message completes a sentence about the key."""


def shown(value: Any) -> str:
    if isinstance(value, str):
        return f'"{value[:60]}"'
    return "nothing" if value is None else "a list" if isinstance(value, list) else "a mapping"


def number(value: Any, known: Mapping[str, float] | None = None) -> float:
    if not isinstance(value, str):
        raise Invalid(f"must be a number, not {shown(value)}")
    if "," in value:
        raise Invalid(f"must be a number, not {shown(value)}. Decimals take a point")
    try:
        expression = Expression.parse(value)
        if unknown := expression.names - set(known or ()):
            name = min(unknown)
            raise Invalid(
                f"must be a number, and {shown(name)} is none." + suggestion(name, known or ["pi"])
            )
        return float(expression.evaluate(known))
    except ModelError as error:
        raise Invalid(f"must be a number: {error}") from None


def whole_number(value: Any) -> int:
    result = number(value)
    if not result.is_integer():
        raise Invalid(f"must be a whole number, not {shown(value)}")
    return int(result)


def _folded(word: str) -> str:
    return word.casefold().replace("-", "_").replace(" ", "_")


def match(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` spells, whatever its letter case and hyphens."""
    choices = list(choices)
    return (
        word if word in choices else next((c for c in choices if _folded(c) == _folded(word)), None)
    )


def choice(value: Any, choices: Sequence[str]) -> str:
    found = match(value, choices) if isinstance(value, str) else None
    if found is None:
        hint = suggestion(value if isinstance(value, str) else "", choices, else_list=True)
        raise Invalid(f"cannot be {shown(value)}.{hint}")
    return found


def _bounded(value: float, kind: inspect.FloatType | inspect.IntType) -> float:
    if kind.gt is not None and value <= kind.gt:
        raise Invalid(f"must be above {kind.gt:g}, not {value:g}")
    if kind.ge is not None and value < kind.ge:
        raise Invalid(f"must be at least {kind.ge:g}, not {value:g}")
    if kind.le is not None and value > kind.le:
        raise Invalid(f"must be at most {kind.le:g}, not {value:g}")
    return value


def _bare(kind: inspect.Type) -> inspect.Type:
    """Without its description, and without the None of an optional key."""
    if isinstance(kind, inspect.Metadata):
        return _bare(kind.type)
    if isinstance(kind, inspect.UnionType) and kind.includes_none and len(kind.types) == 2:
        return next(t for t in kind.types if not isinstance(t, inspect.NoneType))
    return kind


def _convert(value: Any, described: inspect.Type, annotation: Any) -> Any:
    kind = _bare(described)
    if isinstance(kind, inspect.FloatType):
        return _bounded(number(value), kind)
    if isinstance(kind, inspect.IntType):
        return _bounded(whole_number(value), kind)
    if isinstance(kind, inspect.BoolType):
        return _TRUTH[choice(value, list(_TRUTH))]
    if isinstance(kind, inspect.LiteralType):
        return choice(value, [str(option) for option in kind.values])
    # Sections with keys of their own are read by their own modules, which need their lines.
    if isinstance(kind, inspect.StructType):
        return value
    if isinstance(kind, inspect.ListType) and isinstance(kind.item_type, inspect.StructType):
        annotation = list
    if isinstance(kind, inspect.DictType) and isinstance(kind.value_type, inspect.StructType):
        annotation = dict
    try:
        return msgspec.convert(value, annotation)
    except msgspec.ValidationError:
        extra = described.extra if isinstance(described, inspect.Metadata) else None
        plain = {inspect.StrType: "text", inspect.DictType: "a mapping of names"}
        expects = (extra or {}).get("expects") or plain.get(type(kind), "a list")
        raise Invalid(f"must be {expects}") from None


@cache
def _fields(keys: type[msgspec.Struct]) -> dict[str, tuple[inspect.Field, Any]]:
    info = inspect.type_info(keys)
    annotations = {field.name: field.type for field in msgspec.structs.fields(keys)}
    fields = info.fields if isinstance(info, inspect.StructType) else ()
    return {field.name: (field, annotations[field.name]) for field in fields}


def read_keys(
    keys: type[S], data: Any, place: Place, others: dict[str, Any] | None = None
) -> tuple[S, set[str]]:
    """The keys of one section, and which of them are unusable, with every problem reported.

    Unknown keys go into `others` where that is given. An unusable key has its default, or None.
    """
    fields = _fields(keys)
    values: dict[str, Any] = {}
    unusable: set[str] = set()
    if not isinstance(data, dict):
        place.report(f"expected keys such as {', '.join(list(fields)[:3])}, not {shown(data)}")
        data, unusable = {}, set(fields)
    for written, value in data.items():
        name = match(written, fields)
        if name is None and others is not None:
            others[written] = value
        elif name is None:
            (place / written).report(unknown_key(written, value, fields))
        elif name in values:
            (place / written).report(f'"{name}" is given twice')
        elif value is not None:
            if name != written:
                place.respell(written, name)
            try:
                values[name] = _convert(value, fields[name][0].type, fields[name][1])
            except Invalid as error:
                (place / name).report(f"{name} {error}")
                unusable.add(name)
    for name, (field, _) in fields.items():
        if field.required and name not in values:
            if name not in unusable:
                place.report(f'"{name}" is missing')
            values[name] = None
            unusable.add(name)
    return keys(**values), unusable


def unknown_key(key: str, value: Any, known: Iterable[str]) -> str:
    if value is None and ":" in key:
        return f'"{key}" needs a space after its colon'
    if value is None:
        return (
            f'"{key}" stands alone. Inside {{...}}, text with a comma needs quotes, and '
            "decimals take a point"
        )
    return f'there is no key "{key}".{suggestion(key, known, else_list=True)}'
