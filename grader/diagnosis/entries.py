"""Says which entries of an answer are right, and which are wrong."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.layout import Part
from grader.model.arrays import Flags, Indices
from grader.wording.messages import Message, counted, message


def right_parts(parts: list[Part]) -> Message:
    """For some parts of one kind, or a single named part."""
    count, numbers = len(parts), [str(part.number) for part in parts]
    return {
        "position": message("The position is right."),
        "orientation": message("The orientation is right."),
        "angle": message("The angle is right."),
        "row": counted("Row {n} is right.", "Rows {n} are right.", count, n=numbers),
        "entry": counted("Entry {n} is right.", "Entries {n} are right.", count, n=numbers),
        "column": counted("Column {n} is right.", "Columns {n} are right.", count, n=numbers),
        "link": counted("Link {n} is right.", "Links {n} are right.", count, n=numbers),
        "frame": counted("Frame {n} is right.", "Frames {n} are right.", count, n=numbers),
        "joint": counted("Joint {n} is right.", "Joints {n} are right.", count, n=numbers),
    }[parts[0].kind]


def wrong_parts(parts: list[Part]) -> Message:
    count, numbers = len(parts), [str(part.number) for part in parts]
    return {
        "position": message("The position is wrong."),
        "orientation": message("The orientation is wrong."),
        "angle": message("The angle is wrong."),
        "entry": counted("Entry {n} is wrong.", "Entries {n} are wrong.", count, n=numbers),
        "row": counted("Row {n} is wrong.", "Rows {n} are wrong.", count, n=numbers),
        "column": counted("Column {n} is wrong.", "Columns {n} are wrong.", count, n=numbers),
        "link": counted("Link {n} is wrong.", "Links {n} are wrong.", count, n=numbers),
        "frame": counted("Frame {n} is wrong.", "Frames {n} are wrong.", count, n=numbers),
        "joint": counted("Joint {n} is wrong.", "Joints {n} are wrong.", count, n=numbers),
    }[parts[0].kind]


def _numbered(kind: str, indices: Indices) -> Message:
    return wrong_parts([Part(kind, int(index) + 1) for index in indices])


def wrong_entries(attempt: Attempt, mask: Flags) -> Message:
    """Names these entries, counted from 1, as briefly as it can."""
    shape, fields = attempt.raw.shape[1:], attempt.question.returns.fields
    indices = np.flatnonzero(mask)
    if fields:
        names = [f"`{fields[index]}`" for index in indices]
        return counted("{names} is wrong.", "{names} are wrong.", len(names), names=names)
    if len(shape) < 2:
        return _numbered("entry", indices)
    touched = [part for part, entries in attempt.parts.items() if (entries & mask).any()]
    if len(shape) == 2 and len(indices) == 1:
        row, column = divmod(int(indices[0]), shape[1])
        return message(
            "The entry in row {row}, column {column} is wrong.", row=row + 1, column=column + 1
        )
    if len(touched) == 1 or (touched and len(shape) > 2):
        return wrong_parts(touched)
    if len(shape) == 2:
        rows, columns = (np.flatnonzero(mask.reshape(shape).any(axis=axis)) for axis in (1, 0))
        if len(rows) / shape[0] < len(columns) / shape[1]:
            return _numbered("row", rows)
        if len(columns) < shape[1]:
            return _numbered("column", columns)
    return counted(
        "{count} of the {total} entries is wrong.",
        "{count} of the {total} entries are wrong.",
        len(indices),
        total=mask.size,
    )
