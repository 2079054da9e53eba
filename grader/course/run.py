"""One run over a class, under the lock of its OUT folder."""

from collections.abc import Callable, Collection
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from grader.course import store as names
from grader.course.class_grading import ClassGrading, Progress
from grader.course.feedback_zip import write_feedback_zip
from grader.course.grades_table import grades_csv
from grader.course.layouts.hand_in import Layout
from grader.course.ledger import Ledger, book_to_fill, written_before
from grader.course.marks import Row
from grader.course.page import render_class_page
from grader.course.pool import LocalPool, Pool, available_cores
from grader.course.preparation import instructors_files, prepare_class, some_of
from grader.course.similar.report import similar_work
from grader.course.source import open_source
from grader.course.store import Store, check_apart, open_store, update
from grader.course.to_mark import MarkingSheet
from grader.course.worker import WorkerSettings
from grader.errors import InputError
from grader.keys.build import seed_digest
from grader.spec import load_assignment
from grader.spec.assignment import Assignment
from grader.version import VERSION
from grader.wording.catalogues import chosen_language

__all__ = ["ClassSummary", "Progress", "Row", "grade_class"]


@dataclass(frozen=True, kw_only=True)
class ClassSummary:
    rows: list[Row]  # in the order of grades.csv
    max_score: float
    layout: Layout
    reading: str  # how the class was read, in a sentence
    graded: int  # in this run; the other results were reused
    reused: int
    notices: list[str]
    index_path: Path
    grades_path: Path
    feedback_path: Path
    gradebook_path: Path | None
    to_mark_path: Path | None = None  # where a person must mark, or has
    similar_path: Path | None = None  # where it lists any pair

    @property
    def faults(self) -> list[Row]:
        return [row for row in self.rows if row.state == "fault"]


