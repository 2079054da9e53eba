"""Tasks as lecture notes pose them: conditions, a DH table, an inverse, a choice."""

from __future__ import annotations

from string import ascii_lowercase
from typing import Any

import numpy as np

from grader.compare.packed_chain import pack
from grader.model.arrays import Array, Flags
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Option, Unsuitable, task
from grader.tasks.builtin import singular_cases, singularities
from grader.tasks.case import Case
from grader.tasks.guards import (
    CONDITIONED_TOLERANCE,
    model_of,
    spec_of,
    square_jacobian,
    well_conditioned,
)
from grader.tasks.sizes import arm_size
from grader.wording.messages import message


@task(
    needs="fixed robot",
    batched=True,
    options=wording.AXES_AND_ORDER,
    check=square_jacobian,
    usable=well_conditioned,
    tolerance=CONDITIONED_TOLERANCE,
    returns=lambda setup: Returns(
        text=message("the inverse of J, with a row for each joint"),
        conventions=(wording.which_jacobian(setup),),
    ),
    mistakes={"reciprocal": message("The inverse takes the tool's velocity to joint rates.")},
)
def inverse_jacobian(case: Case) -> Array:
    """The inverse of a square Jacobian."""
    matrix = case.jacobian()
    determinant = np.linalg.det(matrix)[:, None, None]
    # A mistake can make J singular, which must not stop the others in the batch.
    regular = np.abs(determinant) > 1e-12 * np.abs(matrix).max() ** matrix.shape[-1]
    inverse = np.linalg.inv(np.where(regular, matrix, np.eye(matrix.shape[-1])))
    if case.makes(
        "transpose-for-inverse",
        message("It behaves as if the transpose of J stood for its inverse."),
    ):
        return matrix.swapaxes(-1, -2)
    if case.makes("reciprocal", message("It behaves as if it gave J itself."), 1.2):
        return matrix
    if case.makes("scale", message("It behaves as if it were not divided by the determinant.")):
        inverse = inverse * determinant
    return np.where(regular, inverse, np.nan)


def _robot_data(case: Case) -> dict[str, Any]:
    shared = {
        "limits": spec_of(case.setup).limits,
        "revolute": case.robot.revolute,
        "periodic": case.robot.periodic,
        "rows": np.array(case.setup.rows),
    }
    return {
        **pack(case.robot, case.params, len(case)),
        **{name: np.repeat(value[None], len(case), axis=0) for name, value in shared.items()},
        "size": arm_size(case),
    }


@task(
    needs="fixed robot",
    batched=True,
    check=singular_cases.has_singularities,
    draw=singular_cases.mixed,
    data=_robot_data,
    returns=lambda setup: Returns(
        text=message("equations, of which at least one holds exactly where J loses rank"),
        annotation="list",
        meaning="conditions",
        conventions=(
            wording.which_jacobian(setup),
            message(
                "They must cover every singular configuration within the joint limits, and no "
                "other. Whole turns make no difference. On the answer sheet, join them with `or`. "
                "In code, list the expressions that are zero."
            ),
        ),
    ),
    practice_cases=32,
    most_cases=32,
    robot_mistakes=False,
    mistakes=singularities.rank.mistakes,
    in_all_symbols=True,
)
def singular_conditions(case: Case) -> Flags:
    """The conditions under which the arm is singular."""
    full = min(len(case.setup.rows), model_of(case.setup).dof)
    return np.asarray(singularities.rank.answer(case) < full)


def _table_returned(setup: Setup) -> Returns:
    modified = setup.options["convention"] == "modified"
    motions = "Rx(alpha) Tx(a) Rz(theta) Tz(d)" if modified else "Rz(theta) Tz(d) Tx(a) Rx(alpha)"
    return Returns(
        text=message(
            "a DH table, with the columns {names:comma}", names=["a", "alpha", "d", "theta"]
        ),
        meaning="modified-dh" if modified else "standard-dh",
        conventions=(
            message("Each row stands for `{motions}`.", motions=motions),
            message(
                "The table starts in the base frame and ends at the tool point. Any table that "
                "moves that point as the robot does passes. Add rows without a joint if you need "
                "them."
            ),
        ),
    )


@task(
    needs="fixed robot",
    batched=True,
    options={"convention": Option("Of the table.", "standard", ("standard", "modified"))},
    data=lambda case: pack(case.robot, case.params, len(case)),
    returns=_table_returned,
    tolerance=2e-3,  # 1.57 may stand for a quarter turn
    robot_mistakes=False,
    mistakes={"degrees-output": message("A bare number is an angle in radians.")},
    in_all_symbols=True,
)
def dh_table(case: Case) -> Array:
    """A DH table of the robot. Any that moves the tool point as the robot does passes."""
    # Only the tool point is compared, so two rows straight to it serve in both conventions.
    x, y, z = case.robot.pose(case.q, case.params)[:, :3, 3].T
    table = np.zeros((len(case), 2, 4))
    table[:, 0, 2], table[:, 0, 3], table[:, 1, 0] = z, np.arctan2(y, x), np.hypot(x, y)
    return table


def _letters(setup: Setup) -> tuple[str, ...]:
    return tuple(ascii_lowercase[: len(setup.options["choices"])])


def _right_letters(setup: Setup) -> list[str]:
    choices, letters = setup.options["choices"], _letters(setup)
    right = []
    for written in setup.options["right"]:
        if written.lower() in letters:
            right.append(written.lower())
        elif written in choices:
            right.append(letters[choices.index(written)])
        else:
            raise Unsuitable(f'right lists "{written}". Its letters are {", ".join(letters)}')
    return right


def _has_choices(setup: Setup) -> None:
    if not 2 <= len(setup.options["choices"] or ()) <= len(ascii_lowercase):
        raise Unsuitable("it needs 2 to 26 choices")
    if not setup.options["right"]:
        raise Unsuitable('"right" must list the letters of the right choices')
    _right_letters(setup)


@task(
    needs="nothing",
    takes_q=False,
    options={
        "choices": Option("What to choose from. They are lettered a, b, c, ...", kind="texts"),
        "right": Option("The letters of all the right choices.", kind="texts"),
    },
    check=_has_choices,
    returns=lambda setup: Returns(
        text=message("the letter of every choice that is right, with commas between them"),
        annotation="str",
        meaning="choice",
        labels=_letters(setup),
    ),
)
def choice(case: Case) -> list[bool]:
    """One or several of some statements. Only the whole selection counts."""
    return [letter in _right_letters(case.setup) for letter in _letters(case.setup)]
