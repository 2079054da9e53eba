"""The three kinds of evidence, joined into one list of pairs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from grader.course.similar.alike import CodeIndex
from grader.course.similar.passages import Hashes
from grader.model.result import ExerciseResult

# They name a number that the student made up. Two students make any other named mistake by chance.
_WITH_A_FREE_NUMBER = {"scale", "wrong-length", "wrong-angle", "parameter-fixed"}
_RARE = 5  # students at most, and no more than a fifth of the class
_MOST_SOURCES = 20  # that are listed, where a variant's students are all equally like a copy
_AS_LIKELY = 0.9  # of the greatest resemblance
_LOOKED_THROUGH = 200  # of a variant's students, so that a class graded with the wrong roster ends

WrongAnswer = tuple[str, str]  # the exercise, and what tells the answer from others


@dataclass(frozen=True, eq=False, kw_only=True)
class Work:
    """What is kept of a submission."""

    student: str
    name: str
    team: str
    code: Hashes
    wrong_answers: Sequence[WrongAnswer]
    variant: int
    solves: Mapping[int, Sequence[str]]  # other variants, and its exercises that are right there


@dataclass
class Pair:
    """`student` and `other` count among the works. Nobody may have the variant that was solved."""

    student: int
    other: int | None
    variant: int = 0  # not their own, which `student` solves
    solved: Sequence[str] = ()
    as_likely: int = 0  # further students of such a variant, whose code is about as like it
    same_wrong: list[str] = field(default_factory=list)
    code_share: float = 0.0

    @property
    def weight(self) -> tuple[int, bool, float]:
        kinds = (self.variant, self.same_wrong, self.code_share)
        return sum(map(bool, kinds)), bool(self.variant), self.code_share


def wrong_answer(exercise: ExerciseResult) -> WrongAnswer | None:
    """None where sharing the answer would mean nothing."""
    if not exercise.fingerprint or not exercise.example:
        return None
    if exercise.mistakes and _WITH_A_FREE_NUMBER.isdisjoint(exercise.mistakes):
        return None
    cells = [cell for row in exercise.example.yours for cell in row]
    if not any(set(cell) & set("23456789") for cell in cells):  # a stub of zeros and ones
        return None
    return exercise.name, " ".join([exercise.fingerprint, *cells])


def find_pairs(works: Sequence[Work], index: CodeIndex) -> list[Pair]:
    """The weightiest first. Team mates are no pair."""
    pairs: dict[frozenset[int | None], Pair] = {}
    both_ways = []
    for pair in _of_variants(works, index):
        if pairs.setdefault(frozenset({pair.student, pair.other}), pair) is not pair:
            both_ways.append(pair)  # each solves the other's

    def pair_of(first: int, second: int) -> Pair:
        return pairs.setdefault(frozenset({first, second}), Pair(first, second))

    for exercise, group in _rare_wrong_answers(works):
        for first, second in combinations(group, 2):
            pair_of(first, second).same_wrong.append(exercise)
    for first, second, share in index.alike():
        pair_of(first, second).code_share = share

    def are_team_mates(pair: Pair) -> bool:
        team = works[pair.student].team
        return bool(team) and pair.other is not None and works[pair.other].team == team

    found = [pair for pair in (*pairs.values(), *both_ways) if not are_team_mates(pair)]
    return sorted(found, key=lambda pair: pair.weight, reverse=True)


def _rare_wrong_answers(works: Sequence[Work]) -> Iterator[tuple[str, list[int]]]:
    groups = defaultdict(list)
    for number, work in enumerate(works):
        for answer in work.wrong_answers:
            groups[answer].append(number)
    most = max(2, min(_RARE, len(works) // 5))
    return ((exercise, group) for (exercise, _), group in groups.items() if len(group) <= most)


def _of_variants(works: Sequence[Work], index: CodeIndex) -> Iterator[Pair]:
    """Work that solves another variant, with those of its students whose code is most like it."""
    holders = defaultdict(list)
    for number, work in enumerate(works):
        holders[work.variant].append(number)
    for number, work in enumerate(works):
        if not work.solves:
            continue
        others = [other for variant in work.solves for other in holders[variant]]
        likeness = {other: index.resemblance(number, other) for other in others[:_LOOKED_THROUGH]}
        least = _AS_LIKELY * max(likeness.values(), default=0)
        likely = [other for other in likeness if likeness[other] >= least]
        for other in sorted(likely, key=lambda other: -likeness[other])[:_MOST_SOURCES]:
            variant = works[other].variant
            yield Pair(number, other, variant, work.solves[variant], len(likely) - 1)
        if not others:
            variant = min(work.solves)
            yield Pair(number, None, variant, work.solves[variant])
