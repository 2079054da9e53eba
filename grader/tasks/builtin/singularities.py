"""Tasks on singular configurations and what is lost in them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from grader.compare.packed_chain import pack
from grader.model.case import joined
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Option, Unsuitable, task
from grader.tasks.builtin import singular_cases
from grader.tasks.builtin.dimensions import determinant_factor
from grader.tasks.builtin.other_rows import in_space_used
from grader.tasks.builtin.singular_cases import families, has_singularities
from grader.tasks.case import Case, interleaved, objects
from grader.tasks.draw import Draw
from grader.tasks.guards import (
    CONDITIONED_TOLERANCE,
    model_of,
    spec_of,
    square_jacobian,
    well_conditioned,
)
from grader.wording.messages import Message, message
from reference import singularities
from reference.arrays import Array
from reference.families import families_at, name_family
from reference.spaces import ROWS
from reference.transforms import wrap_angle

_EXACT = message(
    "Singular means that J loses rank. Each case is either singular to within rounding error or "
    "clearly regular, so compare with a tolerance such as 1e-9, not with zero."
)
_MIXED_CASES = 32
# The catalogue's hint speaks of the determinant, which only a square J has.
_HINTS = {
    "family-missed": message(
        "J can lose rank in several independent ways, and each can occur in more than one place."
    )
}


def _exactness(setup: Setup) -> tuple[Message, ...]:
    """Cases are singular for 1.5708 as it is typed, and so only nearly for a formula with π/2."""
    angles = np.array(
        [step.offset.constant or 0 for step in model_of(setup).steps if step.rotation]
    )
    errors = np.abs(angles - np.round(angles / (np.pi / 2)) * (np.pi / 2))
    if ((errors > 1e-11) & (errors < 2e-5)).any():
        return _EXACT, message(
            "A formula that takes the robot's rounded angles for exact ones needs 1e-4."
        )
    return (_EXACT,)


def _flag(text: Message, *conventions: Message) -> Returns:
    return Returns(
        text=text,
        annotation="bool",
        meaning="flag",
        conventions=conventions,
        if_too_rarely_true=message(
            "A computed determinant is rarely exactly 0. Do you allow for that?"
        ),
    )


def _loses_rank(matrix: Array) -> Any:
    return singularities.rank(singular_cases.denoised(matrix)) < min(matrix.shape[-2:])


def _overlooked(case: Case) -> Any:
    """The cases that a student who misses a family, or a part of one, takes for regular."""
    found, family = families(case.setup), case["_family"]
    missed = np.zeros(len(case), dtype=bool)
    for index, one in enumerate(found):
        names = [case.robot.joint_names[joint] for joint in one.joints]
        own = family == index
        lost = message(
            "It behaves as if it overlooked the singular configurations that depend on {names}.",
            names=names,
        )
        if len(found) > 1 and case.makes("family-missed", lost, 1 + index / 1000):
            missed |= own
        alone = message(
            "It behaves as if it knew only the singular configurations that depend on {names}.",
            names=names,
        )
        if len(found) > 2 and case.makes("family-missed", alone, 1.1 + index / 1000):
            missed |= ~own & (family != singular_cases.REGULAR)
        if len(one.joints) == 1 and case.robot.revolute[one.joints[0]]:
            quarter = np.round(case.q[:, one.joints[0]] / (np.pi / 2))
            partly = message(
                "It behaves as if it knew only some of the values of {names} that are singular.",
                names=names,
            )
            ways = [quarter != 0, quarter < 0, quarter > 0, quarter == 0]
            for way, skipped in enumerate(ways):
                if case.makes("family-missed", partly, 1.2 + way / 100):
                    missed |= own & skipped
    return missed


def _other_thresholds(stated: float | None) -> list[float]:
    decades = [10.0**-exponent for exponent in range(1, 13)]
    near = (
        [stated * factor for factor in (0.1, 10, 0.2, 0.5, 2, 5)] if stated else [0.05, 0.02, 0.005]
    )
    return [value for value in decades + near if not stated or abs(value / stated - 1) > 0.01]


def _by_one_joint(case: Case, measure: Array) -> Array:
    """What a student compares with the threshold who tests |sin q3| in place of |det J|."""
    found = families(case.setup)
    for family in found:
        roots = [branch[0] for branch in family.branches]
        if len(family.joints) > 1 or None in roots:
            continue
        (joint,) = family.joints
        name = case.robot.joint_names[joint]
        mistake = "family-missed" if len(found) > 1 else "threshold"
        symptom = message(
            "It behaves as if it tested {joint} alone, not the whole of J.", joint=name
        )
        if case.makes(mistake, symptom, 1.15):
            away = case.q[:, joint, None] - np.array(roots, dtype=float)
            if case.robot.revolute[joint]:
                away = wrap_angle(away)
            measure = np.abs(away).min(axis=1)
    return measure


def _singular_flags(case: Case) -> Any:
    stated = case.option("det_below")
    if case.makes("degrees-input", message("It behaves as if q were in degrees."), 1.9):
        case = case.at(np.where(case.robot.revolute, np.radians(case.q), case.q))
    true = in_space_used(case).faultless()
    matrix = true.remember("exact jacobian", true.jacobian)
    measure = true.remember("volume", lambda: singular_cases.volume(true))
    threshold, factor = stated, 1.0
    with suppress(Unsuitable):  # it adds lengths to angles, and so no threshold is stated
        factor = determinant_factor(case.setup)
    for rank, other in enumerate(_other_thresholds(stated)):
        shown = other * factor
        symptom = message("It behaves as if the threshold were about {value:g}.", value=shown)
        made = case.makes("threshold", symptom, 1 + rank / 100)
        if made and np.mean(measure < other) < 0.9:  # above that, it is a constant answer
            threshold = other
    unsigned = message(
        "It behaves as if the determinant were compared without taking its absolute value."
    )
    if matrix.shape[-1] == matrix.shape[-2] and case.makes("det-no-abs", unsigned):
        measure, threshold = np.linalg.det(matrix), threshold or 1e-9
    if stated and case.makes(
        "missing-sqrt",
        message(
            "It behaves as if the square of the stated quantity were compared with the threshold."
        ),
        1.2,
    ):
        measure = measure**2
    if stated:
        measure = _by_one_joint(case, measure)
    flags = _loses_rank(matrix) if threshold is None else measure < threshold
    return flags & ~_overlooked(case)


def _inverted(case: Case, flags: Any) -> Any:
    return flags != case.makes(
        "inverted-flag", message("It behaves as if True and False had changed places.")
    )


def _is_singular_returned(setup: Setup) -> Returns:
    threshold = setup.options["det_below"] and setup.options["det_below"] * determinant_factor(
        setup
    )
    if not threshold:
        rule = _exactness(setup)
    elif len(setup.rows) == setup.dof:
        rule = (message("Singular means that |det J| < {threshold:g}.", threshold=threshold),)
    else:
        rule = (
            message(
                "Singular means that the product of J's singular values < {threshold:g}.",
                threshold=threshold,
            ),
        )
    return _flag(
        message("True where the configuration is singular"), wording.which_jacobian(setup), *rule
    )


def _draw_is_singular(draw: Draw) -> Case:
    threshold = draw.setup.options["det_below"]
    if threshold is None:
        return singular_cases.mixed(draw)
    return singular_cases.around_threshold(draw, threshold)


@task(
    needs="fixed robot",
    batched=True,
    options={"det_below": Option("Singular means |det J| below this. Without it, rank loss.")},
    check=has_singularities,
    draw=_draw_is_singular,
    outlives_draw=lambda setup: setup.options["det_below"] is None,
    returns=_is_singular_returned,
    practice_cases=_MIXED_CASES,
    robot_mistakes=False,
    mistakes=_HINTS,
)
def is_singular(case: Case) -> Any:
    """Whether a configuration is singular."""
    return _inverted(case, _singular_flags(case))


def limited_joints(setup: Setup) -> list[int]:
    span = np.ptp(spec_of(setup).limits, axis=1)
    return np.flatnonzero(~model_of(setup).periodic | (span < 2 * np.pi - 1e-3)).tolist()


def _has_critical_points(setup: Setup) -> None:
    if not limited_joints(setup):
        raise Unsuitable("every joint turns freely, so none has a limit. Use is_singular")
    has_singularities(setup)


def _draw_critical(draw: Draw) -> Case:
    limited = limited_joints(draw.setup)
    stops = [(joint, side) for joint in limited for side in (0, 1)]
    count = max(len(stops), draw.count // 5)
    groups = [singular_cases.singular(draw, draw.count // 4)]
    for inset in (0.0, 0.03):
        case = singular_cases.regular(draw, count)
        q = case.q.copy()
        for index, row in enumerate(q):
            joint, side = stops[index % len(stops)]
            limit, other = draw.limits[joint, side], draw.limits[joint, 1 - side]
            row[joint] = round(limit + inset * (other - limit), 4) if inset else limit
        groups.append(case.at(q))
    case = interleaved([*groups, singular_cases.regular(draw, draw.count // 3)])
    values = singularities.singular_values(case.jacobian())
    ratio = values[:, -1] / values[:, 0]
    return case.take((ratio < 1e-12) | (ratio > 2e-3))


def _critical_returned(setup: Setup) -> Returns:
    names = [model_of(setup).joint_names[joint] for joint in limited_joints(setup)]
    return _flag(
        message("True where the configuration is singular or a joint is at one of its limits"),
        wording.which_jacobian(setup),
        *_exactness(setup),
        message(
            "Joints with limits: {names}. Each is either at a limit or clearly inside.", names=names
        ),
    )


@task(
    needs="fixed robot",
    batched=True,
    check=_has_critical_points,
    draw=_draw_critical,
    returns=_critical_returned,
    practice_cases=_MIXED_CASES,
    robot_mistakes=False,
    mistakes=_HINTS,
)
def is_critical(case: Case) -> Any:
    """Whether a configuration is singular or at a joint limit."""
    limited = limited_joints(case.setup)
    at_limit = np.abs(case.q[..., None] - spec_of(case.setup).limits)[:, limited] < 1e-9
    if case.makes("limits-ignored", message("It behaves as if the joints had no limits.")):
        at_limit[:] = False
    one_sided = (
        message("It behaves as if the joints had no lower limits."),
        message("It behaves as if the joints had no upper limits."),
    )
    for side, symptom in enumerate(one_sided):
        if case.makes("limits-ignored", symptom, 1.2):
            at_limit[..., side] = False
    singular = _singular_flags(case)
    if case.makes("family-missed", message("It behaves as if only the joint limits counted."), 0.9):
        singular = np.zeros_like(singular)
    return _inverted(case, singular | at_limit.any(axis=(1, 2)))


_TYPES = ("none", "wrist", "elbow", "shoulder")


def _family_types(setup: Setup) -> list[int]:
    robot, spec = model_of(setup), spec_of(setup)
    names = [name_family(robot, family, spec.typical_params) for family in families(setup)]
    if setup.space != "se3" or None in names:
        raise Unsuitable("it needs a six-axis elbow arm with a spherical wrist, in se3")
    return [_TYPES.index(str(name)) for name in names]


def _has_named_families(setup: Setup) -> None:
    _family_types(setup)


def _singular_in_one_way(case: Case) -> Any:
    """Where two links are nearly as long, a case drawn at the elbow may slide to the shoulder.

    A case is on a family if it stays singular when the joints outside that family move.
    """
    found, clear = families(case.setup), np.ones(len(case), dtype=bool)
    for index, family in enumerate(found):
        moved = case.q + np.where(np.isin(range(case.robot.dof), family.joints), 0, 0.37)
        stays = singularities.singular_values(case.at(moved).jacobian())[..., -1] < 1e-9
        apart = [k for k, other in enumerate(found) if not {*other.joints} <= {*family.joints}]
        clear &= np.where(
            case["_family"] == index, stays, ~(stays & np.isin(case["_family"], apart))
        )
    return clear


def _with_its_family(case: Case) -> Case:
    """Of a configuration that the instructor gives."""
    rows, found = ROWS[case.setup.space], families(case.setup)
    on = np.flatnonzero(families_at(case.robot, rows, case.q[0], found, case.params))
    if len({_family_types(case.setup)[index] for index in on}) > 1:
        raise Unsuitable("the arm is singular in two ways at once at this point")
    return case.with_inputs(_family=on[:1] if len(on) else np.array([singular_cases.REGULAR]))


@task(
    needs="fixed robot",
    batched=True,
    check=_has_named_families,
    usable=_singular_in_one_way,
    at_inputs=_with_its_family,
    draw=lambda draw: singular_cases.mixed(draw, 0.7),
    returns=lambda setup: Returns(
        text=message(
            '{words:or} for a singular configuration, else "{none}"',
            words=wording.quoted(_TYPES[1:]),
            none=_TYPES[0],
        ),
        annotation="str",
        meaning="integers",
        labels=_TYPES,
        conventions=(*_exactness(setup), message("No case is singular in two ways at once.")),
    ),
    practice_cases=_MIXED_CASES,
    robot_mistakes=False,
    mistakes=_HINTS,
)
def singularity_type(case: Case) -> Any:
    """Which singularity of a six-axis arm a configuration is in."""
    types = case.remember("types", lambda: np.array([*_family_types(case.setup), 0]))
    return np.where(_overlooked(case), 0, types[case["_family"]])


@task(
    needs="fixed robot",
    batched=True,
    check=has_singularities,
    draw=singular_cases.mixed,
    outlives_draw=lambda setup: True,
    returns=lambda setup: Returns(
        text=message("the rank of J"),
        annotation="int",
        meaning="integers",
        conventions=(wording.which_jacobian(setup), *_exactness(setup)),
    ),
    practice_cases=_MIXED_CASES,
    robot_mistakes=False,
    mistakes=_HINTS,
)
def rank(case: Case) -> Any:
    """The rank of the Jacobian."""
    matrix = singular_cases.denoised(in_space_used(case).faultless().jacobian())
    return np.where(_overlooked(case), min(matrix.shape[-2:]), singularities.rank(matrix))


def _number(text: Message) -> Callable[[Setup], Returns]:
    return lambda setup: Returns(
        text=text, annotation="float", conventions=(wording.which_jacobian(setup),)
    )


@task(
    needs="fixed robot",
    batched=True,
    options={"order": wording.ORDER},
    check=square_jacobian,
    returns=_number(message("det J, with its sign")),
)
def determinant(case: Case) -> Array:
    """The determinant of a square Jacobian."""
    value: Array = np.linalg.det(case.jacobian())
    if case.makes("missing-sqrt", message("It behaves as if it gave det(J Jᵀ)."), 1.2):
        value = value**2
    return (
        np.abs(value)
        if case.makes("entry-sign", message("It behaves as if the sign were dropped."))
        else value
    )


@task(
    batched=True,
    usable=well_conditioned,
    tolerance=CONDITIONED_TOLERANCE,
    returns=_number(
        message("the condition number of J: its largest singular value over its smallest")
    ),
)
def condition_number(case: Case) -> Array:
    """The condition number of the Jacobian."""
    value = singularities.condition_number(in_space_used(case).jacobian())
    if case.makes(
        "missing-sqrt",
        message("It behaves as if it gave the ratio of the squared singular values."),
    ):
        value = value**2
    return (
        1 / value
        if case.makes("reciprocal", message("It behaves as if the ratio were upside down."))
        else value
    )


def _draw_examples(draw: Draw) -> Case:
    """Params for which every family exists, with one configuration of each."""
    found, kept = families(draw.setup), []
    for _ in range(8):
        case = draw.generic(2 * draw.count)
        samples = [singular_cases.sampled(draw, family, case) for family in found]
        case = case.with_inputs(_examples=np.stack([q for q, _ in samples], axis=1))
        kept.append(case.take(np.all([exists for _, exists in samples], axis=0)))
        if sum(map(len, kept)) >= draw.count:
            break
    return joined(kept).take(slice(draw.count))


@task(
    needs="fixed robot",
    takes_q=False,
    batched=True,
    check=has_singularities,
    draw=_draw_examples,
    data=lambda case: {
        **pack(case.robot, case.params, len(case)),
        "rows": objects([list(ROWS[case.setup.space])] * len(case)),
        "families": objects([[family.to_data() for family in families(case.setup)]] * len(case)),
    },
    returns=lambda setup: Returns(
        text=message(
            "a singular configuration of each family, one in each row of {size} entries",
            size=wording.joints(setup),
        ),
        meaning="singular-families",
        angular=wording.revolute_joints(setup),
        conventions=(
            wording.which_jacobian(setup),
            message(
                "A family is one independent condition under which J loses rank. Give a "
                "configuration for each, in any order. Two that are singular in the same ways "
                "count as one. A family that lies wholly outside the joint limits may be left "
                "out."
            ),
        ),
    ),
    practice_cases=2,
    most_cases=3,
    robot_mistakes=False,
    mistakes=_HINTS,
)
def singular_configurations(case: Case) -> Any:
    """One singular configuration of each family."""
    examples = case["_examples"]
    if examples.shape[1] == 1:
        return examples
    for index in range(examples.shape[1]):
        if case.makes(
            "family-missed",
            message("It behaves as if one family were unknown to it."),
            1 + index / 1000,
        ):
            return np.delete(examples, index, axis=1)
    return examples
