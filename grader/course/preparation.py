"""Reads the class and the instructor's files, so that every error shows before any grading."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.course.adjustments import read_extensions, read_overrides
from grader.course.download import Download, sort_download
from grader.course.gradebooks.reading import read_gradebook
from grader.course.lateness import Deadline
from grader.course.layouts.hand_in import Context, HandIn, Layout
from grader.course.marks import Marking
from grader.course.matches import Match, read_matches
from grader.course.matching import Matching
from grader.course.people import Directory
from grader.course.policy import Policy, read_policy
from grader.course.roster import read_roster
from grader.course.source import Source
from grader.course.store import Store
from grader.course.students import Student
from grader.errors import InputError, suggestion
from grader.files.text import encoding_warning
from grader.model.result import format_points
from grader.spec.assignment import Assignment

ROLES = ("roster", "gradebook", "policy", "extensions", "overrides", "matches")
_LAYOUTS = {
    "plain": "a file or folder for each student",
    "nameless": "files that need students' names",
    "ilias": "an ILIAS download",
}
_NAMED = 10  # of a long list, in a notice


@dataclass(frozen=True)
class PreparedClass:
    layout: Layout
    students: list[Student]
    marking: Marking
    reading: str  # how the class was read, in a sentence
    notices: list[str]


def instructors_files(
    store: Store, named: Mapping[str, Path | None], forget: Collection[str]
) -> tuple[dict[str, Path], list[str]]:
    """The files by role, named now or by an earlier run, and notices of the latter."""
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


def prepare_class(
    assignment: Assignment,
    source: Source,
    files: Mapping[str, Path],
    column: str = "",
    layout: Layout | None = None,
) -> PreparedClass:
    policy = read_policy(files["policy"]) if "policy" in files else Policy()
    roster = read_roster(files["roster"], policy) if "roster" in files else None
    book = None
    if "gradebook" in files:
        book = read_gradebook(files["gradebook"], column, assignment, policy)
    graded_people = book.people if book else []
    context = Context(
        assignment.workspace,
        source.peek,
        Directory([*(roster or ()), *graded_people]),
        {person.id: person for person in graded_people if book and book.platform == "canvas"},
    )
    download = sort_download(source.entries, context, layout)
    if all(hand_in.stray for hand_in in download.hand_ins):
        raise InputError(f"{source.path}: there are no submissions in it.")

    notices = list(filter(None, (encoding_warning(p, p.read_bytes()) for p in files.values())))
    matches: dict[HandIn, list[Match]] = {}
    if "matches" in files:
        matches, unused = read_matches(files["matches"], download.hand_ins)
        notices += unused
    matching = Matching(download.hand_ins, book, roster, matches, policy.teams)
    students = matching.students
    extensions, overrides = {}, {}
    if "extensions" in files:
        extensions = read_extensions(files["extensions"], students, policy)
    if "overrides" in files:
        overrides = read_overrides(files["overrides"], students, assignment)
    marking = Marking(
        assignment=assignment,
        deadline=Deadline(policy, any(hand_in.late for hand_in in download.hand_ins)),
        extensions=extensions,
        overrides=overrides,
        gradebook=book,
    )
    if passed_over := download.passed_over + matching.passed_over:
        notices.append(f"Not taken for a submission: {some_of(passed_over)}.")
    notices += _gradebook_notices(students, marking, download.layout)
    notices += _settling_notices(students, marking, "matches" in files)
    return PreparedClass(download.layout, students, marking, _reading(download, students), notices)


def some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def _reading(download: Download, students: Sequence[Student]) -> str:
    layout = _LAYOUTS.get(download.layout, f"a {download.layout.title()} download")
    hand_ins = [student.hand_in for student in students if student.hand_in]
    files = {entry.path for hand_in in hand_ins for entry in hand_in.files.values()}
    unmatched = sum(student.unmatched for student in students)
    counts = f"{_count(len(files), 'file')} from {_count(len(hand_ins) - unmatched, 'student')}"
    if unmatched:
        counts += f" and {_count(unmatched, 'unmatched submission')}"
    if without := len(students) - len(hand_ins):
        counts += f"; no work from {without} more"
    return f"Read as {layout}: {counts}."


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def _gradebook_notices(students: Sequence[Student], marking: Marking, layout: Layout) -> list[str]:
    book, maximum = marking.gradebook, marking.assignment.max_score
    if book is None:
        if layout == "canvas":
            return ["Without --gradebook, the import replaces any grade that Canvas has for these."]
        if layout == "moodle":
            return ["For grades that Moodle can import, give its worksheet with --gradebook."]
        if layout in ("blackboard", "brightspace"):
            return [
                f"For grades that {layout.title()} can import, give its export with --gradebook."
            ]
        return []
    notices = [f'The grades go into the column "{book.heading}".']
    if book.out_of != maximum:
        scale = f"from {format_points(maximum)} to {format_points(book.out_of)} points"
        notices.append(f"They are scaled there {scale}, its maximum.")
    if not any(student.in_gradebook for student in students if student.hand_in):
        notices.append("No submission fits the gradebook. Is it from this assignment?")
    return notices


def _settling_notices(
    students: Sequence[Student], marking: Marking, has_matches: bool
) -> list[str]:
    notices = []
    if any(student.unmatched for student in students) and not has_matches:
        notices.append(
            '--matches takes a table headed "submission,student", '
            'with "nobody" for a file that is no student\'s work.'
        )
    rule = marking.deadline.policy.late
    if rule.charges and rule.untimed == "least":
        notices.append("Work without a time of submission is charged the least that could be due.")
    return notices
