"""One run over a class. Workers only grade; this process alone writes, under the folder's lock."""

import hashlib
from collections.abc import Callable, Collection
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from grader.course import store as names
from grader.course.download import sort_download
from grader.course.lms import Layout
from grader.course.marks import Row
from grader.course.outputs import gradebook_csv, grades_csv, write_feedback_zip
from grader.course.page import render_class_page
from grader.course.plan import Plan, make_plan, own_files
from grader.course.pool import LocalPool, Pool, available_cores
from grader.course.source import Source, open_source
from grader.course.store import Store, check_apart, open_store, update
from grader.course.students import Student
from grader.course.worker import Job, Setup
from grader.errors import GraderFault, InputError
from grader.intake import IntakeError
from grader.keys.build import seed_digest
from grader.model.result import Result
from grader.reports.html import render_report
from grader.spec import load_assignment
from grader.spec.assignment import Assignment
from grader.version import VERSION

Progress = Callable[[int, int], None]


@dataclass(frozen=True, kw_only=True)
class ClassSummary:
    rows: list[Row]  # in the order of grades.csv
    max_score: float
    layout: Layout
    graded: int  # in this run; the other results were reused
    reused: int
    notices: list[str]
    index_path: Path
    grades_path: Path
    feedback_path: Path
    gradebook_path: Path | None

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
    forget: Collection[str] = (),
    layout: Layout | None = None,
    regrade: bool = False,
    require_isolation: bool = False,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> ClassSummary:
    """Grades every submission in `source` into `out`, as `kinegrade batch` does.

    `progress` is called with the number of students done and the number in all. A student whom
    the grader failed is among the summary's `faults`; what stops the whole run is raised.
    """
    if not isinstance(assignment, Assignment):
        assignment = load_assignment(assignment)
    source, out = Path(source), Path(out)
    named = {
        "roster": roster,
        "gradebook": gradebook,
        "policy": policy,
        "extensions": extensions,
        "overrides": overrides,
    }
    if not source.exists():
        raise InputError(f"{source}: there is no such folder or zip.")
    check_apart(out, [source, *(Path(path) for path in named.values() if path)])
    with open_store(out, assignment.id) as store:
        memory = store.memory
        files, notices = own_files(store, named, forget)
        if column is not None or "gradebook" not in files:
            memory.column = column or ""
        private = [out, *files.values(), *filter(None, [assignment.folder])]
        spec_files = [(assignment.folder or out) / name for name in assignment.files]
        spec_files += assignment.solution_paths().values()
        if assignment.folder:
            spec_files.append(assignment.folder / "assignment.schema.json")
        with open_source(source, private + spec_files) as opened:
            download = sort_download(opened.entries, assignment.workspace, layout)
            if not download.hand_ins:
                raise InputError(f"{source}: there are no submissions in it.")
            plan = make_plan(assignment, download, files, memory.column)
            notices += plan.notices
            seed = _settle_seed(store, assignment, seed, notices)
            store.save_memory()
            if gone := store.drop_students_but({student.id for student in plan.students}):
                listed = ", ".join(gone[:10]) + " and more" * (len(gone) > 10)
                notices.append(f"In the last run but not in {source}, and so left out: {listed}.")

            hide = tuple(str(path.resolve()) for path in (source, *private))
            spec = dict(assignment.files), assignment.spec_name
            setup = Setup(VERSION, *spec, seed, require_isolation, hide)
            run = _Run(store, opened, plan, progress, regrade, require_isolation)
            with closing(_open_pool(setup, jobs, scheduler)) as pool:
                run.grade(pool)

        marked = [(student, run.rows[student.id]) for student in plan.students]
        rows = [row for _, row in marked]
        if run.lacking:
            notices.append(
                f"Isolation was not full. Not in force: {'; '.join(sorted(run.lacking))}."
            )
        filled = gradebook_csv(plan.marking.gradebook, marked, assignment)
        update(out / names.GRADES, grades_csv(rows, assignment))
        for name in names.GRADEBOOKS.values():
            if filled and filled[0] == name:
                update(out / name, filled[1])
            else:
                (out / name).unlink(missing_ok=True)
        write_feedback_zip(store, marked)
        update(out / names.PAGE, render_class_page(assignment, rows, filled[0] if filled else ""))
    return ClassSummary(
        rows=rows,
        max_score=assignment.max_score,
        layout=download.layout,
        graded=run.graded,
        reused=run.reused,
        notices=notices,
        index_path=out / names.PAGE,
        grades_path=out / names.GRADES,
        feedback_path=out / names.FEEDBACK_ZIP,
        gradebook_path=out / filled[0] if filled else None,
    )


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


