"""Writes a Result, or the fact of a fault, to the places where platforms look for it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import click

from grader.errors import InputError
from grader.files.writing import write_atomically
from grader.model.result import Result
from grader.reports.platforms import classroom50, github, gradescope, junit, prairielearn
from grader.reports.worded import for_report
from grader.wording.language import ENGLISH, Language


@dataclass(frozen=True, kw_only=True)
class Delivery:
    junit: Path | None = None
    gradescope: Path | None = None
    prairielearn: Path | None = None
    classroom50: Path | None = None
    github: bool = False  # annotations in the log, and the job summary

    @contextmanager
    def awaiting(self, student: str, language: Language = ENGLISH) -> Iterator[None]:
        """Around grading. If that fails, no platform is left with a score, not even an old one."""
        if self.classroom50:
            classroom50.identity(os.environ)
        paths = self.junit, self.gradescope, self.prairielearn, self.classroom50
        for path in filter(None, paths):
            try:
                path.unlink(missing_ok=True)
            except OSError as error:
                raise InputError(f"{path}: cannot be replaced: {error.strerror}.") from error
        try:
            yield
        except Exception as error:
            self._report_fault(student, str(error), language)
            raise

    def deliver(self, result: Result, *, language: Language | None = None) -> None:
        result, language = for_report(result, language)
        if self.junit:
            write_atomically(self.junit, junit.render([result], language=language))
        if self.gradescope:
            write_atomically(self.gradescope, gradescope.render(result, language=language))
        if self.prairielearn:
            write_atomically(self.prairielearn, prairielearn.render(result, language=language))
        if self.classroom50 and result.has_total:  # it would take any score for the whole grade
            whose = classroom50.identity(os.environ)
            write_atomically(self.classroom50, classroom50.render(result, whose, language=language))
        if self.github:
            click.echo("\n".join(github.annotations(result, language=language)))
            add_to_job_summary(github.render_summary(result, language=language))

    def _report_fault(self, student: str, cause: str, language: Language) -> None:
        if self.junit:
            write_atomically(self.junit, junit.render([], {student: cause}))
        if self.prairielearn:
            write_atomically(self.prairielearn, prairielearn.render_fault(language))
        if self.github:
            click.echo(github.not_graded(cause, language))
            add_to_job_summary(github.render_fault(cause, language))


def add_to_job_summary(markdown: str) -> None:
    if path := os.environ.get("GITHUB_STEP_SUMMARY"):
        with open(path, "a", encoding="utf-8") as file:
            file.write(markdown)
