"""From a roster to a bundle for each student: `course` reads it, and `publish` writes them."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from grader.course.feedback_zip import moodle_folder
from grader.course.gradebooks.reading import read_gradebook
from grader.course.ids import safe_ids
from grader.course.people import Person
from grader.course.policy import Policy
from grader.course.preparation import some_of
from grader.course.roster import read_class
from grader.course.students import listed_students
from grader.course.tables import to_csv
from grader.errors import InputError
from grader.publish.for_class import PublishedClass, Recipient, publish_class
from grader.spec.assignment import Assignment
from grader.spec.variants import variant_number

VARIANTS = "variants.csv"


def publish_for_roster(
    assignment: Assignment,
    roster: Path,
    out: Path,
    *,
    worksheet: Path | None = None,
    force: bool = False,
    template: Path | None = None,
) -> tuple[PublishedClass, list[str]]:
    """With notices for the instructor. Moodle's `worksheet` names the zip's members for Moodle."""
    people = read_class(roster)
    folders = safe_ids([person.id for person in people])
    in_moodle = _moodle_folders(assignment, people, worksheet) if worksheet else {}
    recipients = []
    for person, folder in zip(people, folders, strict=True):
        member = f"{in_moodle[person]}/{assignment.id}" if person in in_moodle else folder
        recipients.append(Recipient(person.id, person.name, folder, f"{member}.zip"))
    table = {VARIANTS: _variants_csv(assignment, people).encode()} if assignment.variants else {}
    published = publish_class(assignment, recipients, out, table, force=force, template=template)

    notices = []
    if worksheet and (lacking := [person.id for person in people if person not in in_moodle]):
        notices.append(f"Not in {worksheet}, so Moodle hands them nothing: {some_of(lacking)}.")
    if gone := published.no_longer_listed:
        notices.append(f"No longer in the roster, and left in {out}: {some_of(gone)}.")
    if assignment.variants and any(person.team for person in people):
        notices.append("The roster has teams, but each member gets a variant of their own.")
    return published, notices


def _moodle_folders(
    assignment: Assignment, people: Sequence[Person], worksheet: Path
) -> dict[Person, str]:
    book = read_gradebook(worksheet, "", assignment, Policy())
    if book.platform != "moodle":
        raise InputError(f"{worksheet}: this is not a grading worksheet of Moodle's.")
    return {
        student.in_roster: moodle_folder(student.in_gradebook.name, student.in_gradebook.id)
        for student in listed_students(book, people)
        if student.in_roster and student.in_gradebook
    }


def _variants_csv(assignment: Assignment, people: Sequence[Person]) -> str:
    numbers = [variant_number(assignment, person.id) for person in people]
    values = {number: assignment.variation.described(number) for number in sorted(set(numbers))}
    names = list(dict.fromkeys(name for each in values.values() for name in each))
    rows = [
        [person.id, person.name, str(number), *(values[number].get(name, "") for name in names)]
        for person, number in zip(people, numbers, strict=True)
    ]
    return to_csv([["student", "name", "variant", *names], *rows])
