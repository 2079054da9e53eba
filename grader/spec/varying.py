"""`each` and `one_of`: the values of a spec that differ by student, and how they are dealt.

Published bundles depend on the dealing, so it must give the same variants in every release.
"""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from grader.files.problems import Path, Place
from grader.spec.fields import Invalid, match, number, read_keys
from grader.spec.schema import SPEC_FORMAT, AssignmentKeys

_MOST_VALUES = 10_000  # of one `each`
_LEAST_STEPS = 10  # that a range is divided into, where the spec gives no step
_PATIENCE = 300  # deals in a row that bring nothing new, before the next best will do
_SECTIONS_OF_NAMES = ("robots", "mechanisms", "params", "joints", "rubric")  # one may be "each"

Picks = Mapping[Path, int]  # a variant: for each choice, the index of its option


@dataclass(frozen=True)
class Choice:
    path: Path  # in the spec as it is written
    options: Sequence[Any]
    is_range: bool  # `each`, and not `one_of`

    @property
    def words(self) -> list[str]:
        """Such as ["arm", "l1"]. Positions in a list count from 1."""
        return [
            str(key + 1) if isinstance(key, int) else key
            for before, key in zip(self.path, self.path[1:], strict=False)
            if "one_of" not in (before, key) and key != "params"
        ]

    def value(self, index: int) -> float | None:
        """The option as a number, if it is one."""
        try:
            return number(self.options[index])
        except Invalid:
            return None


@dataclass(frozen=True)
class Variation:
    """All that differs by student. It is empty in a spec without `variants`."""

    choices: Sequence[Choice] = ()
    variants: Sequence[Picks] = ()
    wanted: int = 0  # the spec may allow fewer than it asks for

    def covering(self) -> list[int]:
        """The numbers of a few variants that have every `one_of` option between them."""
        lists = {choice.path for choice in self.choices if not choice.is_range}
        first_with: dict[tuple[Path, int], int] = {}
        for variant, picks in enumerate(self.variants, 1):
            for path in lists & picks.keys():
                first_with.setdefault((path, picks[path]), variant)
        return sorted({1, *first_with.values()})

    def named(self, variant: int) -> dict[str, tuple[Choice, int]]:
        """A variant's picks, as `l1`, or as `arm_l1` where several choices are called `l1`."""
        places = {tuple(choice.words) for choice in self.choices}
        short_names = [words[1:] or words for words in places]
        picks, named = self.variants[variant - 1], {}
        for choice in self.choices:
            words = tuple(choice.words)
            if short_names.count(words[1:]) == 1:
                words = words[1:]
            if choice.path in picks:
                named[re.sub(r"\W|^(?=\d)", "_", "_".join(words))] = choice, picks[choice.path]
        return named

    def described(self, variant: int) -> dict[str, str]:
        """Each pick as the spec writes it, or as its position where it is a table."""
        texts = {}
        for name, (choice, index) in self.named(variant).items():
            option = choice.options[index]
            texts[name] = option if isinstance(option, str) else f"option {index + 1}"
        return texts

    def label(self, variant: int) -> str:
        values = ", ".join(f"{name} = {text}" for name, text in self.described(variant).items())
        return f"variant {variant} ({values})" if values else f"variant {variant}"


def _key(data: Any, word: str) -> str | None:
    """The key of a mapping that spells `word`."""
    keys = data if isinstance(data, dict) else ()
    return next((key for key in keys if match(key, [word])), None)


def _round_step(span: float) -> float:
    """The largest of 1, 5, 10, 50 and so on, or of their tenths, that gives enough values."""
    most = span / _LEAST_STEPS * (1 + 1e-9)
    decade = 10.0 ** math.floor(math.log10(most))
    return 5 * decade if 5 * decade <= most else decade


def _written(value: float) -> str:
    """Without the noise of adding decimals. A value like π/6 keeps every digit."""
    tidy = round(value, 9) + 0.0
    return repr(tidy if abs(tidy - value) < 1e-12 else value).removesuffix(".0")


def _steps(ends: Any, given_step: Any) -> list[str]:
    if not isinstance(ends, list) or len(ends) != 2:
        raise Invalid("must be [lowest, highest]. For a list of values, write one_of")
    in_degrees = any(str(text).endswith(("deg", "°")) for text in (*ends, given_step))
    unit = math.pi / 180 if in_degrees else 1.0
    low, high = (number(end) / unit for end in ends)
    if low >= high:
        raise Invalid(f"must go from low to high, not from {low:g} to {high:g}")
    if given_step is None:
        step = _round_step(high - low)
        low = step * math.ceil(low / step - 1e-9)
    else:
        try:
            step = number(given_step) / unit
        except Invalid as error:
            raise Invalid(f"has a step that {error}") from None
    if not (high - low) / _MOST_VALUES <= step <= (high - low) * (1 + 1e-9):
        raise Invalid(f"needs a step that divides it into 1 to {_MOST_VALUES} parts, not {step:g}")
    values = (low + index * step for index in range(int((high - low) / step + 1e-9) + 1))
    return [_written(value) + (" deg" if in_degrees else "") for value in values]


