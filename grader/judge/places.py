"""Says in words which entries of an answer are meant."""

from __future__ import annotations

import numpy as np

from grader.formatting import listing
from grader.judge.attempt import Attempt
from grader.key import Numbers


def parts_text(labels: list[str]) -> str:
    """ "columns 1 and 3", or "the position"."""
    if " " not in labels[0]:
        return f"the {listing(labels)}"
    noun, numbers = labels[0].split()[0], [label.split()[1] for label in labels]
    return f"{noun}{'s' * (len(labels) > 1)} {listing(numbers)}"


def _numbered(noun: str, plural: str, indices: Numbers) -> str:
    return f"{plural if len(indices) > 1 else noun} {listing([str(k + 1) for k in indices])}"


def entries_text(attempt: Attempt, mask: Numbers) -> tuple[str, bool]:
    """A phrase for these entries, counted from 1, and whether it is plural."""
    shape, fields = attempt.raw.shape[1:], attempt.facts.returns.fields
    indices = np.flatnonzero(mask)
    if fields:
        return listing([f"`{fields[index]}`" for index in indices]), len(indices) > 1
    if len(shape) < 2:
        return _numbered("entry", "entries", indices), len(indices) > 1
    if len(shape) == 2:
        rows, columns = (np.flatnonzero(mask.reshape(shape).any(axis=axis)) for axis in (1, 0))
        if len(indices) == 1:
            return f"the entry in row {rows[0] + 1}, column {columns[0] + 1}", False
    touched = [label for label, part in attempt.parts.items() if (part & mask).any()]
    if len(touched) == 1 or len(shape) > 2:
        return parts_text(touched) if touched else "some entries", len(touched) != 1
    if len(rows) / shape[0] < len(columns) / shape[1]:
        return _numbered("row", "rows", rows), len(rows) > 1
    if len(columns) < shape[1]:
        return _numbered("column", "columns", columns), len(columns) > 1
    return f"{len(indices)} of the {mask.size} entries", True


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]
