"""Hints for tasks that the catalogue's do not fit."""

from __future__ import annotations

from grader.tasks.api import Task
from grader.wording.messages import Text, message

_EACH_INPUT = message("Check which input, or which entry of it, each term reads.")
_ZERO_ANGLE = message("Set the angle to zero: what should the result be?")
_EACH_SIGN = message("Go through the signs there once more.")
# The catalogue's hints for these speak of the figure, the handout's robot, its links or q.
_WITHOUT_A_ROBOT = {
    "sin-cos-swapped": _ZERO_ANGLE,
    "joint-offset": _ZERO_ANGLE,
    "joint-sign": _EACH_SIGN,
    "link-sign": _EACH_SIGN,
    "joint-swapped": _EACH_INPUT,
    "parameter-swapped": _EACH_INPUT,
    "link-missing": message("Does your result use every part of its input?"),
}
_WITHOUT_Q = {"joint-swapped": message("Check the order of the joints.")}


def own_hints(task: Task) -> dict[str, Text]:
    """By mistake id, the hints that go before the catalogue's."""
    if task.needs in ("nothing", "mechanism"):
        return {**_WITHOUT_A_ROBOT, **task.mistakes}
    if not task.takes_q:
        return {**_WITHOUT_Q, **task.mistakes}
    return dict(task.mistakes)
