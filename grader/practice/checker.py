"""The practice check of a bundle's files, with the grader's own sandbox and judge."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec.structs import replace

from grader.grading import Grader
from grader.intake import read_submission
from grader.keys.file import read_key
from grader.model.result import Result
from grader.practice.bundle import KEY_FILE, MANIFEST_FILE
from grader.practice.manifest import parse_manifest
from grader.reports.worded import in_language
from grader.sandbox import Sandbox
from grader.sources.choice import sources_for
from grader.version import VERSION
from grader.wording.messages import Message, Text, message


def version_notes(folder: Path) -> list[Message]:
    """A warning where the bundle was made by another kinegrade than this one."""
    with contextlib.suppress(OSError):
        manifest = parse_manifest((folder / MANIFEST_FILE).read_bytes())
        if manifest and manifest.version != VERSION:
            return [
                message(
                    "This assignment was made with kinegrade {made_with}, and you run {running}. "
                    "To match it: `python -m pip install -r requirements.txt`",
                    made_with=manifest.version,
                    running=VERSION,
                )
            ]
    return []


class Checker:
    def __init__(self, folder: Path, sandbox: Sandbox, language: str | None = None) -> None:
        self.folder, self._sandbox = folder, sandbox
        self.key = read_key(folder / KEY_FILE)
        self._grader = Grader(self.key, sandbox=sandbox, language=language)
        self.language = self._grader.language

    def check(self, names: Sequence[str]) -> Result:
        """Judge the exercises in `names`, or all, as the files are now."""
        result = self._grader.grade(self.folder, "", names)
        notes = [*result.note_messages, *version_notes(self.folder)]
        return in_language(replace(result, note_messages=notes), self.language)

    def prints(self, names: Sequence[str]) -> Iterator[tuple[Text, str]]:
        """Each practice call that prints, with what it prints."""
        workspace = self.key.workspace
        submission = read_submission(self.folder, workspace)
        with self._sandbox.open(submission, workspace) as session:
            source_of = sources_for(self.key, session, submission.data_file)
            for exercise in self.key.exercises:
                question = exercise.question
                if question.name in workspace.functions and (not names or question.name in names):
                    answers = session.run(exercise.practice_call, workspace.timeout)
                    for case, printed in enumerate(answers.printed):
                        if printed:
                            inputs = question.cases.inputs[case]
                            yield (
                                source_of(question.name).how_to_try(question.name, inputs),
                                printed,
                            )
