"""An answer sheet as a source of answers: each formula is computed for the cases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from grader.compare.comparisons import COMPARISONS
from grader.formulas.answer import Answer, Wanted, read_answer
from grader.formulas.brackets import ANY
from grader.formulas.reading import as_read, entry_lines
from grader.formulas.sheet import MAX_CHARACTERS, Entry
from grader.formulas.tree import FormulaError
from grader.intake.sheets import read_sheet, sheet_text
from grader.model.answers import Answers, Call, Failure, FunctionInfo
from grader.model.edits import Editor
from grader.model.key import Key
from grader.model.symbols import SHEET
from grader.sources.python import formula_at
from grader.wording.messages import Text, message


class SheetSource:
    def __init__(self, key: Key, file: tuple[str, bytes] | None) -> None:
        self._key, self.handed_in = key, file is not None
        self._name, self._content = file or (SHEET, b"")
        self._sheet = read_sheet(self._content, key.workspace)
        self._answers: dict[str, Answer | Failure] = {}

    def answers(self, exercise: str) -> bool:
        """Whether anything is written for it."""
        return bool(self._sheet.entries_for(exercise))

    def run(self, call: Call) -> Answers:
        name = call.function
        if self.answers(name) and self._key[name].question.returns.meaning == "choice":
            words = " ".join(token.text for token in self._entry(name).tokens)
            if rival := self._rival(name):
                return Answers([], rival)
            return Answers([words] * len(call.cases))
        answer = self.read(name)
        if isinstance(answer, Failure):
            return Answers([], answer)
        shown = as_read(name, answer) if call.public else ()
        try:
            values = answer.values(call.cases)
        except FormulaError as error:
            return Answers([], self._failure(name, error), as_read=shown)
        lines = entry_lines(answer) if call.public else []
        places = [[f"{self._name}:{line}" for line in each] for each in lines]
        return Answers(values, as_read=shown, entry_locations=places)

    def describe(self, exercise: str) -> FunctionInfo:
        if not self.answers(exercise):
            return FunctionInfo(location=self._name if self.handed_in else "")
        answer, uses = self.read(exercise), []
        if isinstance(answer, Answer):
            used = [self._sheet.entries[int(place)] for place in answer.helpers]
            others = [name for name in self._key.workspace.answers if name != exercise]
            uses = [n for n in others if self.answers(n) and self._entry(n) in used]
        return FunctionInfo(f"{self._name}:{self._entry(exercise).line}", uses=tuple(uses))

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        return formula_at(exercise, self._key.workspace.symbols[exercise], inputs)

    def editor(self) -> Editor:
        from grader.sources.sheet_editor import SheetEditor  # right answers never need it

        return SheetEditor(self._name, self.read)

    def text_of(self, file: str) -> str | None:
        return sheet_text(self._content) if file == self._name else None

    def read(self, exercise: str) -> Answer | Failure:
        if exercise not in self._answers:
            self._answers[exercise] = self._read(exercise)
        return self._answers[exercise]

    def _entry(self, exercise: str) -> Entry:
        return self._sheet.entries_for(exercise)[-1]

    def _rival(self, exercise: str) -> Failure | None:
        error = self._sheet.rival(exercise)
        return self._failure(exercise, error) if error else None

    def _read(self, exercise: str) -> Answer | Failure:
        if not self.handed_in:
            return Failure("missing", message("{file} was not handed in.", file=SHEET))
        if self._sheet.is_too_long:
            said = message(
                "{file} has more than {limit} characters.", file=self._name, limit=MAX_CHARACTERS
            )
            return Failure("syntax", said, location=self._name)
        if not self.answers(exercise):
            said = message(
                "{file} has no answer after `{name} =` yet.", file=self._name, name=exercise
            )
            return Failure("missing", said)
        question = self._key[exercise].question
        shape = question.cases.raw.shape[1:]
        if COMPARISONS[question.returns.meaning].collection:
            shape = (ANY, shape[1])
        wanted = Wanted(self._key.workspace.symbols[exercise], shape, question.returns.labels)
        try:
            return read_answer(self._sheet, exercise, wanted)
        except FormulaError as error:
            return self._failure(exercise, error)

    def _failure(self, exercise: str, error: FormulaError) -> Failure:
        location = f"{self._name}:{error.line or self._entry(exercise).line}"
        said = message("{place}: {cause}", place=location, cause=error.cause)
        return Failure("syntax", said, location=location)
