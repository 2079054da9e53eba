"""similar.csv, and what the class page shows of each pair."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from grader.course.similar.gathering import Gathering, is_program
from grader.course.similar.pairs import Pair, Work, find_pairs
from grader.course.similar.passages import MOST_CHARACTERS, Hashes, passages_of
from grader.course.tables import to_csv
from grader.wording.characters import harmless

_HEADINGS = (
    *("student", "other", "name", "other_name", "evidence"),
    *("solves_variant", "same_wrong_answer", "code_alike", "details"),
)
_SHOWN_PAIRS = 60  # keeps the class page to a few megabytes
_SHOWN_LINES, _SHOWN_WIDTH = 400, 240


class Listing(NamedTuple):
    name: str
    lines: list[tuple[str, bool]]  # each with whether both students have it


class Side(NamedTuple):
    work: Work
    listings: list[Listing]
    is_cut: bool


class ShownPair(NamedTuple):
    sides: list[Side]
    kinds: list[str]
    details: str
    as_likely: list[Work]  # further students of the variant that was solved


@dataclass(frozen=True)
class SimilarWork:
    csv: str
    count: int  # of pairs
    shown: list[ShownPair]
    left_out: int  # pairs that only the table has
    notices: list[str]


def similar_work(gathering: Gathering) -> SimilarWork:
    works = gathering.works()
    index = gathering.index(works)
    pairs = find_pairs(works, index)
    groups = _grouped(pairs)
    shown = []
    for pair, *further in groups[:_SHOWN_PAIRS]:
        numbers = [number for number in (pair.student, pair.other) if number is not None]
        shared = index.uncommon_in_both(numbers[0], numbers[-1])
        if pair.other is None:
            shared = shared[:0]
        sides = [_side(works[k], gathering.texts_of(works[k]), shared) for k in numbers]
        as_likely = [works[each.other] for each in further if each.other is not None]
        shown.append(ShownPair(sides, _kinds(pair), _details(pair, works), as_likely))
    return SimilarWork(
        csv=to_csv([_HEADINGS, *(_row(pair, works) for pair in pairs)]),
        count=len(pairs),
        shown=shown,
        left_out=sum(map(len, groups[_SHOWN_PAIRS:])),
        notices=_notices(works),
    )


def _grouped(pairs: Sequence[Pair]) -> list[list[Pair]]:
    """Where only the variant ties a student to several others, the page shows the code once."""
    groups: list[list[Pair]] = []
    of_student: dict[int, list[Pair]] = defaultdict(list)
    for pair in pairs:
        if pair.same_wrong or pair.code_share:
            groups.append([pair])
            continue
        if not of_student[pair.student]:
            groups.append(of_student[pair.student])
        of_student[pair.student].append(pair)
    return groups


def _notices(works: Sequence[Work]) -> list[str]:
    strays = sum(bool(work.solves) for work in works)
    if strays < max(3, len(works) / 3):
        return []
    return [
        f"{strays} of {len(works)} submissions solve another variant than their own. Before you "
        "use these grades, check that the roster's ids and the spec are those that were published."
    ]


def _kinds(pair: Pair) -> list[str]:
    evidence = {
        "other variant": pair.variant,
        "same wrong answer": pair.same_wrong,
        "code alike": pair.code_share,
    }
    return [kind for kind, found in evidence.items() if found]


def _details(pair: Pair, works: Sequence[Work]) -> str:
    own, said = works[pair.student], []
    if pair.variant:
        whose = "nobody else who handed in" if pair.other is None else works[pair.other].student
        said.append(
            f"{own.student} has variant {own.variant}, but answers {', '.join(pair.solved)} for "
            f"variant {pair.variant}, which {whose} has."
        )
    if pair.as_likely and not pair.code_share:
        said.append(f"The code does not single them out from {pair.as_likely} more who have it.")
    if pair.same_wrong:
        said.append(f"Both give the same rare wrong answer to {', '.join(pair.same_wrong)}.")
    if pair.code_share:
        said.append(f"{pair.code_share:.0%} of the shorter one's uncommon code is in both.")
    return " ".join(said)


def _row(pair: Pair, works: Sequence[Work]) -> list[str]:
    own, other = works[pair.student], None if pair.other is None else works[pair.other]
    return [
        own.student,
        other.student if other else "",
        own.name,
        other.name if other else "",
        "; ".join(_kinds(pair)),
        str(pair.variant or ""),
        " ".join(pair.same_wrong),
        f"{pair.code_share:.2f}" if pair.code_share else "",
        _details(pair, works),
    ]


def _side(work: Work, texts: Sequence[tuple[str, str]], shared: Hashes) -> Side:
    listings, room = [], _SHOWN_LINES
    for name, text in texts:
        lines = text[:MOST_CHARACTERS].rstrip().split("\n")
        if room > 0 and text.strip():
            marked = set(_lines_with(name, "\n".join(lines), shared))
            shown = [
                (harmless(line[:_SHOWN_WIDTH]), number in marked and bool(line.strip()))
                for number, line in enumerate(lines[:room], 1)
            ]
            listings.append(Listing(harmless(name), shown))
        room -= len(lines)
    return Side(work, listings, is_cut=room < 0)


def _lines_with(name: str, text: str, shared: Hashes) -> Iterator[int]:
    if is_program(name):
        passages = passages_of(name, text)
        for first, last in passages.lines[np.isin(passages.hashes, shared)].tolist():
            yield from range(first, last + 1)
