"""The units in which a student's code takes and gives lengths and angles.

Tasks, the judge and the diagnosis work in metres and radians. Values are converted at two points:
inputs in `grader.tasks.arguments.as_passed`, and answers in `grader.compare.reading.read_values`.
"""

from __future__ import annotations

import math
from typing import Literal

from msgspec import Struct

from grader.wording.messages import Message, Text, message

Length = Literal["m", "cm", "mm"]
Angle = Literal["rad", "deg"]

PER_METRE: dict[Length, float] = {"m": 1.0, "cm": 100.0, "mm": 1000.0}
# Translators: the names of units always follow "in", as in "a length in metres".
METRES, RADIANS, DEGREES = message("metres"), message("radians"), message("degrees")
_NAMES = {"m": METRES, "cm": message("centimetres"), "mm": message("millimetres")}
_SYMBOLS = ("{length}/s", "{length}/s²", "N·{length}", "{angle}/s", "{angle}/s²")


class Units(Struct, frozen=True):
    length: Length = "m"
    angle: Angle = "rad"

    @property
    def per_metre(self) -> float:
        return PER_METRE[self.length]

    @property
    def per_radian(self) -> float:
        return 180 / math.pi if self.angle == "deg" else 1.0

    @property
    def length_name(self) -> Message:
        return _NAMES[self.length]

    def others(self) -> dict[float, Message]:
        """The other units of length, each by how many of it make one of these."""
        return {n / self.per_metre: _NAMES[u] for u, n in PER_METRE.items() if u != self.length}

    def length_text(self, metres: float) -> str:
        """To four digits. Metres go without saying, as they do in a chain.

        >>> Units().length_text(0.05351), Units("mm").length_text(0.05351)
        ('0.05351', '53.51 mm')
        """
        import numpy as np  # here, since reports import this module and need no numpy

        value = metres * self.per_metre + 0.0
        digits = np.format_float_positional(value, 4, fractional=False, trim="-")
        return digits if self.length == "m" else f"{digits} {self.length}"

    def reworded(self, text: Text) -> Text:
        """With these units wherever a value of the message is METRES, RADIANS or such as "m/s".

        >>> print(Units("mm").reworded(message("a length in {length}", length=METRES)))
        a length in millimetres
        """
        if self == SI:
            return text
        own: dict[Text, Text] = {
            form.format(length="m", angle="rad"): form.format(length=self.length, angle=self.angle)
            for form in _SYMBOLS
        }
        own |= {METRES: self.length_name, RADIANS: DEGREES if self.angle == "deg" else RADIANS}
        return with_values_replaced(text, own)


SI = Units()


def with_values_replaced(text: Text, replacements: dict[Text, Text]) -> Text:
    """At any depth of a message."""
    if text in replacements or isinstance(text, str):
        return replacements.get(text, text)
    values = dict(text.values)
    for name, value in values.items():
        if isinstance(value, tuple):
            values[name] = tuple(with_values_replaced(item, replacements) for item in value)
        elif isinstance(value, str | Message):
            values[name] = with_values_replaced(value, replacements)
    return Message(text.id, values, text.plural)
