"""From a submission to its Result: intake, sandbox and judge, one after the other."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path

from msgspec.structs import replace

from grader.errors import SubmissionError
from grader.intake import read_submission
from grader.judge import judge, ungraded
from grader.judge.other_variants import SourcesFor
from grader.model.key import Key
from grader.model.result import Isolation, Result
from grader.model.symbols import SHEET
from grader.reports.worded import in_language
from grader.sandbox import Sandbox
from grader.sources.choice import sources_for
from grader.wording.catalogues import chosen_language

# Looks at the answers once more, while the student's code is still loaded. It changes no Result.
Afterwards = Callable[[Result, SourcesFor], None]


class Grader:
    """Grades submissions against one Key, one at a time. Use it as a context manager.

    `hide` names places that student code must not read. A `sandbox` that was started earlier,
    to save time, becomes this Grader's own. `language`, such as "cs", overrules the Key's.
    """

    def __init__(
        self,
        key: Key,
        *,
        require_isolation: bool = False,
        hide: Sequence[Path] = (),
        sandbox: Sandbox | None = None,
        language: str | None = None,
    ) -> None:
        self.key = key
        self.language = chosen_language(key.language, language)
        self._sandbox = sandbox or Sandbox(require_isolation=require_isolation, hide=hide)

    @property
    def isolation(self) -> Isolation:
        return self._sandbox.isolation

    def grade(
        self,
        source: Path | Mapping[str, bytes],
        student: str,
        only: Collection[str] = (),
        afterwards: Afterwards | None = None,
    ) -> Result:
        """Grade a file, folder or zip, or files by name. No fault of the student's raises."""
        result = replace(self._judged(source, student, only, afterwards), isolation=self.isolation)
        return in_language(result, self.language)

    def _judged(
        self,
        source: Path | Mapping[str, bytes],
        student: str,
        only: Collection[str],
        afterwards: Afterwards | None,
    ) -> Result:
        try:
            submission = read_submission(source, self.key.workspace)
        except SubmissionError as error:
            return ungraded(self.key, student, error.text, error.kind)
        with self._sandbox.open(submission, self.key.workspace) as session:
            sources = sources_for(self.key, session, submission.data_file)
            result = judge(self.key, sources, student, only)
            if submission.matlab is not None:
                from grader.sources.matlab_words import result_in_matlab

                result = result_in_matlab(result)
            notes = [*submission.notes, *session.notes]
            if self.key.practice:  # they depend on the machine, which a grade must not
                notes += session.time_warnings
            if afterwards:
                afterwards(result, lambda key: sources_for(key, session, submission.data_file))
        return replace(
            result,
            note_messages=notes,
            problem_kind=submission.unread_kind,
            graded_file=submission.entry or submission.data_names.get(SHEET, ""),
            submission_digest=submission.digest,
        )

    def close(self) -> None:
        self._sandbox.close()

    def __enter__(self) -> Grader:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
