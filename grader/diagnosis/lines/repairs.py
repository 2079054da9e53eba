"""Patches that were found to help, and what is said of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from grader.diagnosis.lines.excerpts import location_of
from grader.model.edits import EditKind, Patch
from grader.model.result import Paragraph
from grader.wording.messages import Message, Text, message
from grader.wording.places import place

MOST_LINES = 3

_KINDS: dict[EditKind, Message] = {
    "sign": message("It is a change of sign."),
    "operator": message("It is a change of one arithmetic operator."),
    "product": message("It concerns `*`, which multiplies entries, and `@`, the matrix product."),
    "index": message("It is a change of one index."),
    "bound": message("It changes where a loop, a slice or an array starts or ends."),
    "name": message("It puts another name in one place."),
    "function": message("It calls another function in one place."),
    "transpose": message("It adds or removes a transpose."),
    "order": message("It puts things in another order."),
    "brackets": message("It moves or adds brackets."),
    "comparison": message("It changes a condition."),
    "extra": message("It takes away a term, a factor or a call."),
    "missing": message("It adds a term, a factor or a call."),
    "number": message("It gives a number another value."),
}


class Place(NamedTuple):
    file: str
    line: int
    kind: EditKind

    @property
    def location(self) -> str:
        return location_of(self.file, self.line)


class Repair(NamedTuple):
    patch: Patch
    places: tuple[Place, ...]
    rarity: float

    @property
    def locations(self) -> list[str]:
        return list(dict.fromkeys(each.location for each in self.places))

    def joined(self, other: Repair) -> Repair:
        rarity = self.rarity + other.rarity
        return Repair(self.patch + other.patch, self.places + other.places, rarity)

    def without(self, index: int) -> Repair:
        """Only where each place has one entry of the patch."""
        patch = self.patch[:index] + self.patch[index + 1 :]
        return Repair(patch, self.places[:index] + self.places[index + 1 :], self.rarity)


NO_EDIT = Repair((), (), 0.0)


class Finding(NamedTuple):
    repairs: Sequence[Repair]  # each does it alone; the likeliest first
    # A repair that falls short of making everything right is given alone, with what it does.
    some_entries: bool = False
    right_cases: tuple[int, int] | None = None  # and how many cases there are

    @property
    def locations(self) -> list[str]:
        every = [location for repair in self.repairs for location in repair.locations]
        return list(dict.fromkeys(every))[:MOST_LINES]

    @property
    def hint(self) -> Paragraph:
        first, *others = self.repairs
        said: Paragraph = [_claim(self), *_kinds(first)]
        for other in others:
            also = message("A change at {location} does that too.", location=_worded(other))
            said += [also, *_kinds(other)]
        return said


def _worded(repair: Repair) -> list[Text]:
    return [place(location) for location in repair.locations[:MOST_LINES]]


def _claim(finding: Finding) -> Message:
    repair = finding.repairs[0]
    shown = _worded(repair)
    if finding.right_cases:
        return message(
            "With a small change at {location}, {right} of the {total} practice cases are right.",
            location=shown,
            right=finding.right_cases[0],
            total=finding.right_cases[1],
        )
    if finding.some_entries:
        return message(
            "A small change at {location} makes some of the wrong entries right in every "
            "practice case, and spoils no other.",
            location=shown,
        )
    if len(repair.locations) > MOST_LINES:
        return message(
            "Small changes at {locations:comma} and elsewhere together make every practice case "
            "right.",
            locations=shown,
        )
    if len(repair.places) > 1:
        return message(
            "Small changes at {locations} together make every practice case right.", locations=shown
        )
    return message("A small change at {location} makes every practice case right.", location=shown)


def _kinds(repair: Repair) -> list[Message]:
    if len(repair.places) == 1:
        return [_KINDS[repair.places[0].kind]]
    if all(each.kind == "number" for each in repair.places):
        return [message("Each gives a number another value.")]
    return []
