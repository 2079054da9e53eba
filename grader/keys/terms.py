"""The sentences that tell students how an exercise is marked."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from grader.compare.comparisons import COMPARISONS, canonical
from grader.compare.display import in_units
from grader.compare.layout import select
from grader.model.key import Cases, Returns
from grader.spec.assignment import Exercise
from grader.wording.messages import Message, counted, message

_DECIMALS = range(4, 16)
# Hidden cases can round worse than the few practice cases do.
_ROOM_FOR_HIDDEN_CASES = 0.6


def _enough_decimals(returns: Returns, cases: Cases) -> int:
    practice = slice(cases.practice)
    raw, tolerance = cases.raw[practice], cases.tolerance[practice]
    comparison = COMPARISONS[returns.meaning]

    def suffices(decimals: int) -> bool:
        if comparison.entrywise:
            allowed = in_units(tolerance.reshape(raw.shape), returns)
            return bool(0.5 * 10.0**-decimals <= allowed.min())
        data = select(cases.data, range(cases.practice))
        rounded = in_units(raw, returns).round(decimals) / returns.scale
        error = canonical(rounded, raw, data, returns) - cases.expected[practice]
        return bool((np.abs(error) <= _ROOM_FOR_HIDDEN_CASES * tolerance).all())

    if comparison.discrete:  # singular configurations, whose comparison allows for 1.5708
        return _DECIMALS[0]
    return next(filter(suffices, _DECIMALS), _DECIMALS[-1])


def terms(
    exercise: Exercise, returns: Returns, cases: Cases, edge_kinds: Collection[str]
) -> list[Message]:
    said = []
    if "half-turn" in edge_kinds:
        said.append(message("The edge cases are no rotation, a tiny one and exact half turns."))
    if "gimbal-lock" in edge_kinds:
        said.append(message("The edge cases are in gimbal lock."))
    if said and exercise.edge_share < 1:
        percent = 100 * exercise.edge_share
        said.append(message("They are worth {percent:g}% of the points.", percent=percent))
    if exercise.pass_share < 1:
        percent = 100 * exercise.pass_share
        said.append(
            message("It is enough to be right in {percent:g}% of the cases.", percent=percent)
        )
    task, whole_numbers = exercise.task, returns.meaning in ("integers", "flag")
    if returns.meaning == "working":
        said.append(
            message(
                "`{result}` alone, if it is right, earns all the points. Give the whole list to "
                "earn part of them for the working if it is not.",
                result=returns.fields[-1],
            )
        )
    elif exercise.digits is not None and not COMPARISONS[returns.meaning].discrete:
        said.append(
            counted(
                "Give at least {count} decimal, and do not round on the way.",
                "Give at least {count} decimals, and do not round on the way.",
                exercise.digits,
            )
        )
    elif not (whole_numbers or task.grades_file or task.accepts or exercise.is_answer):
        said.append(
            message(
                "A result rounded to {decimals} decimals is exact enough, but do not round on the "
                "way.",
                decimals=_enough_decimals(returns, cases),
            )
        )
    return said