def _choice(data: dict[str, Any], place: Place) -> Choice | None:
    each, step, one_of = (_key(data, word) for word in ("each", "step", "one_of"))
    if others := data.keys() - ({one_of} if one_of else {each, step}):
        own = "one_of stands alone" if one_of else 'each goes with "step" only'
        place.report(f'{own}, and here "{min(others)}" is beside it')
    elif one_of and not (isinstance(data[one_of], list) and data[one_of]):
        place.report("one_of must be a list of the values to choose from")
    elif one_of:
        return Choice(place.path, data[one_of], is_range=False)
    elif each:
        try:
            return Choice(place.path, _steps(data[each], data.get(step or "")), is_range=True)
        except Invalid as error:
            place.report(f"each {error}")
    return None


def _may_vary(path: Path) -> bool:
    """Names, tasks and points are the same for everyone, or a gradebook could not hold them."""
    words = [str(key).casefold() for key in path]
    if words[:1] == ["exercises"]:
        return words[2:3] == ["at"]
    return len(words) > 1 and words[0] in ("robots", "mechanisms")


def find_choices(data: Any, place: Place) -> Iterator[Choice]:
    """Every choice of a spec, with each before those that lie within its options."""
    one_of, each = _key(data, "one_of"), _key(data, "each")
    is_a_name = str(place.path[-1] if place.path else "").casefold() in _SECTIONS_OF_NAMES
    if one_of or (each and not is_a_name):
        if not _may_vary(place.path):
            place.report('only a robot, a mechanism and an exercise\'s "at" can differ by student')
        elif choice := _choice(data, place):
            yield choice
            if one_of:
                place.respell(one_of, "one_of")
                yield from find_choices(data[one_of], place / "one_of")
    elif isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from find_choices(value, place / key)


def _deck(choice: Choice, assignment_id: str) -> Iterator[int]:
    """Every option once, shuffled anew each round. Other choices do not affect the order."""
    for lap in count():
        salt = "\0".join([assignment_id, *choice.words, str(lap)])
        yield from sorted(range(len(choice.options)), key=lambda k: stable_hash(f"{salt}\0{k}"))


def stable_hash(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode("utf-8", "replace")).digest(), "big")


def _is_in_use(path: Path, picks: Picks) -> bool:
    """Whether every option that it lies within was picked."""
    within = (depth for depth, key in enumerate(path[:-1]) if key == "one_of")
    return all(picks.get(path[:depth]) == path[depth + 1] for depth in within)


def _hides_mistakes(choices: Sequence[Choice], picks: Picks) -> bool:
    """With a length of 0 or 1, or two equal ones, a wrong formula gives right numbers."""
    ranges = [choice for choice in choices if choice.is_range and choice.path in picks]
    sizes = [
        (choice.path[:2], choice.options[picks[choice.path]].removeprefix("-")) for choice in ranges
    ]
    return len(set(sizes)) < len(sizes) or any(size in ("0", "1", "0 deg") for _, size in sizes)


def deal(choices: Sequence[Choice], assignment_id: str, wanted: int) -> list[Picks]:
    """`wanted` different variants, or as many as there are. Asking for more keeps the first."""
    decks = [_deck(choice, assignment_id) for choice in choices]
    dealt: dict[tuple[tuple[Path, int], ...], Picks] = {}
    for is_choosy in (True, False):
        in_vain = 0
        while len(dealt) < wanted and in_vain < _PATIENCE:
            picks: dict[Path, int] = {}
            for choice, deck in zip(choices, decks, strict=True):
                if _is_in_use(choice.path, picks):
                    picks[choice.path] = next(deck)
            identity = tuple(picks.items())
            if identity in dealt or (is_choosy and _hides_mistakes(choices, picks)):
                in_vain += 1
            else:
                dealt[identity], in_vain = picks, 0
    return list(dealt.values())


def read_variation(data: Any, place: Place) -> Variation:
    keys, unusable = read_keys(AssignmentKeys, data, Place(""))  # the loader reports its problems
    if keys.format > SPEC_FORMAT:
        return Variation()
    earlier = len(place.problems)
    choices = list(find_choices(data, place))
    if choices and not keys.variants and "variants" not in unusable:
        replace(place, path=choices[0].path).report(
            'this differs by student, so the spec must say how many there are, as in "variants: 30"'
        )
    if len(place.problems) > earlier:
        place.raise_problems()
    if not choices and not keys.variants:
        return Variation()
    return Variation(choices, deal(choices, keys.id or "", keys.variants or 1), keys.variants)


def as_variant(data: Any, place: Place, variation: Variation, variant: int) -> tuple[Any, Place]:
    """The spec as if it had been written for one variant, with the lines of the picked options."""
    by_path = {choice.path: choice for choice in variation.choices}
    picks, written_lines = variation.variants[variant - 1], place.lines
    place = replace(place, lines=dict(written_lines), problems=list(place.problems))

    def resolved(value: Any, written: Path, path: Path) -> Any:
        if written != path and written in written_lines:
            place.lines[path] = written_lines[written]
        if written in picks:
            index = picks[written]
            return resolved(by_path[written].options[index], (*written, "one_of", index), path)
        if isinstance(value, dict):
            return {k: resolved(item, (*written, k), (*path, k)) for k, item in value.items()}
        if isinstance(value, list):
            return [resolved(item, (*written, k), (*path, k)) for k, item in enumerate(value)]
        return value

    return resolved(data, (), ()), place
