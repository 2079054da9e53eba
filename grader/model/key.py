"""The Key: per exercise, the inputs, what counts as right, and what known mistakes return.

Answers appear in two forms. The *raw* form is what a function returns, padded to one shape. The
*canonical* form is a flat vector that is equal for all answers that mean the same (see
`grader.compare.comparisons`). Every comparison is of canonical forms.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from msgspec import Struct, field

from grader.model.answers import Call, Workspace
from grader.model.arrays import Array, Indices
from grader.model.mistake import Mistake
from grader.model.units import SI, Units
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import Text

if TYPE_CHECKING:
    from grader.model.rerun import Rerun

MAX_MISTAKES = 3
# What a task may provide to the other tasks on dynamics.
DYNAMIC_TERMS = ("mass matrix", "coriolis", "gravity")


class Argument(Struct, frozen=True):
    name: str
    annotation: str  # for the stub, such as "np.ndarray"
    text: Text  # what it is, with shape and unit
    scale: Any = 1.0  # the student's numbers over the task's: one factor, or one for each entry
    form: str = "array"  # or "list" or "column"


class Returns(Struct, frozen=True, kw_only=True):
    """What a function must return, and how it is compared."""

    text: Text  # what it is, with shape and unit
    annotation: str = "np.ndarray"
    meaning: str = "numbers"  # a name in grader.compare.comparisons.COMPARISONS
    fields: tuple[str, ...] = ()  # names of the entries; a dict with these keys is accepted too
    labels: tuple[str, ...] = ()  # words that stand for 0, 1, 2, ...
    label_field: int | None = None  # the entry that holds a label, where others are numbers
    parts: str = "whole"  # for partial credit: a name in grader.compare.layout.PARTS
    angular: tuple[int, ...] = ()  # entries (rows, of a matrix) in radians; (-1,) for all
    row_units: tuple[int, ...] = ()  # a number for each row or entry; equal ones share a tolerance
    picture: str = ""  # a kind of grader.model.result.Picture
    conventions: tuple[Text, ...] = ()  # frame, order and sign, as sentences
    if_too_rarely_true: Text = ""  # advice on a flag whose only fault is that, where no name fits
    scale: Any = 1.0  # as for an Argument. The raw and canonical forms are in the task's numbers.


class Cases(Struct, frozen=True, kw_only=True):
    """The practice cases, then the hidden ones."""

    practice: int
    inputs: list[list[Any]]  # as the student gets them
    raw: Array  # (cases, ...): one right answer for each
    shapes: list[list[int]]  # of each answer before padding
    expected: Array  # (cases, entries), canonical
    tolerance: Array  # (cases, entries)
    data: dict[str, Any] = {}  # what the meaning needs, one item for each case


class WrongAnswers(Struct, frozen=True, kw_only=True):
    """What the combinations of a given number of mistakes return on the first practice cases."""

    mistakes: list[Mistake] = field(name="slips")
    combinations: Indices  # (rows, count) indices into `mistakes`
    cases: int  # how many practice cases the sketches cover
    sketches: Array  # (rows, cases, width): see grader.compare.layout.sketch
    values: Array | None = None  # single mistakes only: (rows, practice cases, entries)

    @classmethod
    def none(cls, count: int) -> WrongAnswers:
        combinations = np.zeros((0, count), dtype=int)
        return cls(mistakes=[], combinations=combinations, cases=1, sketches=np.zeros((0, 1, 1)))

    @property
    def single_values(self) -> Array:
        if self.values is None:
            raise ValueError("only the table of single mistakes has whole answers")
        return self.values


class Variation(Struct, frozen=True):
    """A practice case with one input changed."""

    name: str  # of the joint, param or input
    argument: str  # the argument that carries it
    is_param: bool
    inputs: list[Any]
    expected: Array
    case: int = 0  # the practice case that was changed


class Derivation(Struct, frozen=True, kw_only=True):
    """In a Key of format 1: how an answer follows from the student's own answer to another."""

    source: str  # the other exercise
    source_form: str  # "position", "planar", "pose" or "jacobian"
    inputs: list[list[Any]]  # for the source function
    data: dict[str, Any]


class Probes(Struct, frozen=True, kw_only=True):
    """What else helps to explain a wrong answer."""

    variations: list[Variation] = []
    # For ranged params in which the answer is affine: (values, d expected / d param) by case.
    slopes: dict[str, Any] = {}
    derivations: list[Derivation] = []  # only in a Key of format 1
    providers: dict[str, str] = {}  # the exercises on this robot, in order, with what each provides
    scene: dict[str, Any] = {}  # the true arm in each practice case, for pictures


class Details(Protocol):
    """The costly part of a Key: computed, or read from the key file, on first use."""

    def wrong_answers(self, count: int) -> WrongAnswers: ...

    def probes(self) -> Probes: ...

    def replay(self, mistakes: Sequence[int]) -> Array | None:
        """Canonical answers with these mistakes on every case; None from a key file."""

    def accepts(self, case: int, answer: Any) -> bool | None:
        """A custom task's own verdict; None from a key file."""

    def rerun(self) -> Rerun | None:
        """None for a custom task, and from a Key of format 1."""


class Question(Struct, frozen=True, kw_only=True):
    name: str
    title: str
    points: float
    arguments: list[Argument]
    returns: Returns
    cases: Cases
    partial_credit: bool = True
    credit: dict[str, float] = {}
    hints: dict[str, Text] = {}  # the task's own, by mistake id; they go before the catalogue's
    edge_cases: dict[int, str] = {}  # the kind of each, by its index among the cases
    edge_share: float = 1.0  # of the points, lost by an answer that is wrong only in edge cases
    pass_share: float = 1.0  # of the cases, which must be right
    # The answer never varies, so it appears in no handout, feedback or key file.
    secret: bool = False
    form_only: bool = False  # this Key lacks the secret answer
    digits: int | None = None  # the decimals of an answer that is numbers at one point
    custom_comparison: bool = False
    # For a required `method`: inputs so large that q + h rounds to q, and the entries to watch.
    analytic_probe: dict[str, Any] | None = None
    # For a graded URDF file: its tip link, joint names, limits and fixed angles.
    urdf: dict[str, Any] | None = None
    label: str = ""  # on the handout, in place of its number
    show_example: bool = True
    manual: bool = False  # a person marks it
    units: Units = SI


@dataclass(frozen=True, eq=False)
class ExerciseKey:
    question: Question
    details: Details

    @cached_property
    def practice_call(self) -> Call:
        cases = self.question.cases
        return Call(
            self.question.name, [tuple(c) for c in cases.inputs[: cases.practice]], "practice"
        )

    @cached_property
    def hidden_call(self) -> Call:
        cases = self.question.cases
        return Call(
            self.question.name, [tuple(c) for c in cases.inputs[cases.practice :]], "hidden"
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Key:
    assignment: str
    title: str
    workspace: Workspace
    exercises: tuple[ExerciseKey, ...]
    spec_digest: str
    seed_digest: str  # empty in a practice Key
    language: Language = ENGLISH
    exam: bool = False  # `practice: false`

    @property
    def names(self) -> list[str]:
        return [exercise.question.name for exercise in self.exercises]

    def __getitem__(self, name: str) -> ExerciseKey:
        return self.exercises[self.names.index(name)]

    @property
    def practice(self) -> bool:
        return not self.seed_digest
