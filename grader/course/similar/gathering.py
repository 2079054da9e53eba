"""Keeps what is compared of each submission, while the class is graded."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from posixpath import basename

from grader.compare.comparisons import COMPARISONS
from grader.course import listings
from grader.course.ids import natural_order
from grader.course.layouts.hand_in import HandIn
from grader.course.similar.alike import CodeIndex
from grader.course.similar.pairs import Work, wrong_answer
from grader.course.similar.passages import Hashes, fingerprint
from grader.course.source import Source
from grader.course.students import Student
from grader.course.teams import team_of
from grader.errors import GraderFault, SubmissionError
from grader.files.resources import STUDENT_TEMPLATE
from grader.files.text import decode_text
from grader.intake.choice import is_code, without_provided
from grader.model.result import Result
from grader.practice.bundle import HIDDEN, LAUNCHER, TEST_FILE
from grader.spec.assignment import Assignment

_MOST_FILES = 30
_FROM_THE_BUNDLE = (LAUNCHER, TEST_FILE, "check.m", "requirements.txt")


def is_program(name: str) -> bool:
    """Right answer sheets and robot descriptions are alike by their nature, so only code counts."""
    file = name.partition(", cell ")[0]
    return is_code(file) or file.lower().endswith(".m")


class Gathering:
    def __init__(self, assignment: Assignment, source: Source) -> None:
        self._assignment, self._source = assignment, source
        self._works: dict[frozenset[str], Work] = {}  # by the paths of its files
        self._where: dict[Work, tuple[HandIn, str]] = {}
        self._discrete = {
            exercise.name
            for exercise in assignment.exercises
            if COMPARISONS[exercise.task.returns_for(exercise.setup).meaning].discrete
        }

    def add(
        self,
        student: Student,
        result: Result,
        files: Mapping[str, bytes],
        variant: int,
        solves: Mapping[int, Sequence[str]],
    ) -> None:
        """A team's work counts once, and for the member whose variant it does not stray from."""
        hand_in = student.hand_in
        if hand_in is None or hand_in.copy_of or result.problem:
            return
        texts = self._own_texts(files, result.graded_file)
        answers = (wrong_answer(e) for e in result.exercises if e.name not in self._discrete)
        work = Work(
            student=student.id,
            name=student.name,
            team=team_of(student),
            code=fingerprint(text for text in texts if is_program(text[0])),
            wrong_answers=list(filter(None, answers)),
            variant=variant,
            solves=solves,
        )
        rivals = filter(None, (work, self._works.get(hand_in.paths)))
        self._works[hand_in.paths] = min(rivals, key=lambda each: (bool(each.solves), each.student))
        self._where[work] = hand_in, result.graded_file

    def works(self) -> list[Work]:
        """In an order that does not depend on who was graded first."""
        return sorted(self._works.values(), key=lambda work: natural_order(work.student))

    def index(self, works: Sequence[Work]) -> CodeIndex:
        return CodeIndex([work.code for work in works], self._starter())

    def texts_of(self, work: Work) -> list[tuple[str, str]]:
        """Read again, since a large class does not fit into memory."""
        hand_in, graded_file = self._where[work]
        with contextlib.suppress(GraderFault, SubmissionError):
            files = self._source.read(hand_in.files, self._assignment.workspace)
            return list(self._own_texts(files, graded_file))
        return []

    def _own_texts(self, files: Mapping[str, bytes], graded: str) -> Iterator[tuple[str, str]]:
        own = without_provided(listings.unpack(files)[0], self._assignment.workspace)
        for name in listings.readable_names(own, graded)[:_MOST_FILES]:
            if basename(name) not in _FROM_THE_BUNDLE and HIDDEN not in name.split("/"):
                yield from listings.texts(name, own[name])

    def _starter(self) -> Hashes:
        """What every student was given. Our own stubs are too short to hold a passage."""
        given = dict(self._assignment.workspace.provided)
        if folder := self._assignment.folder:
            for path in sorted((folder / STUDENT_TEMPLATE.name).rglob("*")):
                if is_program(path.name.removesuffix(".j2")) and path.is_file():
                    given[str(path)] = path.read_bytes()
        texts = [("statement", self._assignment.statement)]
        texts += [("statement", exercise.statement) for exercise in self._assignment.exercises]
        for name, content in given.items():
            if name.endswith(".j2"):
                texts.append((name.removesuffix(".j2"), decode_text(content)))
            elif is_program(name):
                texts += listings.texts(name, content)
        return fingerprint(texts, limit=None)