def _open_pool(setup: Setup, jobs: int | None, scheduler: str | None) -> Pool:
    if scheduler:
        from grader.course.cluster import ClusterPool

        return ClusterPool(setup, scheduler)
    return LocalPool(setup, max(1, jobs or available_cores()))


class _Run:
    """Streams the class through a pool, holding only the submissions that are under way."""

    def __init__(
        self,
        store: Store,
        source: Source,
        plan: Plan,
        progress: Progress | None,
        regrade: bool,
        require_isolation: bool,
    ) -> None:
        self._store, self._source, self._plan = store, source, plan
        self._progress = progress or (lambda done, total: None)
        self._regrade, self._require_isolation = regrade, require_isolation
        self._common = f"{VERSION} {plan.marking.assignment.digest} {store.memory.seed_digest}"
        self._under_way: dict[str, tuple[Student, str]] = {}
        self.rows: dict[str, Row] = {}
        self.graded = self.reused = 0
        self.lacking: set[str] = set()

    def grade(self, pool: Pool) -> None:
        self._progress(0, len(self._plan.students))
        for student in self._plan.students:
            if job := self._job_for(student):
                while pool.full:
                    self._collect(pool)
                pool.submit(job)
        while self._under_way:
            self._collect(pool)

    def _job_for(self, student: Student) -> Job | None:
        """None where the student needs no grading, and has been dealt with."""
        hand_in = student.hand_in
        if hand_in is None:
            self._finish(student, None)
            return None
        try:
            if hand_in.ambiguity:
                raise IntakeError(hand_in.ambiguity, "ambiguous")
            workspace = self._plan.marking.assignment.workspace
            job = Job(student.id, self._source.read(hand_in.files, workspace))
        except IntakeError as error:
            job = Job(student.id, {}, str(error), error.kind)
        except GraderFault as error:
            self._finish(student, None, str(error))
            return None
        inputs = self._digest(job)
        earlier = None if self._regrade else self._store.earlier_result(student.id, inputs)
        if earlier and (earlier.isolation.level == "full" or not self._require_isolation):
            self.reused += 1
            self._finish(student, earlier)
            return None
        self._under_way[student.id] = student, inputs
        return job

    def _digest(self, job: Job) -> str:
        digest = hashlib.sha256(f"{self._common}\0{job.student}\0{job.problem}\0".encode())
        for name, content in sorted(job.files.items()):
            digest.update(f"{name}\0{len(content)}\0".encode("utf-8", "replace"))
            digest.update(content)
        return digest.hexdigest()

    def _collect(self, pool: Pool) -> None:
        outcome = pool.take()
        if outcome.fatal is not None:
            raise outcome.fatal
        student, inputs = self._under_way.pop(outcome.student)
        if outcome.result is not None:
            self._store.keep_result(student.id, inputs, outcome.result)
            self.graded += 1
        self._finish(student, outcome.result, outcome.fault)

    def _finish(self, student: Student, result: Result | None, fault: str = "") -> None:
        marking = self._plan.marking
        path = self._store.student_path(student.id, names.RESULT)
        row, shown = marking.mark(student, result, fault=fault, path=path)
        if shown is None:
            self._store.drop_student(student.id)
        else:
            self.lacking.update(shown.isolation.lacking)
            remarks = marking.closing_remarks(row)
            page = render_report(shown, heading=student.name or student.id, remarks=remarks)
            update(path, replace(shown, notes=[*shown.notes, *remarks]).to_json())
            update(path.with_name(names.FEEDBACK), page)
        self.rows[student.id] = row
        self._progress(len(self.rows), len(self._plan.students))
