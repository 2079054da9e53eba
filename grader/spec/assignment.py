"""A checked assignment: what the spec loader gives and everything else reads."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from grader.files.text import decode_text
from grader.model.answers import CallExpression, Workspace
from grader.model.robots import MechanismSpec, RobotSpec
from grader.model.setup import Setup
from grader.model.symbols import SHEET, Symbols
from grader.spec.paper import Point
from grader.spec.varying import Picks, Variation
from grader.tasks.api import Task
from grader.wording.catalogues import load_language
from grader.wording.language import Language


@dataclass(frozen=True, eq=False, kw_only=True)
class Exercise:
    name: str  # of the function, the answer or the graded file
    title: str
    statement: str  # Markdown with $maths$
    task: Task
    setup: Setup  # robot, mechanism, space and the task's options
    points: float
    cases: int  # hidden ones
    args: tuple[str, ...]
    tolerance: float | None  # absolute; None scales with the answer
    partial_credit: bool
    credit: Mapping[str, float]  # mistake id -> share of the points
    edge_share: float  # of the points: 1 where edge cases are required, and 0 where they are off
    pass_share: float  # of the cases, which must be right
    place: str  # "assignment.yaml:14", for messages
    is_answer: bool = False  # a line of the answer sheet or a variable, and no function
    symbols: Symbols = field(default_factory=Symbols)
    point: Point | None = None  # where it asks for numbers; it then has no `args`
    digits: int | None = None  # the decimals of those numbers
    label: str = ""  # on the handout: the instructor's, or else its number
    rubric: Mapping[str, float] = field(default_factory=dict)  # the points for each part
    show_example: bool = True
    practice: bool = True  # false in an exam
    call: CallExpression | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Assignment:
    id: str
    title: str
    statement: str
    language: str  # BCP 47, such as "cs" or "he"
    translations: str = ""  # the name in `files` of the instructor's .po file
    author: str = ""
    due: str = ""
    practice: bool = True  # false for an exam
    workspace: Workspace
    robots: Mapping[str, RobotSpec]
    mechanisms: Mapping[str, MechanismSpec]
    exercises: tuple[Exercise, ...]
    spec_name: str  # the spec's own name in `files`
    files: Mapping[str, bytes]  # the spec and every file that it names, but not the solution
    folder: Path | None  # None where it was rebuilt from `files`
    variation: Variation = field(default_factory=Variation)
    # From 1. While it is 0, an assignment with variants has the first one's robots, and no Key.
    variant: int = 0

    @property
    def variants(self) -> Sequence[Picks]:
        return self.variation.variants

    @cached_property
    def digest(self) -> str:
        """Changes whenever a file that grading reads changes."""
        digest = hashlib.sha256()
        for name, content in sorted(self.files.items()):
            digest.update(f"{name}\0{len(content)}\0".encode() + content)
        return digest.hexdigest()

    def load_language(self) -> Language:
        if not self.translations:
            return load_language(self.language)
        own = decode_text(self.files[self.translations])
        return load_language(self.language, own, self.translations)

    @property
    def max_score(self) -> float:
        return round(sum(exercise.points for exercise in self.exercises), 2)

    def solution_files(self) -> dict[str, bytes]:
        """The instructor's solution beside the spec, as a submission; empty where there is none.

        It is `solution.py`, `.ipynb` or `.m`, or else the files in the folder `solution`, and
        `answers.txt`, and `solution-NAME` for a graded file NAME.
        """
        paths = self.solution_paths()
        return {name: path.read_bytes() for name, path in paths.items() if path.is_file()}

    def solution_paths(self) -> dict[str, Path]:
        """Where each of `solution_files` would lie."""
        if self.folder is None:
            return {}
        names = {name: name for name in ("solution.py", "solution.ipynb", "solution.m")}
        if self.workspace.answers:
            names[SHEET] = SHEET
        names |= {name: f"solution-{name}" for name in self.workspace.data_files}
        tree = self.folder / "solution"
        inside = {path.relative_to(tree).as_posix(): path for path in sorted(tree.rglob("*"))}
        beside = {name: self.folder / stored for name, stored in names.items()}
        if any(path.is_file() for name, path in beside.items() if name.startswith("solution.")):
            return beside
        return beside | {name: path for name, path in inside.items() if path.is_file()}
