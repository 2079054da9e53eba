"""Text for students: a whole sentence and its values, worded only when a report is written.

The student's process builds messages too, so this module imports nothing heavy.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

# Less than str.format allows, since a template may come from a .po file or a student's process.
PLACEHOLDER = re.compile(r"\{(\w+)(?::(or|comma|g|\.\d[efg]))?\}")


@dataclass(frozen=True)
class Message:
    """`id` is the English template, by which gettext finds the translation.

    A tuple among the values is a list: `{names}` gives "a, b and c", `{names:or}` "a, b or c",
    and `{names:comma}` "a, b, c". A number may have a format, as in `{size:.4g}`.

    >>> print(message("{names} act as {size:.2g}.", names=["l1", "l2"], size=0.4321))
    l1 and l2 act as 0.43.
    """

    id: str
    values: dict[str, str | int | float | Message | tuple[str | Message, ...]] = field(
        default_factory=dict, hash=False
    )
    plural: str = ""  # the English template where the value `count` is not 1

    def __str__(self) -> str:
        """In English, for the staff. What students read goes through `Language.say`."""
        return fill(self, english)


Text = str | Message  # a plain string is code, a name or an instructor's own words
Value = Text | float | Iterable[Text]


def message(template: str, /, **values: Value) -> Message:
    """`template` must be a literal, so that Babel can extract it."""
    return Message(template, {name: _stored(value) for name, value in values.items()})


def counted(singular: str, plural: str, count: int, /, **values: Value) -> Message:
    """A message whose form depends on `count`, which it may quote as `{count}`.

    >>> print(counted("{count} case fails.", "{count} cases fail.", 3))
    3 cases fail.
    """
    stored = {name: _stored(value) for name, value in values.items()}
    return Message(singular, {"count": _stored(count), **stored}, plural)


def _stored(value: Value) -> str | int | float | Message | tuple[Text, ...]:
    if isinstance(value, str | Message):
        return value
    if isinstance(value, Iterable):
        return tuple(value)
    return int(value) if hasattr(value, "__index__") else float(value)  # not numpy's own types


def english(text: Message) -> str:
    return text.plural if text.plural and text.values.get("count") != 1 else text.id


def fill(
    text: Message, template_of: Callable[[Message], str], quote: Callable[[str], str] = str
) -> str:
    """The template with its values in place. `quote` wraps each that is not a message itself."""

    def worded(value: object, style: str) -> str:
        if isinstance(value, Message):
            return fill(value, template_of, quote)
        if isinstance(value, tuple):
            return _listed([worded(item, "") for item in value], style, template_of)
        if isinstance(value, int | float) and style not in ("or", "comma"):
            return quote(format(value, style))
        return quote(str(value))

    def replacement(placeholder: re.Match[str]) -> str:
        name, style = placeholder.groups("")
        return worded(text.values[name], style) if name in text.values else placeholder[0]

    return PLACEHOLDER.sub(replacement, template_of(text))


def _listed(items: list[str], style: str, template_of: Callable[[Message], str]) -> str:
    if style == "comma" or len(items) < 2:
        return ", ".join(items)
    others, last = ", ".join(items[:-1]), items[-1]
    if style == "or":
        return fill(message("{others} or {last}", others=others, last=last), template_of)
    return fill(message("{others} and {last}", others=others, last=last), template_of)
