"""Fits an entry's code to the exercise's own arguments, units and forms."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

import numpy as np

from grader.model.key import Argument
from grader.solving import source
from grader.solving.problem import Problem
from grader.solving.robot_code import robot_arguments
from grader.tasks.arguments import default_arguments, input_parts


def _target(problem: Problem, passed: Collection[str]) -> str:
    planar = problem.setup.planar
    position = "position" if "position" in passed else "[x, y]" if planar else "[x, y, z]"
    if np.ndim(problem.example["target"]) < 2:
        return f"np.array({position})"
    if "rotation" in passed:
        return f"homogeneous(rotation, {position})"
    if planar:
        return f"homogeneous(rotation_about(Z, yaw)[:2, :2], {position})"
    # The yaw leaves the tool's tilt open, so every target has the same.
    rotation = problem.example["target"][:3, :3]
    yaw = np.arctan2(rotation[1, 0], rotation[0, 0])
    back = [[np.cos(yaw), np.sin(yaw), 0], [-np.sin(yaw), np.cos(yaw), 0], [0, 0, 1]]
    tilt = source.literal((back @ rotation).round(12) + 0.0)
    return f"homogeneous(rotation_about(Z, yaw) @ {tilt}, {position})"


def _rebuilt(problem: Problem, name: str) -> str:
    """An assignment of one of the task's arguments, from what the exercise passes instead."""
    passed, case = problem.exercise.args, problem.example
    if name == "q":
        values = zip(case.robot.joint_names, case.q, strict=True)
        joints = [joint if joint in passed else f"{value:.3g}" for joint, value in values]
        note = "" if set(joints) <= set(passed) else "  # the numbers make no difference"
        return f"q = np.array([{', '.join(joints)}]){note}"
    parts = [
        p for p in input_parts(problem.exercise.task, problem.setup).values() if p.whole == name
    ]
    if not any(part.name in passed for part in parts):
        return f"{name} = np.array({source.literal(case[name])})  # it makes no difference"
    if name == "target":
        return f"target = {_target(problem, passed)}"
    parts.sort(key=lambda part: np.min(part.take(np.arange(6.0))))
    halves = [p.name if p.name in passed else source.literal(0 * p.take(case[name])) for p in parts]
    return f"{name} = np.hstack([{', '.join(halves)}])"


def prologue(problem: Problem, body: str) -> list[str]:
    """Assignments of what the code reads but `args:` does not pass whole."""
    exercise, used = problem.exercise, source.names_in(body)
    names = [argument.name for argument in default_arguments(exercise.task, problem.setup)]
    if problem.has_arm:
        names += robot_arguments(problem.spec)
    lines = [_rebuilt(problem, n) for n in dict.fromkeys(names) if n in used - set(exercise.args)]
    return [re.sub(r"np\.array\(([-\d.e]+)\)", r"\1", line) for line in lines]


def is_converted(problem: Problem) -> bool:
    question = problem.question
    return question.returns.scale != 1 or any(_in_si(a) != a.name for a in question.arguments)


def _in_si(argument: Argument) -> str:
    value = argument.name
    if argument.form == "list":
        value = f"np.array({value})"
    elif argument.form == "column":
        value = f"(np.ravel({value}) if np.shape({value})[-1] == 1 else {value})"
    return value if argument.scale == 1 else f"{value} / {source.literal(argument.scale)}"


def functions(problem: Problem, name: str, body: str, free: Callable[[str], str]) -> list[str]:
    """The function `name`. In other units or forms, it calls one in metres and radians."""
    exercise, question = problem.exercise, problem.question
    title = exercise.title if exercise.title != exercise.name else ""
    if not is_converted(problem):
        return [source.function(name, exercise.args, body, title)]
    inner = free(f"{name}_in_si")
    call = source.listed([_in_si(argument) for argument in question.arguments], f"{inner}(", ")")
    if question.returns.scale != 1:
        call = f"np.multiply({call}, {source.literal(question.returns.scale)})"
    return [
        source.function(inner, exercise.args, body, title),
        source.function(name, exercise.args, f"return {call}"),
    ]
