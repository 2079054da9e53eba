"""Adds lines of the submission to the feedback. The scores are settled before this runs."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from msgspec.structs import replace

from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.feedback import NO_CLUE
from grader.diagnosis.lines.excerpts import excerpts
from grader.diagnosis.lines.finder import LineFinder, may_be_searched
from grader.diagnosis.lines.repairs import Finding
from grader.judge.run import Run
from grader.model.answers import Source
from grader.model.key import Key
from grader.model.result import ExerciseResult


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

    return [_marked(result, finding(result), practised(result.name).source) for result in results]


def _finder(source: Source, runs: list[Run]) -> LineFinder | None:
    editor = source.editor()
    if editor is None:
        return None
    return LineFinder(source, editor, {r.key: r.practice for r in runs if r.source is source})


def _marked(result: ExerciseResult, finding: Finding | None, source: Source) -> ExerciseResult:
    if finding is not None:
        said = [[text for text in paragraph if text != NO_CLUE] for paragraph in result.messages]
        result = replace(
            result,
            messages=[*filter(None, said), finding.hint],
            suspect_lines=finding.locations,
        )
    return replace(result, excerpts=excerpts(source, result.suspect_lines))
