"""The practice Key as the file in a student's bundle: a zip of MessagePack members.

What only the diagnosis needs is in members of its own, read when an answer is wrong. Format 1 has
no language and no `rerun` members, and its messages are plain English.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import msgspec
import numpy as np

from grader.errors import InputError
from grader.model.answers import Workspace
from grader.model.formats import require_known_format
from grader.model.key import MAX_MISTAKES, ExerciseKey, Key, Probes, Question, WrongAnswers
from grader.wording.language import ENGLISH, Language

if TYPE_CHECKING:
    from grader.keys.rerun import TaskRerun
    from grader.keys.tables import Tables
    from grader.model.rerun import Rerun

KEY_FORMAT = 2
_ARRAY = 1

T = TypeVar("T")


class _Header(msgspec.Struct):
    assignment: str
    title: str
    spec_digest: str
    workspace: Workspace
    exercises: list[Question]
    language: Language = ENGLISH


def _encode_array(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if not isinstance(value, np.ndarray) or value.dtype == object:
        raise NotImplementedError(f"a Key cannot hold a {type(value).__name__}")
    described = [value.dtype.str, value.shape, value.tobytes()]
    return msgspec.msgpack.Ext(_ARRAY, msgspec.msgpack.encode(described))


def _decode_array(code: int, data: memoryview) -> Any:
    dtype, shape, content = msgspec.msgpack.decode(data)
    return np.frombuffer(content, dtype).reshape(shape).copy()


def key_to_bytes(key: Key, *, with_tables: bool = True) -> bytes:
    """The same Key always gives the same bytes.

    Without `with_tables`, a check makes the tables of wrong answers itself wherever it can.
    """
    if not key.practice:
        raise ValueError("only a practice Key may be stored")
    questions = [exercise.question for exercise in key.exercises]
    members: dict[str, Any] = {
        "format": KEY_FORMAT,
        "header": _Header(
            key.assignment, key.title, key.spec_digest, key.workspace, questions, key.language
        ),
    }
    for index, exercise in enumerate(key.exercises):
        members[f"{index}/clues"] = exercise.details.probes()
        members[f"{index}/rerun"] = rerun = _rerun_data(exercise)
        if not with_tables and _can_be_rerun(rerun, exercise.question):
            continue
        for count in range(1, MAX_MISTAKES + 1):
            members[f"{index}/wrong-{count}"] = exercise.details.wrong_answers(count)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, value in members.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3
            content = msgspec.msgpack.encode(value, enc_hook=_encode_array)
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _rerun_data(exercise: ExerciseKey) -> dict[str, Any] | None:
    from grader.keys.rerun import TaskRerun
    from grader.keys.stored_rerun import rerun_to_data

    rerun = exercise.details.rerun()
    return rerun_to_data(rerun) if isinstance(rerun, TaskRerun) else None


def _can_be_rerun(data: dict[str, Any] | None, question: Question) -> bool:
    from grader.keys.stored_rerun import rerun_from_data

    stored = msgspec.msgpack.encode(data, enc_hook=_encode_array)
    read = msgspec.msgpack.decode(stored, ext_hook=_decode_array)
    return data is not None and rerun_from_data(read, question) is not None


class _KeyFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._content = path.read_bytes()

    def has(self, name: str) -> bool:
        with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
            return name in archive.namelist()

    def member(self, name: str, kind: type[T]) -> T:
        try:
            with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
                return msgspec.msgpack.decode(archive.read(name), type=kind, ext_hook=_decode_array)
        except Exception as error:  # zip, zlib, msgspec and numpy each have their own
            raise InputError(f"{self._path}: this file is damaged. Download it again.") from error


class _StoredDetails:
    def __init__(self, file: _KeyFile, index: int, question: Question) -> None:
        self._file, self._index, self._question = file, index, question
        self._table = cache(self._read_table)
        self._probes = cache(lambda: file.member(f"{index}/clues", Probes))

    def _read_table(self, count: int) -> WrongAnswers:
        name = f"{self._index}/wrong-{count}"
        if self._file.has(name):
            return self._file.member(name, WrongAnswers)
        return self._tables.table(count) if self._tables else WrongAnswers.none(count)

    @cached_property
    def _tables(self) -> Tables | None:
        from grader.keys.tables import Tables
        from grader.keys.task_runner import TaskRunner

        return Tables(TaskRunner(self._rerun)) if self._rerun else None

    def wrong_answers(self, count: int) -> WrongAnswers:
        return self._table(count)

    def probes(self) -> Probes:
        return self._probes()

    def rerun(self) -> Rerun | None:
        return self._rerun

    @cached_property
    def _rerun(self) -> TaskRerun | None:
        if self._file.member("format", int) == 1:
            return None
        data = self._file.member(f"{self._index}/rerun", object)
        if not isinstance(data, dict):
            return None
        from grader.keys.stored_rerun import rerun_from_data  # the tasks are slow to import

        return rerun_from_data(data, self._question)

    def replay(self, mistakes: Sequence[int]) -> None:
        return None

    def accepts(self, case: int, answer: Any) -> None:
        return None


def read_key(path: Path) -> Key:
    try:
        file = _KeyFile(path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    require_known_format(path, file.member("format", int), KEY_FORMAT)
    header = file.member("header", _Header)
    return Key(
        assignment=header.assignment,
        title=header.title,
        workspace=header.workspace,
        exercises=tuple(
            ExerciseKey(question, _StoredDetails(file, index, question))
            for index, question in enumerate(header.exercises)
        ),
        spec_digest=header.spec_digest,
        seed_digest="",
        language=header.language,
    )
