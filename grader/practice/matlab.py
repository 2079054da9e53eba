"""The judge's side of `check.m`. The student's own MATLAB makes the calls, and the two pass files
through a temporary folder, since MATLAB cannot talk to a program while it waits for it."""

from __future__ import annotations

import os
import subprocess
import sys
import time
import traceback
from dataclasses import replace as with_fields
from pathlib import Path

import click
from msgspec.structs import replace

from grader.errors import InputError, SubmissionError, text_of
from grader.files.resources import PACKAGE
from grader.files.writing import write_atomically
from grader.intake import read_submission
from grader.intake.matlab.project import Project
from grader.judge import judge, ungraded
from grader.keys.file import read_key
from grader.model.answers import Answers, Call, FunctionInfo, Workspace
from grader.model.key import Key
from grader.model.result import Result
from grader.practice.bundle import KEY_FILE
from grader.practice.selection import exercise_names
from grader.reports.labels import failed
from grader.reports.terminal import render_terminal
from grader.reports.worded import in_language
from grader.sandbox.interpreter import DEAF_TO_CTRL_C
from grader.sandbox.octave.exchange import Exchange, MatlabSession, Reply
from grader.sandbox.octave.layout import write_files
from grader.sandbox.octave.literals import quoted
from grader.sandbox.octave.records import parse_error, parse_value
from grader.sources.choice import sources_for
from grader.sources.matlab_words import result_in_matlab
from grader.wording.characters import harmless
from grader.wording.messages import message

_POLL_SECONDS = 0.002
_LONGEST_WAIT = 3600.0  # for a student at a breakpoint; after that, MATLAB has been closed


class _OwnMatlab(MatlabSession):
    def __init__(self, project: Project, workspace: Workspace, bundle: Path, folder: Path) -> None:
        entries = folder / "entries"
        places = [str(bundle), str(entries), str(entries.resolve())]
        super().__init__(Exchange(project, workspace, places, in_octave=False))
        texts = self.exchange.layout.entries
        write_files(str(entries), {name: text.encode() for name, text in texts.items()})
        folders = [*{(entries / name).parent for name in texts}, bundle / project.home]
        self._first = f"addpath({', '.join(quoted(str(each)) for each in folders)}); "
        self._folder, self._requests = folder, 0
        callees = self.exchange.callees.values()
        self.notes += dict.fromkeys(each.info.doubt for each in callees if each.info.doubt)

    def describe(self, function: str) -> FunctionInfo:
        """What Octave may do otherwise is only a note here."""
        return with_fields(super().describe(function), doubt="")

    def run(self, call: Call, timeout: float) -> Answers:
        if failure := self.exchange.callees[call.function].failure:
            return Answers([], failure)
        return self.exchange.answers(call, self._ask)

    def _ask(self, request: str, cases: int) -> Reply:
        if not self._folder.exists():
            sys.exit(1)  # the student has stopped the check
        self._requests += 1
        first, self._first = self._first, ""
        write_atomically(self._folder / f"request-{self._requests}", first + request)
        answered = self._folder / f"reply-{self._requests}"
        deadline = time.monotonic() + _LONGEST_WAIT
        while not answered.with_suffix(".written").exists():
            if not self._folder.exists() or time.monotonic() > deadline:
                sys.exit(1)
            time.sleep(_POLL_SECONDS)
        reply, lines = Reply(), answered.read_bytes().splitlines()
        for printed, record in zip(lines[::2], lines[1::2], strict=True):
            reply.printed.append(harmless(parse_value(printed)))
            kind, _, words = record.partition(b" ")
            if kind == b"value":
                reply.values.append(parse_value(words))
            else:
                reply.raised = parse_error(words)
        return reply


def start_judge(bundle: Path, folder: Path) -> None:
    """In the background, so that MATLAB is free to answer."""
    subprocess.Popen(
        [sys.executable, "-m", __name__, str(bundle), os.path.abspath(folder)],
        cwd=PACKAGE.parent,  # where no file of the student's stands in for a library
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=DEAF_TO_CTRL_C,
    )


def _judged(key: Key, bundle: Path, folder: Path) -> Result:
    names = exercise_names(key, (folder / "exercises").read_text("utf-8", "replace").split())
    workspace = with_fields(key.workspace, code=("matlab",))
    try:
        submission = read_submission(bundle, workspace)
    except SubmissionError as error:
        return ungraded(key, "", error.text, error.kind)
    if submission.matlab is None:
        return ungraded(key, "", message("No code was handed in."), "empty")
    session = _OwnMatlab(submission.matlab, workspace, bundle, folder)
    result = judge(key, sources_for(key, session, submission.data_file), "", names)
    return replace(result_in_matlab(result), note_messages=[*submission.notes, *session.notes])


def _report(bundle: Path, folder: Path) -> str:
    key = read_key(bundle / KEY_FILE)
    try:
        result = in_language(_judged(key, bundle, folder), key.language)
    except InputError as error:
        return key.language.say(text_of(error))
    if not any(map(failed, result.exercises)):
        (folder / "passed").touch()
    return click.unstyle(render_terminal(result, language=key.language))


def main(bundle: Path, folder: Path) -> None:
    try:
        report = _report(bundle, folder)
    except Exception:  # nobody reads this process's own output
        report = traceback.format_exc()
    if folder.exists():
        write_atomically(folder / "report", report)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
