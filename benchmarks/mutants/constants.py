"""Wrong constants of the robot: which numbers of a solution they are, and how they go wrong.

A comment `# robot: m rad - zero:deg` gives the unit of each number on its line, subscripts aside;
`-` skips one. `zero:` marks a joint's zero. `point:` marks a coordinate of a point on a screw axis,
which changes the link before that joint and the link after it. In a URDF, every number of an
`<origin>` is a constant.
"""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from benchmarks.mutants.mutant import Mutation, Source
from benchmarks.mutants.subjects import MARK, Subject

UNITS = {"m": 1.0, "mm": 0.001, "rad": 1.0, "deg": math.pi / 180}
LEAST_CHANGE = 0.002  # in metres or radians: some times the grader's tolerance
# A table is mostly zeros, but most slips are in the numbers that were measured and typed.
WEIGHT_OF_ZERO = 0.15


@dataclass(frozen=True, kw_only=True)
class Constant:
    file: str
    line: int
    start: int
    end: int
    unit: str
    role: str  # "zero", "point", "origin" or ""
    value: float  # in metres or radians

    @property
    def is_angle(self) -> bool:
        return self.unit in ("rad", "deg")

    @property
    def weight(self) -> float:
        return 1.0 if self.value else WEIGHT_OF_ZERO


@dataclass(frozen=True, kw_only=True)
class WrongConstant(Mutation):
    constant: Constant
    value: float

    @property
    def change(self) -> float:
        return self.value - self.constant.value


def constants_of(subject: Subject) -> list[Constant]:
    found: list[Constant] = []
    for name, text in subject.files.items():
        if name.endswith(".urdf"):
            found += _in_urdf(name, text)
        else:
            found += _in_python(Source(name, text), subject.marked_files[name])
    return found


def _in_urdf(name: str, text: str) -> Iterator[Constant]:
    for origin in re.finditer(r"<origin [^>]*>", text):
        for attribute in re.compile(r'(xyz|rpy)="([^"]*)"').finditer(text, *origin.span()):
            for number in re.compile(r"\S+").finditer(text, *attribute.span(2)):
                yield Constant(
                    file=name,
                    line=text.count("\n", 0, number.start()) + 1,
                    start=number.start(),
                    end=number.end(),
                    unit="m" if attribute[1] == "xyz" else "rad",
                    role="origin",
                    value=float(number[0]),
                )


def _in_python(source: Source, marked: str) -> Iterator[Constant]:
    numbers = sorted(_numbers(source.tree), key=lambda found: source.span(found[0]))
    for line, text in enumerate(marked.splitlines(), start=1):
        if not (mark := MARK.search(text)):
            continue
        on_line = [found for found in numbers if found[0].lineno == line]
        for (node, value), word in zip(on_line, mark[1].split(), strict=True):
            if word == "-":
                continue
            role, _, unit = word.rpartition(":")
            start, end = source.span(node)
            yield Constant(
                file=source.name,
                line=line,
                start=start,
                end=end,
                unit=unit,
                role=role,
                value=value * UNITS[unit],
            )


def _numbers(node: ast.AST) -> Iterator[tuple[ast.expr, float]]:
    """The largest expressions that are plain numbers, such as `-np.pi / 2`."""
    if isinstance(node, ast.expr):
        code = ast.unparse(node).replace("np.pi", "pi")
        if re.fullmatch(r"(pi|[-+*/. \d])+", code):
            yield node, float(eval(code, {"pi": math.pi}))
            return
    if not isinstance(node, ast.Subscript):
        for child in ast.iter_child_nodes(node):
            yield from _numbers(child)


def spoil(constant: Constant, others: list[Constant], random: Random) -> WrongConstant:
    """The constant with another value, which differs by enough to be wrong."""
    scale = UNITS[constant.unit]
    while True:
        ways = (
            _angles(constant, random) if constant.is_angle else _lengths(constant, others, random)
        )
        kind = random.choice(sorted(ways))
        written = round(ways[kind] / scale, 7) + 0.0
        if size_of(written * scale - constant.value, constant.is_angle) >= LEAST_CHANGE:
            return WrongConstant(
                kind=kind,
                file=constant.file,
                start=constant.start,
                end=constant.end,
                text=f"{written:.8g}",
                lines=(constant.line,),
                constant=constant,
                value=written * scale,
            )


def size_of(change: float, is_angle: bool) -> float:
    return abs(math.remainder(change, math.tau) if is_angle else change)


def _lengths(constant: Constant, others: list[Constant], random: Random) -> dict[str, float]:
    value = constant.value
    if not value:
        lengths = [other.value for other in others if other.value and not other.is_angle]
        return {"length where none is": random.choice(lengths)}
    factor = 1 + random.choice([-1, 1]) * random.uniform(0.03, 0.5)
    return {
        "length mistyped": _mistyped(value, random),
        "length off by 3% to 50%": round(value * factor, 3),
        "length negated": -value,
        "length zero": 0.0,
    }


def _angles(constant: Constant, random: Random) -> dict[str, float]:
    value = constant.value
    return {
        "angle off by a quarter turn": value + random.choice([-1, 1]) * math.pi / 2,
        "angle arbitrary": value + math.radians(random.randint(-80, 80)),
        "angle negated": -value,
        "angle zero": 0.0,
    }


def _mistyped(value: float, random: Random) -> float:
    """With one digit replaced, or two neighbours exchanged."""
    digits = list(f"{abs(value):.6g}")
    first = next(at for at, digit in enumerate(digits) if digit in "123456789")
    at = random.choice([at for at in range(first, len(digits)) if digits[at] != "."])
    if random.random() < 0.5 and digits[at - 1] != "." and at > 0:
        digits[at - 1], digits[at] = digits[at], digits[at - 1]
    else:
        digits[at] = random.choice("0123456789")
    return math.copysign(float("".join(digits)), value)
