"""Takes each student from their files to their reports. Workers only grade; this process writes."""

import hashlib
from collections.abc import Callable, Mapping
from pathlib import Path

from grader.course import store as names
from grader.course.feedback_zip import with_remarks
from grader.course.hand_marks import HandMarks
from grader.course.layouts.hand_in import HandIn
from grader.course.ledger import Ledger
from grader.course.marks import Row
from grader.course.pool import Pool
from grader.course.preparation import PreparedClass
from grader.course.review import render_review
from grader.course.similar.gathering import Gathering
from grader.course.source import Source
from grader.course.store import Record, Store, update
from grader.course.students import Student
from grader.course.variants import ClassVariants
from grader.course.worker import Job
from grader.course.written_work import Work, read_work
from grader.errors import GraderFault
from grader.intake import IntakeError
from grader.model.result import Result
from grader.reports.html import render_report
from grader.reports.worded import in_language
from grader.sandbox.interpreter import installed_libraries
from grader.wording.language import ENGLISH, Language

Progress = Callable[[int, int], None]


class ClassGrading:
    """Streams the class through a pool, holding only the submissions that are under way."""

    def __init__(
        self,
        store: Store,
        source: Source,
        prepared: PreparedClass,
        ledger: Ledger | None,
        language: Language,
        hand_marks: HandMarks,
        *,
        version: str,
        progress: Progress | None,
        regrade: bool,
        require_isolation: bool,
    ) -> None:
        self._store, self._source, self._prepared = store, source, prepared
        self._ledger, self._language, self._hand_marks = ledger, language, hand_marks
        self._variants = ClassVariants(prepared.marking.assignment, prepared.students)
        with_work = [student for student in prepared.students if student.hand_in]
        ids = ["", *(s.id for s in with_work if self._variants.number(s) is not None), ""]
        self._neighbours = {ids[k]: (ids[k - 1], ids[k + 1]) for k in range(1, len(ids) - 1)}
        self._progress = progress or (lambda done, total: None)
        self._regrade, self._require_isolation = regrade, require_isolation
        common = (version, prepared.marking.assignment.digest, store.memory.seed_digest)
        self._common = " ".join([*common, *installed_libraries()])
        self._under_way: dict[str, tuple[Student, Job, str]] = {}
        self.gathering = Gathering(prepared.marking.assignment, source)
        self.rows: dict[str, Row] = {}
        self.of_teams: dict[HandIn, Result] = {}  # with the marks that all members share
        self.graded = self.reused = 0
        self.lacking: set[str] = set()

    def grade(self, pool: Pool) -> None:
        self._progress(0, len(self._prepared.students))
        # One variant after the other, since a worker keeps the tables of only so many.
        for student in sorted(self._prepared.students, key=lambda s: self._variants.number(s) or 0):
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
        variant = self._variants.number(student)
        if variant is None:
            self._variants.hold_ungraded(student)
            self._finish(student, None)
            return None
        try:
            if hand_in.ambiguity:
                raise IntakeError(hand_in.ambiguity, "ambiguous")
            workspace = self._prepared.marking.assignment.workspace
            job = Job(student.id, self._source.read(hand_in.files, workspace), variant=variant)
        except IntakeError as error:
            job = Job(student.id, {}, error.text, error.kind, variant)
        except GraderFault as error:
            self._finish(student, None, fault=str(error))
            return None
        inputs = self._digest(job)
        earlier = None if self._regrade else self._store.earlier_record(student.id, inputs)
        if earlier and (earlier.result.isolation.level == "full" or not self._require_isolation):
            self.reused += 1
            self._finish_graded(student, job, earlier)
            return None
        self._under_way[student.id] = student, job, inputs
        return job

    def _digest(self, job: Job) -> str:
        digest = hashlib.sha256(f"{self._common}\0{job.student}\0{job.problem}\0".encode())
        if job.variant:
            digest.update(f"variant {job.variant}\0".encode())
        for name, content in sorted(job.files.items()):
            digest.update(f"{name}\0{len(content)}\0".encode("utf-8", "replace"))
            digest.update(content)
        return digest.hexdigest()

    def _collect(self, pool: Pool) -> None:
        outcome = pool.take()
        if outcome.fatal is not None:
            raise outcome.fatal
        student, job, inputs = self._under_way.pop(outcome.student)
        if outcome.result is None:
            self._finish(student, None, fault=outcome.fault)
            return
        record = Record(inputs, outcome.result, dict(outcome.solves))
        self._store.keep_record(student.id, record)
        self.graded += 1
        self._finish_graded(student, job, record)

    def _finish_graded(self, student: Student, job: Job, record: Record) -> None:
        if doubt := self._variants.doubt(student, record.result):
            student.holds.append(doubt)
        self.gathering.add(student, record.result, job.files, job.variant, record.solves)
        self._finish(student, record.result, job.files)

    def _finish(
        self,
        student: Student,
        result: Result | None,
        files: Mapping[str, bytes] | None = None,
        fault: str = "",
    ) -> None:
        marking = self._prepared.marking
        path = self._store.student_path(student.id, names.RESULT)
        if result is not None and result.language != ENGLISH.tag:
            result = in_language(result, ENGLISH)  # for the staff's pages
        override, work = marking.override_of(student), None
        if result is not None and result.unmarked and student.hand_in:
            try:
                work = read_work(self._source, student.hand_in.files, marking.assignment.workspace)
            except GraderFault as error:
                result, fault = None, str(error)
            else:
                result, override = self._hand_marks.apply(student, work.digest, result, override)
                if student.shares_work:
                    self.of_teams[student.hand_in] = result
        row, result = marking.mark(student, result, fault=fault, path=path, override=override)
        if self._ledger:
            row = self._ledger.enter(student, row)
        if result is None:
            self._store.drop_student(student.id)
        else:
            self.lacking.update(result.isolation.lacking)
            self._write_reports(row, result, path)
            self._write_review(row, result, files or {}, work)
        self.rows[student.id] = row
        self._progress(len(self.rows), len(self._prepared.students))

    def _write_reports(self, row: Row, result: Result, path: Path) -> None:
        language, remarks = self._language, self._prepared.marking.closing_remarks(row)
        result = in_language(result, language)
        page = render_report(
            result,
            heading=row.name or row.student,
            remarks=[language.say(remark) for remark in remarks],
            language=language,
        )
        update(path, (with_remarks(result, remarks, language) if remarks else result).to_json())
        update(path.with_name(names.FEEDBACK), page)

    def _write_review(
        self, row: Row, result: Result, files: Mapping[str, bytes], work: Work | None
    ) -> None:
        exhibits = work.exhibits if work else []
        self._store.keep_copies(row.student, {e.copy: e.content for e in exhibits if e.copy})
        page = render_review(row, result, files, work, self._neighbours[row.student])
        update(self._store.student_path(row.student, names.REVIEW), page)
