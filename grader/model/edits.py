"""What passes between the line search and a program that can be run with small edits.

Searches are bounded by two counts. A *round* is one pass through a loop or function of the
student's. *Work* is a number of calls, those within libraries included.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

# The number of a site, and the code that takes its place. Only the student's process reads that
# code, in which `$x` stands for the value that the site had.
Change = tuple[int, str]
Patch = tuple[Change, ...]
Cases = Sequence[tuple[Any, ...]]

EditKind = Literal[
    "sign",
    "operator",
    "product",  # `*` for `@`, or the reverse
    "index",
    "bound",
    "name",
    "function",
    "transpose",
    "order",
    "brackets",
    "comparison",
    "extra",
    "missing",
    "number",
]


class Site(NamedTuple):
    """An expression of the student's that ran."""

    number: int
    file: str  # such as "solution.py" or "solution.ipynb, cell 3"
    line: int
    is_number: bool  # its value is one real number, and no index
    constant: float | None  # that number, where it is written out, as 0.3 and -pi / 2 are


class Edit(NamedTuple):
    patch: Patch  # of one line, and mostly of one site
    kind: EditKind
    rarity: float  # 1 for the commonest slips; the search tries the rarer ones later
    line: int


@dataclass(frozen=True)
class Survey:
    """What the unedited program does on one case."""

    sites: Sequence[Site] = ()
    rounds: int = 0
    steps: int = 0  # that an iterative method took in those rounds


@dataclass(frozen=True)
class Outcomes:
    """For each patch that was tried, its plain values by case, or None where it failed."""

    values: Sequence[Sequence[Any] | None]
    # The patches that used up their rounds, each with the share of its error that was left by then.
    unfinished: Mapping[int, float] = field(default_factory=dict)
    work: int = 0


class Editor(Protocol):
    """Runs edited copies of a program, in a process that never sees a hidden case.

    Whatever they do, each method returns. A function is surveyed before anything else is asked.
    """

    def survey(self, function: str, case: tuple[Any, ...]) -> Survey: ...

    def edits(self, function: str, sites: Sequence[int], *, rare: bool) -> Sequence[Edit]:
        """The common edits of these sites, or else the far more numerous rare ones."""

    def trials(
        self,
        function: str,
        cases: Cases,
        patches: Sequence[Patch],
        *,
        rounds: int,
        work: int,
        afresh: bool = False,
    ) -> Outcomes:
        """Tries patches in turn until `work` is spent, with at most `rounds` for each case.

        With `afresh`, each patch starts from a program whose top-level code has just run.
        """
