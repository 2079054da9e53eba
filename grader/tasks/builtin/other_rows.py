"""The mistake of working with other rows of the Jacobian than the exercise's space has."""

from __future__ import annotations

from dataclasses import replace

from grader.mistakes.of_assembly import robot_as_built
from grader.model.robots import Space
from grader.tasks.case import Case
from grader.wording.messages import message

_INSTEAD: dict[Space, Space] = {"xyz": "se3", "se3": "xyz", "xy": "se2", "se2": "xy"}
_SYMPTOMS = {
    "xyz": message("It behaves as if it used all six rows of J, not the linear three."),
    "se3": message("It behaves as if it used the linear three rows of J, not all six."),
    "xy": message("It behaves as if it used the angular row of J as well as the linear two."),
    "se2": message("It behaves as if it used the linear two rows of J without the angular one."),
}


def in_space_used(case: Case) -> Case:
    """The case itself, or with this mistake its copy in the space that the student took."""
    space = case.setup.space
    if not case.makes("wrong-rows", _SYMPTOMS[space]):
        return case
    # Other rows of a misassembled arm can give a short formula by chance, and so a false name.
    if robot_as_built(case) is not case.robot:
        return case
    return replace(case, setup=replace(case.setup, space=_INSTEAD[space]), memo={})
