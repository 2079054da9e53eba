"""The `exercises:` section."""

from __future__ import annotations

import keyword
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from grader.errors import suggestion
from grader.files.problems import Place
from grader.mistakes.catalogue import MISTAKES
from grader.model.robots import MechanismSpec, RobotSpec
from grader.model.setup import Setup
from grader.model.units import SI, Units
from grader.spec import fields
from grader.spec.assignment import Exercise
from grader.spec.conventions import read_call, read_units, with_args, with_units
from grader.spec.fields import Invalid, match, read_keys
from grader.spec.paper import read_digits, read_point, with_aliases
from grader.spec.rubrics import read_rubric
from grader.spec.schema import ExerciseKeys
from grader.spec.sources import Sources
from grader.tasks.api import Option, Task, Unsuitable
from grader.tasks.arguments import default_arguments, input_parts, possible_arguments
from grader.tasks.parts import left_out
from grader.tasks.sampling import depends_on
from grader.tasks.symbols import symbols_of

T = TypeVar("T")

_EDGE_WORDS = {"required": 1.0, "on": 1.0, "true": 1.0, "off": 0.0, "false": 0.0}


@dataclass(frozen=True)
class Context:
    """What an exercise can refer to. A robot or mechanism with problems of its own is None."""

    robots: Mapping[str, RobotSpec | None]
    mechanisms: Mapping[str, MechanismSpec | None]
    tasks: Mapping[str, Task]
    all_tasks_known: bool
    partial_credit: bool
    credit: Mapping[str, float]
    edge_share: float
    sources: Sources
    practice: bool = True
    units: Units = SI
    pass_as: str = "array"
    symbols: Mapping[str, Any] = field(default_factory=dict)
    code: tuple[str, ...] = ("python",)


def _share(value: str) -> float:
    share = fields.number(value.rstrip("%")) / (100 if value.endswith("%") else 1)
    if not 0 <= share <= 1:
        raise Invalid(f"must be a share of the points from 0 to 1, not {value}")
    return share


def read_edge_share(given: object, inherited: float, place: Place) -> float:
    """What an answer loses that is wrong only in the edge cases."""
    if not given:
        return inherited
    if word := match(str(given), _EDGE_WORDS):
        return _EDGE_WORDS[word]
    try:
        return _share(str(given))
    except Invalid:
        (place / "edge_cases").report(
            "edge_cases must be required, off, or a share of the points from 0 to 1, "
            f"not {fields.shown(given)}"
        )
        return inherited


def read_credit(
    given: Mapping[str, Any], tasks: Mapping[str, Task], place: Place
) -> dict[str, float]:
    known = [*MISTAKES, *(name for task in tasks.values() for name in task.mistakes)]
    credit = {}
    for written, value in given.items():
        try:
            mistake = match(written, known)
            if mistake is None:
                raise Invalid(f"names no known mistake.{suggestion(written, known)}")
            credit[mistake] = _share(value)
        except Invalid as error:
            (place / "credit" / written).report(f'the credit for "{written}" {error}')
    return credit


def _chosen(name: str, kind: str, known: Mapping[str, T | None], place: Place) -> T | None:
    if not name and len(known) == 1:
        return next(iter(known.values()))
    found = match(name, known)
    if found is not None:
        return known[found]
    if not known:
        place.report(f'it needs a {kind}, and the spec has no "{kind}s:"')
    elif name:
        (place / kind).report(
            f'there is no {kind} "{name}".{suggestion(name, known, else_list=True)}'
        )
    else:
        place.report(f'"{kind}" is missing. Choose from: {", ".join(known)}')
    return None


def _option(option: Option, value: Any) -> Any:
    if option.choices:
        return fields.choice(value, option.choices)
    if option.kind == "numbers":
        if not isinstance(value, list):
            raise Invalid(f"must be a list of numbers, not {fields.shown(value)}")
        return tuple(map(fields.number, value))
    if option.kind == "list":
        if not isinstance(value, list):
            raise Invalid(f"must be a list, not {fields.shown(value)}")
        return value
    if option.kind == "texts":
        texts = re.split(r"\s*,\s*", value) if isinstance(value, str) else value
        if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
            raise Invalid("must be a list of texts. Put quotes around one that holds a colon")
        return tuple(texts)
    if option.kind == "text":
        if not isinstance(value, str):
            raise Invalid(f"must be text, not {fields.shown(value)}")
        return value
    number = fields.whole_number(value) if option.kind == "count" else fields.number(value)
    if number <= 0 or (option.kind == "count" and number > 100):
        raise Invalid(f"must be {'from 1 to 100' if option.kind == 'count' else 'above 0'}")
    return number


