"""Which source answers which exercise."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from grader.model.answers import Session, Source
from grader.model.key import Key
from grader.model.symbols import SHEET
from grader.sources.manual import ManualSource
from grader.sources.python import PythonSource

if TYPE_CHECKING:
    from grader.sources.sheet import SheetSource

# The name and content of the student's file for an exercise that is answered by a file.
DataFile = Callable[[str], tuple[str, bytes] | None]


def sources_for(key: Key, session: Session, data_file: DataFile) -> Callable[[str], Source]:
    """Finds an exercise's source by its name."""
    code = _code_source(key, session)

    @cache
    def sheet() -> SheetSource:
        from grader.sources.sheet import SheetSource

        return SheetSource(key, data_file(SHEET))

    def written_in(exercise: str) -> Source:
        """A line of the sheet goes before a variable of the code."""
        if exercise not in key.workspace.answers:
            return code
        if not isinstance(code, PythonSource):
            return sheet()
        in_code = code.describe(exercise)
        is_in_code = in_code.is_variable or in_code.location or key.workspace.adapter is not None
        if sheet().answers(exercise) or (sheet().handed_in and not is_in_code):
            return sheet()
        return code

    def source_of(exercise: str) -> Source:
        question = key[exercise].question
        if question.manual:
            return ManualSource()
        if question.returns.meaning == "conditions":
            from grader.sources.conditions import ConditionsSource

            return ConditionsSource(written_in(exercise), question)
        wanted = question.urdf
        if wanted is None:
            return written_in(exercise)
        from grader.sources.urdf import UrdfSource  # `reference` is slow to import

        return UrdfSource(exercise, wanted, data_file(exercise))

    return source_of


def _code_source(key: Key, session: Session) -> Source:
    if "matlab" in key.workspace.code:  # a check of Python code does not wait for these imports
        from grader.sandbox.octave.exchange import MatlabSession
        from grader.sources.matlab import MatlabSource

        if isinstance(session, MatlabSession):
            return MatlabSource(session, key)
    return PythonSource(session, key.workspace)
