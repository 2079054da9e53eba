"""Finds the row at which a DH table goes wrong. Tables are not unique, so it compares motions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.dh_tables import COLUMNS, carried
from grader.compare.layout import select
from grader.compare.packed_chain import packed_twists
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.wording.messages import Message, message

_ALPHA, _D, _THETA = 1, 2, 3
_STEPS = 14  # of Gauss and Newton, which from these starts arrive in about six
_STARTS = (0.0, 2.1, -2.1)  # for an angle, a third of a turn apart
_MOST_ROWS = 12
_NUDGE = 0.1

_Finding = tuple[Message, list[int]]  # with the rows that it speaks of, from 0


@dataclass(frozen=True)
class _Table:
    """The student's table in several configurations, for one set of params."""

    q: Array
    values: Array  # (configurations, rows, 4)
    slopes: Array  # (rows, 4, joints)
    modified: bool
    tips: Array  # the robot's
    twists: Array  # the robot's joint axes in the first configuration
    tolerance: float


def diagnose_table(attempt: Attempt) -> Diagnosis:
    if mistake := _misread(attempt):
        return Diagnosis([Explanation((mistake,))])
    table = _probed(attempt)
    if table is None:
        return Diagnosis()
    said, rows = _mendable_row(table) or _first_wrong_axis(table)
    written = attempt.source.run(attempt.key.practice_call).entry_locations
    by_entry = len(written) == table.values[0].size
    starts = [written[len(COLUMNS) * row][0] for row in rows if by_entry]
    return Diagnosis(observations=[said], suspect_lines=list(dict.fromkeys(starts)))


def _misread(attempt: Attempt) -> Mistake | None:
    """The table would be right if it were read in another way."""
    raw, modified = attempt.raw, attempt.question.returns.meaning == "modified-dh"
    tolerance = attempt.question.cases.tolerance[: len(raw)]

    def fits(tables: Array, as_modified: bool = modified) -> bool:
        return bool((np.abs(carried(tables, as_modified) - attempt.expected) <= tolerance).all())

    if fits(raw, not modified):
        said = message("It is right in the other DH convention.")
        return Mistake("dh-convention", said)
    for order in permutations(range(4)):
        if fits(raw[..., order]):
            names = [COLUMNS[order.index(column)] for column in range(4)]
            said = message("It is right if its columns are {names:comma}.", names=names)
            return Mistake("dh-columns", said)
    # A joint's angle is less than 7 rad, so what is left of 30 or more is a constant in degrees.
    whole = 15 * np.round(np.nan_to_num(raw) / 15) * [0, 1, 0, 1]
    if whole.any() and fits(raw - whole + np.radians(whole)):
        said = message("It is right if its constant angles are degrees. Write `90°` or `pi/2`.")
        return Mistake("degrees-output", said)
    return None


def _probed(attempt: Attempt) -> _Table | None:
    cases, case = attempt.question.cases, int(attempt.wrong_cases.argmax())
    scale = attempt.question.arguments[0].scale
    q = np.array([inputs[0] for inputs in cases.inputs[: attempt.practice]]) / scale
    nudged = q[0] + _NUDGE * np.eye(q.shape[1])
    raw = attempt.probe([(each * scale, *cases.inputs[case][1:]) for each in (*q, *nudged)])
    if raw is None or np.isnan(raw).any() or raw.shape[1] > _MOST_ROWS:
        return None
    slopes = np.moveaxis(raw[len(q) :] - raw[0], 0, -1) / _NUDGE
    twists, tips = packed_twists(select(cases.data, np.full(len(q), case)), q)
    modified = attempt.question.returns.meaning == "modified-dh"
    tolerance = float(cases.tolerance[case].max())
    return _Table(q, raw[: len(q)], slopes.round(6), modified, tips, twists[0], tolerance)


