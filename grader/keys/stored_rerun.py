"""What a practice Key's file keeps of a built-in task, so that a local check can run it again.

That is the robot, which the handout determines anyway, and the practice cases.
"""

from __future__ import annotations

from typing import Any

import msgspec
import numpy as np

from grader.compare.comparisons import canonical
from grader.keys.rerun import TaskRerun
from grader.model.key import Question
from grader.model.robots import Mass, RandomStructure, RobotSpec
from grader.model.setup import Setup
from grader.tasks.builtin.catalogue import TASKS
from grader.tasks.case import Case, objects
from reference import Robot
from reference.expression import Expression

_PLAIN_FIELDS = (
    *("name", "title", "notation", "space", "limits", "fixed", "ranges", "show_table"),
    *("dh_rows", "modified_dh", "base_steps", "screw_frame", "show_figure", "show_joints"),
)


def rerun_to_data(rerun: TaskRerun) -> dict[str, Any]:
    setup = rerun.batches[0].setup
    assert setup.robot is not None
    return {
        "task": rerun.task.name,
        "space": setup.space,
        "options": dict(setup.options),
        "tool_down": setup.tool_down,
        "robot": _spec_to_data(setup.robot),
        "batches": [_case_to_data(case) for case in rerun.batches],
    }


def rerun_from_data(data: dict[str, Any], question: Question) -> TaskRerun | None:
    """None where this release's task no longer gives the stored answers."""
    task = TASKS.get(data["task"])
    if task is None:
        return None
    robots = [_robot_from_data(batch["robot"]) for batch in data["batches"]]
    options = {name: option.default for name, option in task.options.items()} | data["options"]
    setup = Setup(
        _spec_from_data(data["robot"], robots[0]),
        None,
        data["space"],
        options,
        question.units,
        tool_down=data.get("tool_down", False),
    )
    batches = [
        Case(setup, robot, batch["q"], batch["params"], _inputs_from_data(batch["inputs"]))
        for robot, batch in zip(robots, data["batches"], strict=True)
    ]
    rerun, cases = TaskRerun(task, question, batches), question.cases
    raw = np.concatenate([rerun.answers(case) for case in batches])
    again = canonical(raw, cases.raw, cases.data, question.returns)
    return rerun if (np.abs(again - cases.expected) <= cases.tolerance).all() else None


def _case_to_data(case: Case) -> dict[str, Any]:
    inputs = {
        name: values.tolist() if values.dtype == object else values
        for name, values in case.inputs.items()
    }
    robot = _robot_to_data(case.robot)
    return {"robot": robot, "q": case.q, "params": dict(case.params), "inputs": inputs}


def _inputs_from_data(inputs: dict[str, Any]) -> dict[str, Any]:
    return {name: objects(v) if isinstance(v, list) else v for name, v in inputs.items()}


def _robot_to_data(robot: Robot) -> dict[str, Any]:
    """`Robot.to_data` binds the params, so the offsets' formulas go beside it."""
    bound = robot.bind(dict.fromkeys(robot.param_names, 1.0))
    return {**bound.to_data(), "offsets": [step.offset.node for step in robot.steps]}


def _robot_from_data(data: dict[str, Any]) -> Robot:
    rows = zip(data["steps"], data["offsets"], strict=True)
    steps = [[*step[:2], _expression(offset), *step[3:]] for step, offset in rows]
    return Robot.from_data({**data, "steps": steps})


def _expression(node: list[Any]) -> Expression:
    def tupled(part: Any) -> Any:
        return tuple(map(tupled, part)) if isinstance(part, list) else part

    return Expression(tupled(node))


def _spec_to_data(spec: RobotSpec) -> dict[str, Any]:
    masses = [[m.link, m.step, m.mass.node, [part.node for part in m.at]] for m in spec.masses]
    plain = {name: getattr(spec, name) for name in _PLAIN_FIELDS}
    inertias = [[[entry.node for entry in row] for row in m.inertia] for m in spec.masses]
    return {**plain, "random": spec.random, "masses": masses, "inertias": inertias}


def _spec_from_data(data: dict[str, Any], robot: Robot) -> RobotSpec:
    random = data["random"] and msgspec.convert(data["random"], RandomStructure)
    inertias = [
        tuple(tuple(map(_expression, row)) for row in rows)
        for rows in data.get("inertias", [[]] * len(data["masses"]))
    ]
    masses = tuple(
        Mass(link, step, _expression(mass), tuple(map(_expression, at)), inertia)
        for (link, step, mass, at), inertia in zip(data["masses"], inertias, strict=True)
    )
    plain = {name: data[name] for name in _PLAIN_FIELDS if name in data}
    return RobotSpec(**plain, model=None if random else robot, random=random, masses=masses)
