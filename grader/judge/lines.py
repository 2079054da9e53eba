"""Adds lines of the submission to the feedback. The scores are settled before this runs."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.feedback import NO_CLUE
from grader.diagnosis.lines.excerpts import excerpts
from grader.diagnosis.lines.finder import LineFinder, may_be_searched
from grader.diagnosis.lines.repairs import Finding
from grader.judge.run import Run
from grader.model.answers import Source
from grader.model.key import Key
from grader.model.result import ExerciseResult

_MOST_WRITTEN = 6  # lines: the rows of a Jacobian


def with_lines(
    key: Key,
    results: list[ExerciseResult],
    practised: Callable[[str], Run],
    diagnoses: Mapping[str, Diagnosis],
) -> list[ExerciseResult]:
    finders: dict[Source, LineFinder | None] = {}

    def finding(result: ExerciseResult) -> Finding | None:
        run, diagnosis = practised(result.name), diagnoses.get(result.name, Diagnosis())
        if result.status not in ("wrong", "error", "timeout") or diagnosis.follows:
            return None
        if not may_be_searched(run.key.question):
            return None
        if run.source not in finders:
            finders[run.source] = _finder(run.source, [practised(name) for name in key.names])
        finder = finders[run.source]
        return finder.find(run.key, diagnosis.wrong_constants) if finder else None

    return [_marked(result, finding(result), practised(result.name)) for result in results]


def _finder(source: Source, runs: list[Run]) -> LineFinder | None:
    editor = source.editor()
    if editor is None:
        return None
    return LineFinder(source, editor, {r.key: r.practice for r in runs if r.source is source})


def _where_written(run: Run) -> list[str]:
    """The lines of the wrong entries, with those of their helpers that no right entry builds on."""
    written, attempt = run.practice.entry_locations, run.attempt
    wrong = [True] * len(written)
    if isinstance(attempt, Attempt) and not (attempt.question.form_only or attempt.transposed):
        comparison = attempt.comparison
        by_entry = comparison.entrywise and attempt.wrong_entries.size == len(written)
        if by_entry and attempt.wrong_entries.any():
            wrong = attempt.wrong_entries.tolist()
    cleared = {
        line for lines, bad in zip(written, wrong, strict=True) if not bad for line in lines[1:]
    }
    suspects = [lines for lines, bad in zip(written, wrong, strict=True) if bad]
    own = [line for lines in suspects for line in lines[:1]]
    helpers = [line for lines in suspects for line in lines[1:] if line not in cleared]
    return list(dict.fromkeys(own + helpers))[:_MOST_WRITTEN]


def _marked(result: ExerciseResult, finding: Finding | None, run: Run) -> ExerciseResult:
    if finding is None and result.status == "wrong" and not result.suspect_lines:
        result = replace(result, suspect_lines=_where_written(run))
    if finding is not None:
        said = [[text for text in paragraph if text != NO_CLUE] for paragraph in result.messages]
        result = replace(
            result,
            messages=[*filter(None, said), finding.hint],
            suspect_lines=finding.locations,
        )
    return replace(result, excerpts=excerpts(run.source, result.suspect_lines))