def grade_class(
    assignment: Assignment | str | Path,
    source: Path | str,
    out: Path | str,
    *,
    seed: str | None = None,
    jobs: int | None = None,
    roster: Path | None = None,
    gradebook: Path | None = None,
    column: str | None = None,
    policy: Path | None = None,
    extensions: Path | None = None,
    overrides: Path | None = None,
    matches: Path | None = None,
    forget: Collection[str] = (),
    layout: Layout | None = None,
    language: str | None = None,
    replace_grades: bool = False,
    regrade: bool = False,
    require_isolation: bool = False,
    scheduler: str | None = None,
    progress: Progress | None = None,
    announce: Callable[[str], None] | None = None,
) -> ClassSummary:
    """Grades every submission in `source` into `out`, as `kinegrade batch` does.

    `announce` is told how the class was read, before any grading. `progress` is called with the
    number of students done and the number in all. A student whom the grader failed is among the
    summary's `faults`; what stops the whole run is raised.
    """
    if not isinstance(assignment, Assignment):
        assignment = load_assignment(assignment)
    source, out = Path(source), Path(out)
    if overrides and Path(overrides).resolve() == (out / names.TO_MARK).resolve():
        overrides = None  # it is read anyway
    named = {
        "roster": roster,
        "gradebook": gradebook,
        "policy": policy,
        "extensions": extensions,
        "overrides": overrides,
        "matches": matches,
    }
    if not source.exists():
        raise InputError(f"{source}: there is no such folder or zip.")
    check_apart(out, [source, *(Path(path) for path in named.values() if path)])
    wording = chosen_language(assignment.load_language(), language)
    with open_store(out, assignment.id) as store:
        files, notices = instructors_files(store, named, forget)
        if column is not None or "gradebook" not in files:
            store.memory.column = column or ""
        private = [out, *files.values(), *filter(None, [assignment.folder])]
        with open_source(source, private + _spec_files(assignment)) as opened:
            prepared = prepare_class(assignment, opened, files, store.memory.column, layout)
            if announce:
                announce(prepared.reading)
            notices += prepared.notices
            sheet = MarkingSheet(store, assignment)
            ledger = None
            if book := book_to_fill(prepared.marking, prepared.students):
                written = written_before(store, book, assignment.max_score)
                ledger = Ledger(book, prepared.marking, wording, written, replace_grades)
            seed = _settle_seed(store, assignment, seed, notices)
            store.save_memory()
            if gone := store.drop_students_but({student.id for student in prepared.students}):
                notices.append(
                    f"In the last run but not in {source}, and so left out: {some_of(gone)}."
                )

            hide = tuple(str(path.resolve()) for path in (source, *private))
            spec = dict(assignment.files), assignment.spec_name
            settings = WorkerSettings(VERSION, *spec, seed, require_isolation, hide)
            grading = ClassGrading(
                store,
                opened,
                prepared,
                ledger,
                wording,
                sheet.marks,
                version=VERSION,
                progress=progress,
                regrade=regrade,
                require_isolation=require_isolation,
            )
            with closing(_open_pool(settings, jobs, scheduler)) as pool:
                grading.grade(pool)
            similar = similar_work(grading.gathering)

        rows = [grading.rows[student.id] for student in prepared.students]
        if lacking := "; ".join(sorted(grading.lacking)):
            notices.append(f"Isolation was not full. Not in force: {lacking}.")
        import_name = names.GRADEBOOKS[book.platform] if book else ""
        _write_import_file(store, ledger, import_name)
        update(out / names.GRADES, grades_csv(rows, assignment))
        marked = list(zip(prepared.students, rows, strict=True))
        write_feedback_zip(store, marked, wording, grading.of_teams)
        update(out / names.SIMILAR, similar.csv)
        notices += similar.notices
        told = [prepared.reading, *prepared.notices, *similar.notices]
        update(out / names.PAGE, render_class_page(assignment, rows, import_name, told, similar))
        sheet.write()  # last, since a spreadsheet that has it open may forbid that
        notices += sheet.notices
        if waiting := sum(bool(row.unmarked) for row in rows):
            notices.append(
                f"Totals that wait for a person's marks: {waiting}. Fill in {sheet.path} or the "
                "overrides, and run this again."
            )
    return ClassSummary(
        rows=rows,
        max_score=assignment.max_score,
        layout=prepared.layout,
        reading=prepared.reading,
        graded=grading.graded,
        reused=grading.reused,
        notices=notices,
        index_path=out / names.PAGE,
        grades_path=out / names.GRADES,
        feedback_path=out / names.FEEDBACK_ZIP,
        gradebook_path=out / import_name if book else None,
        similar_path=out / names.SIMILAR if similar.count else None,
        to_mark_path=sheet.path if sheet.marks.listings else None,
    )


def _spec_files(assignment: Assignment) -> list[Path]:
    """They may lie among the class."""
    if assignment.folder is None:
        return []
    own = [assignment.folder / name for name in (*assignment.files, "assignment.schema.json")]
    return [*own, *assignment.solution_paths().values()]


def _write_import_file(store: Store, ledger: Ledger | None, name: str) -> None:
    for other in set(names.GRADEBOOKS.values()) - {name}:
        (store.folder / other).unlink(missing_ok=True)
    if ledger:
        text = ledger.filled()
        store.save_memory()  # first, so that no grade of ours is ever out without a record
        update(store.folder / name, text)


def _settle_seed(store: Store, assignment: Assignment, seed: str | None, notices: list[str]) -> str:
    if not seed:
        if not store.seed_path.exists():
            notices.append(f"A secret seed was made and is kept in {store.seed_path}")
        seed = store.own_seed()
    digest = seed_digest(assignment, seed)
    if store.memory.seed_digest not in ("", digest):
        notices.append("The seed is not the last run's, so the hidden cases are different ones.")
    store.memory.seed_digest = digest
    return seed


def _open_pool(settings: WorkerSettings, jobs: int | None, scheduler: str | None) -> Pool:
    if scheduler:
        from grader.course.cluster import ClusterPool

        return ClusterPool(settings, scheduler)
    return LocalPool(settings, max(1, jobs or available_cores()))