def _options(
    task: Task, given: Mapping[str, Any], context: Context, place: Place
) -> dict[str, Any]:
    options = {name: option.default for name, option in task.options.items()}
    for written, value in given.items():
        name = match(written, task.options)
        if name is not None:
            try:
                options[name] = _option(task.options[name], value)
            except Invalid as error:
                (place / written).report(f"{name} {error}")
        elif any(written in other.options for other in context.tasks.values()):
            own = f"Its options are: {', '.join(task.options)}" if task.options else "It has none"
            (place / written).report(f'"{written}" is no option of the task {task.name}. {own}')
        else:
            known = [*ExerciseKeys.__struct_fields__, *task.options]
            (place / written).report(fields.unknown_key(written, value, known))
    return options


def _name(keys: ExerciseKeys, task: Task, place: Place) -> str:
    wanted, unwanted = ("file", "function") if task.grades_file else ("function", "file")
    if task.by_hand:
        wanted, unwanted = "answer", "file" if keys.file else "function"
    elif keys.answer and (task.grades_file or keys.function):
        unwanted = "answer"
    elif keys.answer:
        wanted = "answer"
    name: str = getattr(keys, wanted)
    if getattr(keys, unwanted):
        (place / unwanted).report(f'the task {task.name} takes "{wanted}", not "{unwanted}"')
    elif not name:
        place.report(
            '"file" is missing' if task.grades_file else '"function" is missing, or "answer"'
        )
    elif task.grades_file and not re.fullmatch(r"\w[\w.-]*\.\w+", name):
        (place / wanted).report("file must be a plain name, such as arm.urdf")
    elif not task.grades_file and (not name.isidentifier() or keyword.iskeyword(name)):
        (place / wanted).report(
            f'"{name}" cannot be the name of a Python {"variable" if keys.answer else "function"}'
        )
    elif name in ("np", "check"):
        (place / wanted).report(f'the starter code uses the name "{name}" itself; choose another')
    return name


def _args(keys: ExerciseKeys, task: Task, setup: Setup, place: Place) -> tuple[str, ...]:
    if task.by_hand:
        return ()
    needed = [argument.name for argument in default_arguments(task, setup)]
    spec = setup.robot
    joints = spec.model.joint_names if spec and spec.model else []
    for item in task.inputs_for(setup):
        if spec and item.name in (*spec.fixed, *spec.ranges, *joints):
            place.report(f'the task passes "{item.name}", so the robot cannot use that name too')
    if keys.at is not None:
        return ()
    if keys.args is None:
        return tuple(needed)
    place, possible = place / "args", possible_arguments(task, setup)
    if task.grades_file:
        place.report("a file takes no args")
    elif task.in_all_symbols:
        place.report(f"the task {task.name} takes no args")
    for index, name in enumerate(keys.args):
        if name not in possible:
            hint = suggestion(name, possible, else_list=True)
            place.report(f'args lists "{name}", which is no joint, param or input.{hint}')
        elif name in keys.args[:index]:
            place.report(f'args lists "{name}" twice')
        elif not name.isidentifier():
            place.report(f'"{name}" cannot name a Python argument. Pass q instead')
    if "q" in needed and "q" not in keys.args and set(joints) & set(keys.args):
        needed[:1] = joints
    parts = input_parts(task, setup).values()
    for name in needed:
        own = [part for part in parts if part.whole == name]
        if name not in keys.args and any(part.name in keys.args for part in own):
            if lacking := left_out(own, keys.args):
                place.report(f'args splits "{name}", and leaves out "{lacking[0]}"')
        elif name not in keys.args and _matters(name, task, setup):
            place.report(f'args leaves out "{name}", which changes from case to case')
    return tuple(keys.args)


def _matters(name: str, task: Task, setup: Setup) -> bool:
    """Whether the right answer depends on this joint, param or input."""
    try:
        return depends_on(task, setup, name)
    except Unsuitable:
        return True


