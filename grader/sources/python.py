"""Python code as a source of answers: each exercise is a function in the student's process."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.model.answers import Answers, Call, FunctionInfo, Session, Workspace
from grader.model.edits import Editor
from grader.model.symbols import Symbols
from grader.sandbox.failures import plain_failure
from grader.wording.messages import Text, message

# Each probe that hangs costs a whole `timeout`. One may be chance: a probe's inputs are unusual.
_MOST_HUNG_PROBES = 2


class PythonSource:
    """Each Call has a time budget of its own, by its number of cases. So probes take nothing from
    the scoring, and code that is fast enough to be scored is fast enough to be diagnosed."""

    def __init__(self, session: Session, workspace: Workspace) -> None:
        self._session, self._workspace = session, workspace
        self._hung_probes: Counter[str] = Counter()
        self._behind_adapter: dict[str, str] = {}

    def run(self, call: Call) -> Answers:
        name, timeout = call.function, self._workspace.timeout
        diagnoses = call.purpose in ("probe", "spare")
        if diagnoses and self._hung_probes[name] >= _MOST_HUNG_PROBES:
            return Answers([], plain_failure("timeout", name, timeout, None))
        answers = self._session.run(call, timeout)
        if diagnoses and answers.failure and answers.failure.kind == "timeout":
            self._hung_probes[name] += 1
        if answers.location:
            self._behind_adapter[name] = answers.location
        return answers

    def describe(self, exercise: str) -> FunctionInfo:
        info = self._session.describe(exercise)
        return replace(info, location=self._behind_adapter.get(exercise, info.location))

    def editor(self) -> Editor | None:
        return self._session.editor()

    def text_of(self, file: str) -> str | None:
        return self._session.text_of(file)

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        return students_call(self._workspace, exercise, inputs)


def students_call(workspace: Workspace, exercise: str, inputs: Sequence[Any]) -> Text:
    """In terms of the student's own code, which lacks the functions that an adapter defines."""
    if exercise in workspace.answers:
        return formula_at(exercise, workspace.symbols[exercise], inputs)
    adapter = workspace.adapter
    if own := workspace.calls.get(exercise):
        adapter = f"def _call({', '.join(own.parameters)}): return (\n{own.text}\n)"
    if adapter is not None:
        from grader.sources.adapter_calls import adapted_call

        if call := adapted_call(adapter, "_call" if own else exercise, [*map(_literal, inputs)]):
            return call
    return call_text(exercise, inputs)


def formula_at(name: str, symbols: Symbols, inputs: Sequence[Any]) -> Text:
    """The values to put into a formula's symbols."""
    values = []
    for argument, value in zip(symbols.arguments, inputs, strict=True):
        pairs = (
            zip(symbols.joints, value, strict=False)
            if argument == "q" and symbols.joints
            else [(argument, value)]
        )
        values += [
            f"{symbol} = {each.tolist() if hasattr(each, 'tolist') else each}"
            for symbol, each in pairs
        ]
    return message("{name} at {values:comma}", name=name, values=values) if values else name


def call_text(function: str, inputs: Sequence[Any]) -> str:
    """The exact call, ready to paste."""
    return f"{function}({', '.join(map(_literal, inputs))})"


def _literal(value: object) -> str:
    return f"np.array({value.tolist()!r})" if isinstance(value, np.ndarray) else repr(value)
