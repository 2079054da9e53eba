"""grades.csv, the filled gradebook and the zip of feedback."""

import os
import zipfile
from collections.abc import Iterator, Sequence

from grader.course import store as names
from grader.course.gradebooks import EXCUSED, Gradebook, new_canvas_gradebook
from grader.course.marks import Row
from grader.course.store import Store, writing
from grader.course.students import Student, safe_ids
from grader.course.tables import to_csv
from grader.model.result import format_points
from grader.spec.assignment import Assignment

_BEFORE, _AFTER = ("student", "name"), ("late_penalty", "total", "out_of", "state", "notes")
_ZIP_TIME = (2020, 1, 1, 0, 0, 0)  # the same pages give the same zip


def grades_csv(rows: Sequence[Row], assignment: Assignment) -> str:
    exercises = [
        f"{exercise.name}()" if exercise.name in (*_BEFORE, *_AFTER) else exercise.name
        for exercise in assignment.exercises
    ]

    def lines() -> Iterator[list[str]]:
        yield [*_BEFORE, *exercises, *_AFTER]
        for row in rows:
            yield [
                row.student,
                row.name,
                *([format_points(cell.score) for cell in row.cells] or [""] * len(exercises)),
                format_points(row.penalty) if row.penalty else "",
                "" if row.score is None else format_points(row.score),
                format_points(assignment.max_score),
                row.state,
                " ".join((*row.notes, *row.remarks)),
            ]

    return to_csv(lines())


def gradebook_csv(
    book: Gradebook | None, marked: Sequence[tuple[Student, Row]], assignment: Assignment
) -> tuple[str, str] | None:
    """The file's name and text. Canvas's can be made from the download alone; Moodle's cannot."""
    if book is not None:
        rows = {student.in_gradebook.id: row for student, row in marked if student.in_gradebook}
    else:
        rows = {
            student.hand_in.key: row
            for student, row in marked
            if student.hand_in
            and student.hand_in.layout == "canvas"
            and student.hand_in.key.isdigit()
        }
        if not rows:
            return None
        book = new_canvas_gradebook({key: row.name for key, row in rows.items()}, assignment)
    grades = {}
    for person, row in rows.items():
        if row.score is not None:
            grades[person] = book.scaled(row.score, assignment.max_score), " ".join(row.remarks)
        elif row.state == "excused" and book.platform == "canvas":
            grades[person] = EXCUSED, ""
    return names.GRADEBOOKS[book.platform], book.filled(grades)


def write_feedback_zip(store: Store, marked: Sequence[tuple[Student, Row]]) -> None:
    path = store.folder / names.FEEDBACK_ZIP
    partial = path.with_name(f".{path.name}.partial")
    with writing(path):
        try:
            with zipfile.ZipFile(partial, "w") as archive:
                for student, row in marked:
                    if row.result_path is not None:
                        page = store.student_path(student.id, names.FEEDBACK).read_bytes()
                        member = zipfile.ZipInfo(_returned_name(student), _ZIP_TIME)
                        member.external_attr = 0o644 << 16
                        archive.writestr(member, page, zipfile.ZIP_DEFLATED, compresslevel=1)
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)


def _returned_name(student: Student) -> str:
    """The name by which the platform's bulk upload finds the student."""
    hand_in = student.hand_in
    if hand_in is None or hand_in.layout == "plain":
        return f"{student.id}.html"
    if hand_in.layout == "canvas":
        prefix = f"{hand_in.name}_{hand_in.key}_{hand_in.attachment}".lstrip("_")
        return f"{prefix}_{names.FEEDBACK}".replace("/", "")
    [name] = safe_ids([student.name or "Participant"])
    # Moodle takes what follows the first underscore for the number.
    return f"{name.replace('_', ' ')}_{student.id}_assignsubmission_file_/{names.FEEDBACK}"
