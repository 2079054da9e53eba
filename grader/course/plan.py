"""Reads the class and the instructor's own files, so that every error shows before any grading."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from grader.course.adjustments import read_extensions, read_overrides
from grader.course.download import Download
from grader.course.gradebooks import read_gradebook
from grader.course.marks import Marking
from grader.course.policy import Policy, read_policy
from grader.course.roster import read_roster
from grader.course.store import Store
from grader.course.students import Student, join_class
from grader.errors import InputError, suggestion
from grader.files.text import encoding_warning
from grader.model.result import format_points
from grader.spec.assignment import Assignment

ROLES = ("roster", "gradebook", "policy", "extensions", "overrides")


@dataclass(frozen=True)
class Plan:
    students: list[Student]
    marking: Marking
    notices: list[str]


def own_files(
    store: Store, named: Mapping[str, Path | None], forget: Collection[str]
) -> tuple[dict[str, Path], list[str]]:
    """The instructor's files by role, named now or by an earlier run, and notices of the latter."""
    for role in forget:
        if role not in ROLES:
            hint = suggestion(role, ROLES, else_list=True)
            raise InputError(f'There is no "{role}" to forget.{hint}')
        store.memory.files.pop(role, None)
    files, notices = {}, []
    for role in ROLES:
        path = named[role] or store.recall(role)
        if path is not None:
            files[role] = Path(path)
            store.remember(role, files[role])
            if not named[role]:
                notices.append(f"Using the {role} from the last run: {path}")
    return files, notices


def make_plan(
    assignment: Assignment, download: Download, files: Mapping[str, Path], column: str
) -> Plan:
    policy = read_policy(files["policy"]) if "policy" in files else Policy()
    roster = read_roster(files["roster"], policy) if "roster" in files else None
    book = None
    if "gradebook" in files:
        book = read_gradebook(files["gradebook"], column, assignment, policy)
    students = join_class(download.hand_ins, book, roster)
    extensions, overrides = {}, {}
    if "extensions" in files:
        extensions = read_extensions(files["extensions"], students, policy)
    if "overrides" in files:
        overrides = read_overrides(files["overrides"], students, assignment)
    marking = Marking(
        assignment=assignment,
        policy=policy,
        extensions=extensions,
        overrides=overrides,
        gradebook=book,
    )
    guessed = filter(None, (encoding_warning(path, path.read_bytes()) for path in files.values()))
    notices = [*download.notices, *guessed, *_notices(students, marking, download)]
    return Plan(students, marking, notices)


def _notices(students: list[Student], marking: Marking, download: Download) -> list[str]:
    notices = []
    book, policy, maximum = marking.gradebook, marking.policy, marking.assignment.max_score
    handed_in = [student for student in students if student.hand_in]
    if book is not None:
        notices.append(f'The grades go into the column "{book.table.header[book.column]}".')
        if book.out_of != maximum:
            scale = f"from {format_points(maximum)} to {format_points(book.out_of)} points"
            notices.append(f"They are scaled there {scale}, its maximum.")
        if handed_in and not any(student.in_gradebook for student in handed_in):
            notices.append("No submission fits the gradebook. Is it from this assignment?")
    elif download.layout == "moodle":
        notices.append("For grades that Moodle can import, give its worksheet with --gradebook.")
    charges = policy.late.penalty.value or policy.late.zero_after is not None
    unknown = [
        s for s in handed_in if not s.submitted and s.hand_in and s.hand_in.layout != "canvas"
    ]
    if charges and unknown:
        lacking = "a time of submission" if policy.due else "a due date in the policy"
        notices.append(f"{len(unknown)} of {len(handed_in)} count as on time, lacking {lacking}.")
    return notices
