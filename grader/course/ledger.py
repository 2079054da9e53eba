"""What goes into the gradebook. A grade that kinegrade did not write stays, unless asked."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace

from grader.course import store as names
from grader.course.concerns import Concern
from grader.course.gradebooks import canvas
from grader.course.gradebooks.book import EXCUSED, NOT_ASSIGNED, Grade, Gradebook
from grader.course.marks import Marking, Row
from grader.course.people import Person
from grader.course.store import Store
from grader.course.students import Student
from grader.course.tables import parse_number
from grader.files.text import decode_text
from grader.wording.characters import harmless
from grader.wording.language import Language

Written = dict[str, list[tuple[str, str | None]]]  # by the gradebook's id: Grades, oldest first

_BLANKS = ("", "-")


def book_to_fill(marking: Marking, students: Sequence[Student]) -> Gradebook | None:
    """Canvas's can be made from the download alone; no other can."""
    if marking.gradebook is not None:
        return marking.gradebook
    users = {}
    for student in students:
        if (user := _canvas_user(student)) and student.hand_in:
            users[user] = student.hand_in.name if student.shares_work else student.name
    return canvas.from_download(users, marking.assignment) if users else None


def _canvas_user(student: Student) -> str:
    hand_in = student.hand_in
    return hand_in.key if hand_in and hand_in.layout == "canvas" and hand_in.key.isdigit() else ""


def written_before(store: Store, book: Gradebook, max_score: float) -> Written:
    """The folder's record for this gradebook, to which a Ledger adds."""
    if store.memory.written is None:
        store.memory.written = {book.platform: _from_last_outputs(store, book, max_score)}
    return store.memory.written.setdefault(book.platform, {})


def _from_last_outputs(store: Store, book: Gradebook, max_score: float) -> Written:
    """A folder without a record has the last run's totals, which all went into its import file."""
    grades = store.folder / names.GRADES
    if not (grades.is_file() and (store.folder / names.GRADEBOOKS[book.platform]).is_file()):
        return {}
    written: Written = {}
    for row in csv.DictReader(io.StringIO(decode_text(grades.read_bytes()))):
        if (total := parse_number(row.get("total") or "")) is not None:
            written[row.get("student", "")] = [(book.scaled(total, max_score), None)]
    return written


class Ledger:
    def __init__(
        self,
        book: Gradebook,
        marking: Marking,
        language: Language,
        written: Written,
        replace_grades: bool = False,
    ) -> None:
        self._book, self._marking, self._language = book, marking, language
        self._written, self._replace_grades = written, replace_grades
        self._people = {person.id: person for person in book.people}
        self._grades: dict[str, Grade | None] = {}

    def enter(self, student: Student, row: Row) -> Row:
        """`row`, with a word on any other grade that the gradebook holds."""
        person = student.in_gradebook
        if self._marking.gradebook is None:
            person = self._people.get(_canvas_user(student))
        if person is None:
            return row
        points, present = self._points(row), person.grade
        platform = self._book.platform.title()
        if points is None:
            if row.held and self._is_ours(person):
                stale = Concern("kept", f"{platform} still has {present} from an earlier run.")
                row = replace(row, concerns=(stale, *row.concerns))
            return self._with_grade(person, None, row)
        if present not in _BLANKS and not _is_same(present, points):
            if present.upper() == NOT_ASSIGNED:
                if row.state == "excused":
                    return row
                return _kept(row, f"{platform} has N/A, as it is not assigned to them. That stays.")
            is_asked = self._replace_grades or self._marking.is_set_by_hand(student)
            if not (is_asked or self._is_ours(person)):
                return _kept(
                    row,
                    f"{platform} has {present}, which kinegrade did not write. That stays, "
                    f"and --replace-grades would make it {points}.",
                )
            concern = Concern(
                "replaced", f"The import replaces {present} by {points} in {platform}."
            )
            row = replace(row, concerns=(*row.concerns, concern))
        return self._with_grade(person, Grade(points, self._comment(person, row)), row)

    def _with_grade(self, person: Person, grade: Grade | None, row: Row) -> Row:
        # Without an export, a Canvas team has one line, which cannot hold two grades, nor a
        # grade and a blank.
        if self._grades.setdefault(person.id, grade) != grade:
            self._grades[person.id] = None
            text = "The team's grades differ, so its line is blank. Give --gradebook."
            row = replace(row, concerns=(*row.concerns, Concern("held", text)))
        return row

    def filled(self) -> str:
        """The import file. Its grades count as kinegrade's own from now on."""
        grades = {person: grade for person, grade in self._grades.items() if grade}
        for person, grade in grades.items():
            history = self._written.setdefault(person, [])
            # What came before the grade that the gradebook now shows will not be imported again.
            shown = [
                i for i, (p, _) in enumerate(history) if _is_same(p, self._people[person].grade)
            ]
            del history[: min(shown, default=0)]
            if grade not in history:
                history.append(grade)
        return self._book.filled(grades)

    def _points(self, row: Row) -> str | None:
        if row.score is not None:
            return self._book.scaled(row.score, self._marking.assignment.max_score)
        return EXCUSED if row.state == "excused" and self._book.platform == "canvas" else None

    def _is_ours(self, person: Person) -> bool:
        return any(_is_same(person.grade, points) for points, _ in self._written.get(person.id, ()))

    def _comment(self, person: Person, row: Row) -> str | None:
        own = [comment for _, comment in self._written.get(person.id, ())]
        if person.comment and person.comment not in own:
            return None
        return harmless(" ".join(map(self._language.say, row.remark_messages)))


def _is_same(first: str, second: str) -> bool:
    numbers = parse_number(first), parse_number(second)
    return first.upper() == second.upper() if None in numbers else numbers[0] == numbers[1]


def _kept(row: Row, text: str) -> Row:
    """A zero for missing work is void where the staff have given a grade."""
    is_void = row.state == "missing" and not row.overridden
    concerns = (*row.concerns, Concern("kept", text))
    return replace(row, score=None if is_void else row.score, concerns=concerns)