def _setup(
    keys: ExerciseKeys, task: Task, options: Any, context: Context, place: Place
) -> Setup | None:
    robot = mechanism = None
    # Written work may be about any one robot or mechanism, which the handout then shows with it.
    lone_robot = len(context.robots) == 1 and not context.mechanisms
    if task.needs.endswith("robot") or (task.by_hand and (keys.robot or lone_robot)):
        if (robot := _chosen(keys.robot, "robot", context.robots, place)) is None:
            return None
    elif keys.robot:
        (place / "robot").report(f"the task {task.name} takes no robot")
    if task.needs == "mechanism" or (task.by_hand and keys.mechanism):
        if (mechanism := _chosen(keys.mechanism, "mechanism", context.mechanisms, place)) is None:
            return None
    elif keys.mechanism:
        (place / "mechanism").report(f"the task {task.name} takes no mechanism")
    setup = Setup(robot, mechanism, keys.space or (robot.space if robot else "se3"), options)
    try:
        if task.needs == "fixed robot" and robot and robot.random:
            raise Unsuitable("it needs one fixed robot, not a random one")
        if task.check is not None:
            task.check(setup)
    except Unsuitable as error:
        place.report(f"the task {task.name} cannot be set here: {error}")
        return None
    return setup


def read_exercise(data: Any, context: Context, place: Place) -> Exercise | None:
    written = data if isinstance(data, dict) else {}
    label = written.get("function") or written.get("file") or written.get("answer")
    place = place.about(f'exercise "{label}"' if label else f"exercise {int(place.path[-1]) + 1}")
    given_options: dict[str, Any] = {}
    if isinstance(written.get("points"), list):  # of links, and not what the exercise is worth
        given_options["points"] = written["points"]
        data = {key: value for key, value in written.items() if key != "points"}
    keys, unusable = read_keys(ExerciseKeys, data, place, given_options)
    credit = {**context.credit, **read_credit(keys.credit, context.tasks, place)}
    # A right formula may be 0/0 at q = 0, and has no way to treat that case apart.
    edge_share = read_edge_share(keys.edge_cases, 0.0 if keys.answer else context.edge_share, place)
    statement = context.sources.markdown(keys.statement, place / "statement")
    if "task" in unusable:
        return None
    found = match(keys.task, context.tasks)
    if found is None:
        if context.all_tasks_known:
            hint = suggestion(keys.task, context.tasks) or ' "kinegrade list" shows the tasks.'
            (place / "task").report(f'there is no task "{keys.task}".{hint}')
        return None
    task = context.tasks[found]
    name = _name(keys, task, place)
    setup = _setup(keys, task, _options(task, given_options, context, place), context, place)
    if setup is None:
        return None
    units = read_units(keys.units, context.units, place)
    is_answer, pass_as = bool(keys.answer) and not task.by_hand, keys.pass_as or context.pass_as
    if task.in_all_symbols or (is_answer and keys.at is None):  # sin(q1) takes radians
        units, pass_as = Units(units.length, "rad"), "array"
    setup = with_units(task, replace(setup, pass_as=pass_as), units, place)
    args = _args(keys, task, setup, place)
    setup = with_args(task, setup, args, place)
    if keys.call and not keys.function:
        (place / "call").report('"call" goes with "function", which names the exercise')
    rubric = read_rubric(keys, task, place, has_points=bool(match("points", written)))
    point = read_point(keys, task, setup, place)
    symbols = symbols_of(task, setup, args, point.case if point else None)
    for shared in (context.symbols, setup.robot.symbols if setup.robot else {}):
        symbols = with_aliases(symbols, shared, None)
    return Exercise(
        call=read_call(keys.call, args, context.code, place),
        name=name,
        title=keys.title or name,
        statement=statement,
        task=task,
        setup=setup,
        points=round(sum(rubric.values()) or keys.worth or keys.points, 2),
        cases=keys.cases,
        args=args,
        is_answer=is_answer,
        symbols=with_aliases(symbols, keys.symbols, place),
        point=point,
        digits=read_digits(keys, bool(args), place),
        tolerance=keys.tolerance or None,
        partial_credit=context.partial_credit
        if keys.partial_credit is None
        else keys.partial_credit,
        credit=credit,
        edge_share=edge_share,
        pass_share=keys.pass_share or task.pass_share(setup),
        place=f"{place.file}:{place.line}",
        label=" ".join(keys.label.split()) or str(int(place.path[-1]) + 1),
        rubric=rubric,
        show_example=keys.show_example,
        practice=context.practice,
    )