def _joint_changes(table: _Table, row: int) -> Iterator[tuple[Array, set[int]]]:
    """Other ways for a row to move with the joints, as changes of its slopes, with the columns."""
    own = table.slopes[row]
    yield np.zeros_like(own), set()
    if own.any():
        yield -2 * own, set(np.flatnonzero(own.any(axis=1)).tolist())
        yield own[[0, 1, _THETA, _D]] - own, {_D, _THETA}
    unused = np.flatnonzero(~table.slopes.any(axis=(0, 1)))
    for joint, column, sign in product(unused[:1], (_D, _THETA), (1, -1)):
        change = -own
        change[column, joint] = sign
        yield change, {column}


def _repairs(table: _Table, row: int) -> list[set[int]]:
    """The sets of columns in which a change of this row alone makes the table right."""
    bases, starts, free, columns = [], [], [], []
    for change, moved in _joint_changes(table, row):
        values = table.values.copy()
        values[:, row] += table.q @ change.T
        for chosen in ({0}, {1}, {2}, {3}, {0, 1, 2, 3}):
            angles = [_STARTS if column in chosen else (0.0,) for column in (_ALPHA, _THETA)]
            for alpha, theta in product(*angles):
                bases.append(values)
                starts.append([0, alpha, 0, theta])
                free.append([column in chosen for column in range(4)])
                columns.append(moved | chosen)
    tables, offsets = np.array(bases), np.array(starts)

    def misses(offsets: Array) -> Array:
        tried = tables.copy()
        tried[:, :, row] += offsets[:, None]
        return (carried(tried, table.modified) - table.tips).reshape(len(tried), -1)

    for _ in range(_STEPS):
        miss = misses(offsets)
        slopes = np.stack([misses(offsets + 1e-6 * unit) - miss for unit in np.eye(4)], 2) / 1e-6
        slopes *= np.array(free)[:, None]
        offsets = offsets - (np.linalg.pinv(slopes, 1e-5) @ miss[..., None])[..., 0]
    fits = np.abs(misses(offsets)).max(axis=1) <= table.tolerance
    return [chosen for chosen, fit in zip(columns, fits, strict=True) if fit]


def _numbered(rows: list[int]) -> list[str]:
    return [str(row + 1) for row in rows]


def _mendable_row(table: _Table) -> _Finding | None:
    repairs = [(row, c) for row in range(len(table.slopes)) for c in _repairs(table, row)]
    if not repairs:
        return None
    fewest = min(len(columns) for _, columns in repairs)
    plainest = {(row, min(columns)) for row, columns in repairs if len(columns) == fewest}
    rows = sorted({row for row, _ in plainest})
    said = message(
        "A change in row {rows:or} alone would make the table right.", rows=_numbered(rows)
    )
    if fewest == 1 and len(plainest) == 1:
        said = message(
            "A change of `{column}` in row {row} alone would make the table right.",
            column=COLUMNS[plainest.pop()[1]],
            row=rows[0] + 1,
        )
    return said, rows


def _first_wrong_axis(table: _Table) -> _Finding:
    for joint, right in enumerate(table.twists):
        yours, rows = np.zeros(6), np.flatnonzero(table.slopes[..., joint].any(axis=1)).tolist()
        if not rows:
            return message("No row moves with joint {joint}.", joint=joint + 1), []
        for row in rows:
            before = table.values[0, : row + table.modified]
            origin = carried(before, table.modified)
            axis = carried(before, table.modified, (0, 0, 1)) - origin
            slides, turns = table.slopes[row, [_D, _THETA], joint]
            yours += np.concatenate([slides * axis + turns * np.cross(origin, axis), turns * axis])
        if np.abs(yours - right).max() > max(table.tolerance, 2e-3):
            rows = [row for row in (rows[0] - 1, rows[0]) if row >= 0]
            said = message(
                "Joint {joint} is the first whose axis or direction differs from the robot's. "
                "Start at row {rows:or}.",
                joint=joint + 1,
                rows=_numbered(rows),
            )
            return said, rows
    return message("Every joint's axis is right, but the tool point is not."), []
