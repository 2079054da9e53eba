"""What counts as right in one exercise."""

from __future__ import annotations

from typing import Any

import numpy as np
from msgspec.structs import replace

from grader.compare.comparisons import COMPARISONS, canonical
from grader.compare.layout import magnitudes, unit_groups
from grader.keys.drawn import DrawnExercise, stacked
from grader.keys.terms import terms
from grader.model.arrays import Indices
from grader.model.key import Cases, Question, Returns
from grader.tasks.api import Unsuitable
from grader.tasks.conventions import returns_in_units
from grader.tasks.edge_cases import edge_kinds
from grader.tasks.guards import model_of, spec_of
from grader.tasks.hints import own_hints
from grader.tasks.sampling import answers, gives_flags
from grader.wording.messages import Text, message
from reference.arrays import Array

_ROUNDING = 1e-12  # an answer that is never larger is zero
_VANISHING = 2e-5  # entries this small beside the others are zero, but for a constant like 3.1416
_OFFSET_SHARE = 0.05  # of an offset that still counts, for float32 and such constants
_FOUR_DECIMALS = 6e-5  # the error of such a result, and a little more
_LAST_DECIMAL = 0.999  # the error allowed under `digits`: cutting off passes, as rounding does
_ROUNDED_TOGETHER = 3  # where several rounded entries make one compared value, such as a direction
_SMALLEST_TO_ROUND = 0.01  # of a smaller answer, four decimals leave too little
# The catalogue's hints for these speak of a function's arguments.
_HINTS_AT_A_POINT: dict[str, Text] = dict.fromkeys(
    ("degrees-input", "degrees-conversion"),
    message("Turn degrees into radians once, and check which of them your calculator expects."),
)


def _data(drawn: DrawnExercise) -> dict[str, Any]:
    describe = drawn.exercise.task.data
    if describe is None:
        return {}
    by_batch = [describe(case) for case in drawn.batches]
    data: dict[str, Any] = {}
    for name, first in by_batch[0].items():
        items = [item for batch in by_batch for item in batch[name]]
        data[name] = items if first.dtype == object else stacked(items).astype(first.dtype)
    return data


def _capped(drawn: DrawnExercise, sizes: Array, groups: Indices) -> Array:
    """A base far from the origin makes an answer large, but no mistake in the arm any smaller."""
    cap, robot = drawn.exercise.task.size_at_most, drawn.exercise.setup.robot
    if cap is None or (robot and robot.random):
        return sizes
    most = np.maximum(cap(drawn.batches[0])[:, None], _OFFSET_SHARE * sizes)
    return np.where(groups == 0, np.minimum(sizes, most), sizes)


def _tolerance(
    drawn: DrawnExercise, returns: Returns, raw: Array, expected: Array, data: dict[str, Any]
) -> Array:
    meaning, exercise = COMPARISONS[returns.meaning], drawn.exercise
    if meaning.discrete:
        return np.full(expected.shape, 1e-6)
    if exercise.tolerance is not None:
        return np.full(expected.shape, exercise.tolerance / meaning.divisors(raw, data))
    if exercise.digits is not None:
        error = _LAST_DECIMAL * 10.0**-exercise.digits
        if 1e-9 < np.nanmax(np.abs(raw * returns.scale), initial=0) < error:
            raise Unsuitable(f"to {exercise.digits} decimals its answer is 0. Ask for more digits")
        errors = np.full(raw.shape, error) / returns.scale
        if meaning.entrywise:
            return np.asarray(errors.reshape(expected.shape))
        extent = meaning.divisors(raw, data) if meaning.collection else 1.0  # of a polygon
        return np.full(expected.shape, _ROUNDED_TOGETHER * errors.max() / extent)
    if meaning.normalised:
        return np.full(expected.shape, exercise.task.tolerance_for(exercise.setup))
    groups = (
        unit_groups(returns, raw.shape[1:])
        if meaning.entrywise
        else np.zeros(expected.shape[1], dtype=int)
    )
    sizes = _capped(drawn, magnitudes(expected, groups), groups)
    # An answer that happens to be near zero has the errors of a typical one. The practice cases
    # set what is typical, so that a local check and a grade use the same tolerance.
    typical = np.quantile(sizes[: drawn.practice], 0.75, axis=0)
    largest = typical.max() if typical.max() > _ROUNDING else 1.0
    typical = np.where(typical > _VANISHING * largest, typical, largest)
    tolerance: Array = exercise.task.tolerance_for(exercise.setup) * np.maximum(sizes, typical)
    rounded = largest if exercise.task.sized_by_joint else typical
    return np.maximum(tolerance, np.where(rounded >= _SMALLEST_TO_ROUND, _FOUR_DECIMALS, 0.0))


