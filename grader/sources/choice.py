"""Which source answers which exercise."""

from __future__ import annotations

from collections.abc import Callable

from grader.model.answers import Session, Source
from grader.model.key import Key
from grader.sources.manual import ManualSource
from grader.sources.python import PythonSource

# The name and content of the student's file for an exercise that is answered by a file.
DataFile = Callable[[str], tuple[str, bytes] | None]


def sources_for(key: Key, session: Session, data_file: DataFile) -> Callable[[str], Source]:
    """Finds an exercise's source by its name."""
    code = _code_source(key, session)

    def source_of(exercise: str) -> Source:
        if key[exercise].question.manual:
            return ManualSource()
        wanted = key[exercise].question.urdf
        if wanted is None:
            return code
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