def _analytic_probe(drawn: DrawnExercise, shape: tuple[int, ...]) -> dict[str, Any] | None:
    method = drawn.exercise.setup.options.get("method")
    if method not in ("analytic", "numeric") or drawn.exercise.point is not None:
        return None
    case = drawn.first(1)[0]
    turning = case.robot.revolute
    watched = np.zeros(shape, dtype=bool)
    linear = np.array(case.setup.rows) < 3
    watched[:, : len(turning)] = np.outer(linear if linear.any() else ~linear, turning)
    huge = np.where(turning, 2.0**52 + 7 * np.arange(len(turning)), case.q)
    inputs = drawn.inputs([case.at(huge)])[0]
    return {"inputs": inputs, "watched": watched.ravel(), "method": method}


def _urdf(drawn: DrawnExercise) -> dict[str, Any] | None:
    setup = drawn.exercise.setup
    if not drawn.exercise.task.grades_file:
        return None
    robot, spec = model_of(setup), spec_of(setup)
    angles = [float(step.offset.evaluate(spec.fixed)) for step in robot.steps if step.rotation]
    return {
        "tip": setup.options["tip"],
        "joints": list(robot.joint_names),
        "revolute": robot.revolute,
        "limits": spec.limits if setup.options["limits"] == "respected" else None,
        "angles": [angle for angle in angles if angle],
    }


def _of_any_length(returns: Returns, each: list[Array]) -> tuple[Returns, list[Array]]:
    """As rows. The entries of a flat answer are a row each."""
    widths = {answer.shape[1:] for answer in each if answer.size}
    if len(widths) != 1 or len(row := widths.pop()) > 1:
        raise Unsuitable("with any_length, its answers must be lists of numbers, or of equal rows")
    rows = [answer.reshape(-1, *(row or (1,))) for answer in each]
    return replace(returns, meaning="any-rows" if row else "any-entries"), rows


def question_of(drawn: DrawnExercise, for_students: bool) -> Question:
    exercise, task = drawn.exercise, drawn.exercise.task
    returns = returns_in_units(task, exercise.setup)
    each = [answer for case in drawn.batches for answer in answers(task, case)]
    if not all(np.isfinite(answer).all() for answer in each):
        raise Unsuitable("its answer is not finite in every case. Leave those out with `usable`")
    if returns.meaning == "numbers" and gives_flags(task, drawn.batches[0]):
        returns = replace(returns, meaning="flag", annotation="bool")
    if task.any_length:
        returns, each = _of_any_length(returns, each)
    if exercise.is_answer and task.has_working:
        returns = replace(returns, meaning="working", parts="entries")
    meaning = COMPARISONS[returns.meaning]
    raw = stacked(each, np.nan if meaning.collection else 0.0)
    if meaning.collection and raw.shape[1] == 0:
        raw = np.full((len(raw), 1, raw.shape[2]), np.nan)
    data = _data(drawn)
    expected = canonical(raw, raw, data, returns)
    tolerance = _tolerance(drawn, returns, raw, expected, data)
    cases = Cases(
        practice=drawn.practice,
        inputs=drawn.inputs(drawn.batches),
        raw=raw,
        shapes=[list(answer.shape) for answer in each],
        expected=expected,
        tolerance=tolerance,
        data=data,
    )
    kinds = [kind for case in drawn.batches for kind in edge_kinds(task, case)]
    # A given point is the whole exercise, even at q = 0.
    edge_cases = {index: kind for index, kind in enumerate(kinds) if kind and not exercise.point}
    marking = terms(exercise, returns, cases, edge_cases.values())
    practice = np.nan_to_num(raw[: drawn.practice])
    constant = np.ptp(practice, axis=0).max() <= _ROUNDING * max(np.abs(practice).max(), 1.0)
    secret = not exercise.args or (bool(constant) and not meaning.hides_answer)
    secret = secret or (for_students and not exercise.practice)
    if meaning.hides_answer or (secret and for_students):
        raw = np.zeros((len(raw), 1, raw.shape[2]) if meaning.collection else raw.shape)
        cases = replace(cases, raw=raw)
        if meaning.hides_answer or meaning.collection:  # how many there are is part of the answer
            cases = replace(cases, shapes=[list(raw.shape[1:])] * len(raw))
    if secret and for_students:
        nothing = np.zeros((len(raw), 1))
        cases = replace(cases, expected=nothing, tolerance=nothing + 1, data={})
    return Question(
        name=exercise.name,
        title=exercise.title,
        points=exercise.points,
        arguments=drawn.arguments,
        returns=replace(returns, conventions=(*returns.conventions, *marking)),
        cases=cases,
        partial_credit=exercise.partial_credit,
        credit=dict(exercise.credit),
        hints=own_hints(task) | (_HINTS_AT_A_POINT if exercise.point else {}),
        edge_cases=edge_cases,
        edge_share=exercise.edge_share,
        pass_share=exercise.pass_share,
        secret=secret,
        form_only=secret and for_students,
        digits=exercise.digits,
        custom_comparison=task.accepts is not None,
        analytic_probe=_analytic_probe(drawn, raw.shape[1:]),
        urdf=_urdf(drawn),
        label=exercise.label,
        show_example=exercise.show_example,
        manual=task.by_hand,
        units=exercise.setup.units,
    )
